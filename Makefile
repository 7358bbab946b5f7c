# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Userspace, and the way in to everything else. Kbuild has the modules.

VERSION := 0.1.0
SONAME := libtrawl.so.1

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
KDIR ?= /lib/modules/$(shell uname -r)/build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
B ?= build

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wno-unused-parameter -Wno-sign-compare -Wno-missing-field-initializers
# Expanded late, since 'make deps' may be about to install libnl.
TRAWL_CPPFLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DTRAWL_VERSION='"$(VERSION)"' \
	-Ilib/include $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libnl-genl-3.0 2>/dev/null))
# GCC 12 can rewrite a loop's addresses as offsets from 0, take that for a NULL
# dereference, and drop calls to the function. The kernel sets the last flag too.
TRAWL_CFLAGS := $(WARNINGS) -fPIC -fno-semantic-interposition -fno-delete-null-pointer-checks
COMPILE = $(CC) $(TRAWL_CPPFLAGS) $(CPPFLAGS) $(TRAWL_CFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
JOBS = $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(shell nproc))
LIB_LIBS := -lnl-genl-3 -lnl-3 -lidn2 -lz -lnettle
TOOL_LIBS := -lpcap -lnetfilter_queue -lmnl -pthread

AVX2_FLAGS := -mavx2 -mbmi -mbmi2
AVX512_FLAGS := $(AVX2_FLAGS) -mavx512bw

LIB_SOURCES := $(wildcard lib/*/*.c lib/core/*/*.c)
MACHINE := $(shell $(CC) -dumpmachine)
ifeq ($(filter aarch64-%,$(MACHINE)),)
LIB_SOURCES := $(filter-out %/isa_neon.c,$(LIB_SOURCES))
endif
ifeq ($(filter x86_64-%,$(MACHINE)),)
LIB_SOURCES := $(filter-out %/isa_avx2.c %/isa_avx512.c,$(LIB_SOURCES))
endif
# For a machine that lacks the other libraries: no lists, and no netlink. Only packets need Nettle.
ifdef MATCHING_ONLY
LIB_SOURCES := $(filter-out lib/list/% lib/netlink/%,$(LIB_SOURCES))
LIB_LIBS := -lnettle
endif
objects = $(patsubst %.c,$(B)/%.o,$(1))
LIB_OBJECTS := $(call objects,$(LIB_SOURCES))
TOOL_OBJECTS := $(call objects,$(wildcard tools/trawl/*/*.c))

all: $(B)/trawl $(B)/libtrawl.a $(B)/libtrawl.so $(B)/libxt_trawl.so

%/isa_avx2.o: TRAWL_CFLAGS += $(AVX2_FLAGS)
%/isa_avx512.o: TRAWL_CFLAGS += $(AVX512_FLAGS)

$(B)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(B)/libtrawl.a: $(LIB_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(B)/libtrawl.so: $(LIB_OBJECTS) lib/libtrawl.map
	$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=lib/libtrawl.map,-z,defs \
		$(LIB_OBJECTS) $(LIB_LIBS) -o $(B)/$(SONAME)
	ln -sf $(SONAME) $@

$(B)/trawl: $(B)/tools/trawl/main.o $(TOOL_OBJECTS) $(B)/libtrawl.a
	$(LINK) $^ $(LIB_LIBS) $(TOOL_LIBS) -o $@

$(B)/libxt_trawl.so: $(B)/tools/iptables/libxt_trawl.o
	$(LINK) -shared $^ -lxtables -o $@

modules:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

modules_install: modules
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install

deps:
	tools/install-deps $(filter-out deps,$(MAKECMDGOALS))

ifneq ($(filter deps,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

demo:
	@$(MAKE) -s $(JOBS) all
	tools/vm/demo

clean:
	rm -rf $(B) *.ko *.mod *.mod.c *.o .*.cmd Module.symvers modules.order
	find lib kmod tests \( -name '*.o' -o -name '.*.cmd' -o -name '.*.d' \) -delete

-include tools/package/install.mk tools/bench/bench.mk tests/tests.mk
-include $(shell find $(B)/lib $(B)/tests $(B)/tools -name '*.d' -not -path '*/vm/*' 2>/dev/null)

.PHONY: all modules modules_install deps demo clean
.DELETE_ON_ERROR:
