# SPDX-License-Identifier: GPL-2.0-only OR MIT

trawl-core := base/builder \
	$(addprefix pattern/,alphabet bounds domain entry parse rarity store syntax terms twins) \
	$(addprefix search/,glance name seam search) \
	$(addprefix engine/,acpic_build acpic_run bitrow shiftadd shiftor) \
	$(addprefix filter/,anchor buckets index isa_scalar leaps probe qgram_build) \
	$(addprefix expression/,graph parse pcre plain tokens tree) \
	$(addprefix regex/,bulk nfa pieces price run scout sweep trail wake witness) \
	$(addprefix plan/,amend compile cost entries expressions loose part plan repeats)
trawl-net := $(addprefix net/,field field_dns field_host field_sni flow hold inspect judge names past_hits \
	packet quic quic_packet stream)

obj-m += trawl.o
trawl-y := $(patsubst %,kmod/%.o,main change contents find genl load provider scratch sets simd)
trawl-y += $(patsubst %,lib/core/%.o,$(trawl-core) $(trawl-net))
trawl-y += $(patsubst %,kmod/%.o,crypto flows genl_hooks hooks verdict)
trawl-$(CONFIG_X86_64) += lib/core/filter/isa_avx2.o

# NEON needs a little-endian arm64, and a kernel that keeps the registers itself. Later ones
# want a buffer for them from the caller, and get the scalar code.
ifeq ($(CONFIG_ARM64)$(CONFIG_KERNEL_MODE_NEON)$(CONFIG_CPU_BIG_ENDIAN),yy)
ifneq ($(shell grep -s 'kernel_neon_begin(void)' $(srctree)/arch/arm64/include/asm/neon.h),)
trawl-y += lib/core/filter/isa_neon.o
ccflags-y += -DTRAWL_ENV_NEON=1
endif
endif

obj-m += xt_trawl.o
xt_trawl-y := kmod/match.o

obj-$(TRAWL_KUNIT) += tests/kunit/

# The kernel is built without vector registers. One object gets them, and
# is only entered between trawl_simd_begin() and trawl_simd_end().
CFLAGS_REMOVE_lib/core/filter/isa_avx2.o := -mno-sse -mno-sse2 -mno-avx -mgeneral-regs-only
CFLAGS_lib/core/filter/isa_avx2.o := -mavx2 -mbmi -mbmi2
CFLAGS_REMOVE_lib/core/filter/isa_neon.o := -mgeneral-regs-only
CFLAGS_lib/core/filter/isa_neon.o := -ffreestanding -isystem $(shell $(CC) -print-file-name=include)
