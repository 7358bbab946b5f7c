# SPDX-License-Identifier: GPL-2.0-only OR MIT

BENCH := $(B)/tools/bench
BENCH_COMMON := $(BENCH)/corpus.o $(BENCH)/timing.o $(addprefix $(B)/tools/trawl/common/,clock.o frame.o)

BENCH_PROGRAMS := $(addprefix $(BENCH)/,workloads grid expressions scaling initials keywords map dict)

$(BENCH_PROGRAMS): %: %.o $(BENCH)/peers.o $(BENCH)/contest.o $(BENCH_COMMON) $(B)/libtrawl.a
	$(LINK) $^ $(LIB_LIBS) -lpcap -lhs -ledlib $(PEER_LIBS) -lm -o $@

$(BENCH)/expressions: $(BENCH)/re2.o
$(BENCH)/expressions: PEER_LIBS := -lpcre2-8 -lre2 -lstdc++
$(BENCH)/re2.o: tools/bench/re2.cc tools/bench/re2.h
	@mkdir -p $(@D)
	$(CXX) -Wall -Wextra $(CFLAGS) -c $< -o $@

# The kernel's files are read from its source package. Its other headers are
# replaced by empty ones, and by shim.h.
K := $(BENCH)/kernel
KERNEL_BUILT := $(patsubst %.c,$(K)/%.o,$(filter-out lib/core/net/% %avx512.c %neon.c,$(wildcard lib/core/*/*.c)) \
	kmod/find.c tools/bench/kernel/rules.c)
SHIM := -idirafter $(K)/include -include tools/bench/kernel/shim.h

$(K)/flags: Kbuild tools/bench/kernel/flags
	mkdir -p $(K)/include/linux
	cd $(K)/include/linux && touch ctype.h err.h kernel.h list.h module.h slab.h string.h types.h
	tree=$$(tools/vm/kernel-source) && cp "$$tree/include/linux/textsearch.h" $(K)/include/linux && \
		cp "$$tree/lib/ts_bm.c" "$$tree/lib/ts_kmp.c" $(K)
	tools/bench/kernel/flags >$@

$(K)/lib/core/filter/isa_avx2.o: VECTOR_FLAGS := $(AVX2_FLAGS)
$(KERNEL_BUILT): $(K)/%.o: %.c $(K)/flags
	@mkdir -p $(@D)
	$(CC) $(TRAWL_CPPFLAGS) $(SHIM) -DTRAWL_ENV_SMALL_STACK=1 @$(K)/flags $(VECTOR_FLAGS) -g -MMD -MP -c $< -o $@

$(K)/ts_bm.o $(K)/ts_kmp.o: $(K)/flags tools/bench/kernel/shim.h
	$(CC) $(SHIM) @$(K)/flags -c $(@:.o=.c) -o $@

$(BENCH)/textsearch: $(K)/main.o $(KERNEL_BUILT) $(K)/ts_bm.o $(K)/ts_kmp.o $(BENCH_COMMON) $(B)/libtrawl.a
	$(LINK) $^ $(LIB_LIBS) -lpcap -o $@

$(BENCH)/changes: $(K)/changes.o $(filter $(K)/lib/%,$(KERNEL_BUILT)) $(BENCH_COMMON) $(B)/libtrawl.a
	$(LINK) $^ $(LIB_LIBS) -lpcap -o $@

bench-programs: all test-tools $(BENCH_PROGRAMS) $(BENCH)/textsearch $(BENCH)/changes

bench:
	@$(MAKE) -s $(JOBS) bench-programs
	@tools/bench/run $(TABLES)

.PHONY: bench bench-programs
