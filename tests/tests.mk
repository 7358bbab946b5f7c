# SPDX-License-Identifier: GPL-2.0-only OR MIT

SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
UNIT_TESTS := $(patsubst %.c,$(B)/%,$(wildcard tests/unit/test_*.c))
TEST_COMMON := $(call objects,$(wildcard tests/common/*.c))
TEST_TOOLS := $(patsubst %.c,$(B)/%,$(wildcard tests/tools/*.c))
FUZZERS := $(patsubst %.c,$(B)/%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 180

$(B)/tests/unit/test_refusals: override LDFLAGS += -Wl,--wrap=calloc
$(B)/tests/unit/test_leftmost: PEER_LIBS := -lpcre2-8
$(B)/tests/unit/test_peers: PEER_LIBS := -lpcre2-8 $(if $(filter x86_64-%,$(MACHINE)),-lhs)
$(B)/tests/unit/test_spellings: PEER_LIBS := -lpcre2-8

$(UNIT_TESTS): %: %.o $(B)/tests/unit/unit.o $(TEST_COMMON) $(B)/libtrawl.a
	$(LINK) $^ -Wl,--as-needed $(LIB_LIBS) $(PEER_LIBS) -lcmocka -pthread -o $@

$(TEST_TOOLS): %: %.o $(TEST_COMMON) $(B)/libtrawl.a
	$(LINK) $^ -Wl,--as-needed $(LIB_LIBS) -lpcap -lpcre2-8 -lcmocka -o $@

$(B)/tests/fuzz/packet: $(B)/tools/trawl/common/frame.o
$(B)/tests/fuzz/savefile: $(TOOL_OBJECTS)
$(FUZZERS): %: %.o $(TEST_COMMON) $(B)/libtrawl.a
	$(LINK) -fsanitize=fuzzer $(filter %.o,$^) $(B)/libtrawl.a $(LIB_LIBS) $(TOOL_LIBS) -o $@

fuzzers: $(FUZZERS)
unit-tests: $(UNIT_TESTS)
test-tools: $(TEST_TOOLS)

test-programs:
	@$(MAKE) -s $(JOBS) all test-tools
	@$(MAKE) -s $(JOBS) B=$(B)/asan CFLAGS='$(SANITIZE)' unit-tests

check-quick: test-programs
	@tests/run unit cli

check: test-programs
	@tests/run --aside vm-stock unit cli fuzz threads

check-debug: test-programs
	@tests/run --aside vm-debug-short optimised

check-all: test-programs
	@tests/run --aside 'vm-debug vm-rt vm-arm64' unit cli fuzz threads optimised arm64 armhf s390x \
		vm-stock vm-6.12 released packages

soak: test-programs
	@TRAWL_TEST_ONLY=churn TRAWL_TEST_EFFORT=25 tests/run vm-debug

fuzz:
	@tests/fuzz/run $(FUZZ_SECONDS)

lint:
	@tests/lint

.PHONY: fuzzers unit-tests test-tools test-programs check-quick check check-debug check-all soak fuzz lint

print-tidy-flags:
	@echo $(TRAWL_CPPFLAGS) $(AVX512_FLAGS) -idirafter $(K)/include
