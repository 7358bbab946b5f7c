# SPDX-License-Identifier: GPL-2.0-only OR MIT

# iptables looks for extensions in one place only, whatever PREFIX is. An
# install that may not write there keeps the extension with the library.
XTABLES_DIR := $(shell $(PKG_CONFIG) --variable=xtlibdir xtables 2>/dev/null)
XTLIBDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),$(XTABLES_DIR),$(LIBDIR)/xtables)
UNITDIR ?= $(PREFIX)/lib/systemd/system
MANDIR ?= $(PREFIX)/share/man

HEADERS := $(patsubst lib/include/%,%,$(wildcard lib/include/*.h lib/include/trawl/*.h))
INSTALLED := $(PREFIX)/bin/trawl $(addprefix $(PREFIX)/include/,$(HEADERS)) \
	$(addprefix $(LIBDIR)/,libtrawl.a libtrawl.so $(SONAME) pkgconfig/trawl.pc) \
	$(XTLIBDIR)/libxt_trawl.so $(UNITDIR)/trawl-sets.service \
	$(MANDIR)/man8/iptables-trawl.8
FILL_IN = sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|'

install: all
	install -d $(addprefix $(DESTDIR),$(sort $(dir $(INSTALLED))))
	install -m 755 $(B)/trawl $(DESTDIR)$(PREFIX)/bin
	install -m 644 lib/include/*.h $(DESTDIR)$(PREFIX)/include
	install -m 644 lib/include/trawl/*.h $(DESTDIR)$(PREFIX)/include/trawl
	install -m 644 $(B)/libtrawl.a $(B)/$(SONAME) $(DESTDIR)$(LIBDIR)
	ln -sf $(SONAME) $(DESTDIR)$(LIBDIR)/libtrawl.so
	install -m 644 $(B)/libxt_trawl.so $(DESTDIR)$(XTLIBDIR)
	install -m 644 Documentation/man/iptables-trawl.8 $(DESTDIR)$(MANDIR)/man8
	$(FILL_IN) lib/trawl.pc.in | install -m 644 /dev/stdin $(DESTDIR)$(LIBDIR)/pkgconfig/trawl.pc
	$(FILL_IN) tools/package/trawl-sets.service.in | \
		install -m 644 /dev/stdin $(DESTDIR)$(UNITDIR)/trawl-sets.service
	$(if $(DESTDIR),,[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig)

uninstall:
	rm -f $(addprefix $(DESTDIR),$(INSTALLED))
	[ ! -d $(DESTDIR)$(PREFIX)/include/trawl ] || \
		rmdir --ignore-fail-on-non-empty $(DESTDIR)$(PREFIX)/include/trawl

.PHONY: install uninstall
