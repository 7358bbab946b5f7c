# SPDX-License-Identifier: GPL-2.0-only OR MIT

trawl-core := acpic_build acpic_run alphabet anchor bitrow buckets builder cost domain index isa_scalar \
	leaps parse part plan probe qgram_build rarity seam search set shiftadd shiftor store syntax terms
trawl-packets := field_dns field_host field_sni flow inspect packet

obj-m += trawl.o
trawl-y := $(patsubst %,kmod/%.o,main contents find genl load provider sets simd)
trawl-y += $(patsubst %,lib/core/%.o,$(trawl-core) qgram_confirm)
trawl-$(CONFIG_X86_64) += lib/core/isa_avx2.o

obj-m += xt_trawl.o
xt_trawl-y := kmod/match.o kmod/flows.o $(patsubst %,lib/core/%.o,$(trawl-packets))

obj-$(TRAWL_KUNIT) += tests/kunit/

# The kernel is built without vector registers. This one object gets them, and
# is only entered between trawl_simd_begin() and trawl_simd_end().
CFLAGS_REMOVE_lib/core/isa_avx2.o := -mno-sse -mno-sse2 -mno-avx -mgeneral-regs-only
CFLAGS_lib/core/isa_avx2.o := -mavx2 -mbmi -mbmi2
