# SPDX-License-Identifier: GPL-2.0-only OR MIT

SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
UNIT_TESTS := $(patsubst %.c,$(B)/%,$(wildcard tests/unit/test_*.c))
TEST_COMMON := $(call objects,$(wildcard tests/common/*.c))
TEST_TOOLS := $(patsubst %.c,$(B)/%,$(wildcard tests/tools/*.c))
JOBS = $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(shell nproc))

$(B)/tests/unit/test_refusals: LDFLAGS += -Wl,--wrap=calloc

$(UNIT_TESTS): %: %.o $(B)/tests/unit/unit.o $(TEST_COMMON) $(B)/libtrawl.a
	$(LINK) $^ -Wl,--as-needed $(TEST_LIBS) -lcmocka -pthread -o $@
TEST_LIBS ?= $(LIB_LIBS)

$(TEST_TOOLS): %: %.o $(TEST_COMMON) $(B)/libtrawl.a
	$(LINK) $^ -Wl,--as-needed $(LIB_LIBS) -lpcap -lcmocka -o $@

unit-tests: $(UNIT_TESTS)
test-tools: $(TEST_TOOLS)

test-programs:
	@$(MAKE) -s $(JOBS) all test-tools
	@$(MAKE) -s $(JOBS) B=$(B)/asan CFLAGS='$(SANITIZE)' unit-tests

check-quick: test-programs
	@tests/run unit cli

check: test-programs
	@tests/run unit cli vm-stock vm-debug

lint:
	@tests/lint

.PHONY: unit-tests test-tools test-programs check-quick check lint

print-tidy-flags:
	@echo $(TRAWL_CPPFLAGS) $(AVX512_FLAGS) -idirafter $(K)/include
