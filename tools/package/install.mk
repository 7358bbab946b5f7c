# SPDX-License-Identifier: GPL-2.0-only OR MIT

# iptables looks for extensions in one place only, whatever PREFIX is. An
# install that may not write there keeps the extension with the library.
XTABLES_DIR = $(shell $(PKG_CONFIG) --variable=xtlibdir xtables 2>/dev/null)
XTLIBDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),$(XTABLES_DIR),$(LIBDIR)/xtables)
UNITDIR ?= $(PREFIX)/lib/systemd/system
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

HEADERS := $(patsubst lib/include/%,%,$(wildcard lib/include/*.h lib/include/trawl/*.h))
UNITS := trawl-sets.service trawl-hook.service trawl-queue.service
INSTALLED = $(PREFIX)/bin/trawl $(addprefix $(PREFIX)/include/,$(HEADERS)) \
	$(addprefix $(LIBDIR)/,libtrawl.a libtrawl.so $(SONAME) pkgconfig/trawl.pc) \
	$(XTLIBDIR)/libxt_trawl.so $(addprefix $(UNITDIR)/,$(UNITS)) \
	$(addprefix $(MANDIR)/,man1/trawl.1 man3/trawl.3 man8/iptables-trawl.8) $(COMPLETIONDIR)/trawl
FILL_IN = sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|'

install: all
	install -d $(addprefix $(DESTDIR),$(sort $(dir $(INSTALLED))))
	install -m 755 $(B)/trawl $(DESTDIR)$(PREFIX)/bin
	install -m 644 lib/include/*.h $(DESTDIR)$(PREFIX)/include
	install -m 644 lib/include/trawl/*.h $(DESTDIR)$(PREFIX)/include/trawl
	install -m 644 $(B)/libtrawl.a $(B)/$(SONAME) $(DESTDIR)$(LIBDIR)
	ln -sf $(SONAME) $(DESTDIR)$(LIBDIR)/libtrawl.so
	install -m 644 $(B)/libxt_trawl.so $(DESTDIR)$(XTLIBDIR)
	install -m 644 tools/package/completion.bash $(DESTDIR)$(COMPLETIONDIR)/trawl
	install -m 644 Documentation/man/trawl.1 $(DESTDIR)$(MANDIR)/man1
	install -m 644 Documentation/man/trawl.3 $(DESTDIR)$(MANDIR)/man3
	install -m 644 Documentation/man/iptables-trawl.8 $(DESTDIR)$(MANDIR)/man8
	$(FILL_IN) lib/trawl.pc.in | install -m 644 /dev/stdin $(DESTDIR)$(LIBDIR)/pkgconfig/trawl.pc
	for unit in $(UNITS); do $(FILL_IN) tools/package/$$unit.in | \
		install -m 644 /dev/stdin $(DESTDIR)$(UNITDIR)/$$unit || exit; done
	$(if $(DESTDIR),,[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig)

uninstall:
	rm -f $(addprefix $(DESTDIR),$(INSTALLED))
	[ ! -d $(DESTDIR)$(PREFIX)/include/trawl ] || \
		rmdir --ignore-fail-on-non-empty $(DESTDIR)$(PREFIX)/include/trawl

deb:
	tools/package/build-debs $(VERSION) $(B)/deb

.PHONY: install uninstall deb
