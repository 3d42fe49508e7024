# Installing, and the source and Debian packages.
.PHONY: install uninstall dist deb
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# With a prefix, such as rf-, the tools keep their plain names too, in $(PREFIX)/libexec/rayflow.
PROGRAM_PREFIX ?=
INSTALLER = BUILD='$(BUILD)' DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' PROGRAM_PREFIX='$(PROGRAM_PREFIX)' \
            ALSO_PLAIN='$(ALSO_PLAIN)' TOOLS='$(TOOLS)' VERSION=$(VERSION) \
            STATIC_LIBS='$(shell $(PKG_CONFIG) --libs $(MODULES) 2>/dev/null) -lbz2 -ldl' tools/packaging/install.sh

install: all
	@test '$(CUDA)' != stand-in || { echo "the CUDA stand-in is for tests only"; false; }
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=rayflow-$(VERSION)/ -o $(BUILD)/rayflow-$(VERSION).tar.gz HEAD

# Debian's tracetuner owns train, and validate is as common a word, so those two are only rf-NAME.
deb: all
	@rm -rf $(BUILD)/deb
	@$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb/debian/rayflow PREFIX=/usr PROGRAM_PREFIX=rf- \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) ALSO_PLAIN='$(filter-out train validate,$(TOOLS))'
	@tools/packaging/deb.sh $(BUILD)/deb $(VERSION)
