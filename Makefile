# rayflow. `make` builds the tools into build/bin and installs nothing; `make help` lists the rest.
BUILD := build
CFLAGS ?= -O3 -g1
PKG_CONFIG ?= pkg-config
PYTHON ?= /usr/bin/python3
VERSION := $(shell sed -n 's/^\#define RF_VERSION "\(.*\)"/\1/p' lib/interface/api/rayflow.h)

MSGPACK := $(shell $(PKG_CONFIG) --exists msgpack-c 2>/dev/null && echo msgpack-c || echo msgpack)
MODULES := $(MSGPACK) libzstd expat jansson geos zlib cairo libzip libmicrohttpd
# Leaflet's script and style go into every map that is a web page, with its licence.
LEAFLET ?= /usr/share/javascript/leaflet
LEAFLET_LICENCE ?= $(firstword $(wildcard /usr/share/doc/libjs-leaflet/copyright $(LEAFLET)/LICENSE $(LEAFLET)/../LICENSE))
MODULE_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(MODULES) 2>/dev/null))
LIBS := -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(MODULES) 2>/dev/null) -lbz2 -ldl -lm -pthread

# No wide vector crosses a file's border, so their calling convention does not matter.
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wstrict-prototypes -Wvla -Wno-psabi
INCLUDES := -D_GNU_SOURCE -Ilib -I. -I$(BUILD)/generated $(MODULE_CFLAGS)
# Geometry never fuses a multiply with an add, so every instruction set finds the same paths.
CONTRACT := -ffp-contract=off
# Fields are finite, so complex products need no care for infinities.
PLAIN_COMPLEX := $(shell $(CC) -fcx-limited-range -Werror -E -xc /dev/null >/dev/null 2>&1 && echo -fcx-limited-range)
COMPILE = $(CC) -std=c11 $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) $(CONTRACT) -fno-math-errno \
          -fno-trapping-math $(PLAIN_COMPLEX) -fopenmp-simd -fPIC -fno-semantic-interposition -ffile-prefix-map=$(CURDIR)=. \
          -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

ISAS := portable $(if $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
ISA_avx2 := -mavx2 -mfma -mbmi -mbmi2
ISA_avx512 := $(ISA_avx2) -mavx512f -mavx512dq -mavx512vl -mavx512bw

FOLDERS := lib/* lib/*/* lib/*/*/*
ISA_SOURCES := $(wildcard $(FOLDERS:%=%/*.isa.c))
SOURCES := $(filter-out $(ISA_SOURCES),$(wildcard $(FOLDERS:%=%/*.c)))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/lib/physics/gradient/path_slopes.o $(foreach isa,$(ISAS),$(ISA_SOURCES:%.isa.c=$(BUILD)/%.$(isa).o))
COMMON := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tools/common/*.c))
TOOLS := $(basename $(notdir $(wildcard tools/*.c)))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
LIBRARY := $(BUILD)/librayflow.a
SHARED := $(BUILD)/librayflow.so.0
PACKAGES := PKG_CONFIG='$(PKG_CONFIG)' CC='$(CC)' tools/packaging/packages.sh
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
RUN_PATH := PATH="$(abspath $(BUILD))/bin:$$PATH"

.PHONY: all demo man model guided-model paper-models bench bench-peers compare-sionna experiments wheel clean help
.SECONDARY:
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

all: $(PROGRAMS) $(SHARED)

include cuda/cuda.mk

$(BUILD)/packages.ok:
	@$(PACKAGES) check build
	@mkdir -p $(@D)/generated && touch $@

$(BUILD)/%.o: %.c | $(BUILD)/packages.ok
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# Derivatives need C++'s operators, and nothing of its run-time library.
DUAL_FLAGS := -x c++ -std=gnu++17 -Wall -Wextra -Wno-missing-field-initializers -Wno-missing-braces -Wno-unused-function -fno-exceptions -fno-rtti -fno-threadsafe-statics
$(BUILD)/lib/%.o: lib/%.cpp | $(BUILD)/packages.ok
	@mkdir -p $(@D)
	$(CC) $(DUAL_FLAGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) $(CONTRACT) -fno-math-errno -fPIC -fvisibility=hidden -ffile-prefix-map=$(CURDIR)=. -MMD -MP -c $< -o $@

define ISA_RULE
$$(BUILD)/%.$(1).o: %.isa.c | $$(BUILD)/packages.ok
	@mkdir -p $$(@D)
	$$(COMPILE) -DRF_ISA=$(1) $$(ISA_$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call ISA_RULE,$(isa))))
$(ISAS:%=$(BUILD)/lib/learning/nn/product.%.o): CONTRACT := -ffp-contract=fast

# Files that are compiled in, as lists of their bytes.
AS_BYTES = od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g' >$@
$(BUILD)/generated/%.inc: lib/learning/nn/models/%.rfm | $(BUILD)/packages.ok
	<$< $(AS_BYTES)
$(BUILD)/generated/%.inc: lib/interface/output/page/% | $(BUILD)/packages.ok
	<$< $(AS_BYTES)
$(BUILD)/generated/%.inc: lib/files/import/% | $(BUILD)/packages.ok
	<$< $(AS_BYTES)
$(BUILD)/generated/leaflet.css.inc $(BUILD)/generated/leaflet.min.js.inc: $(BUILD)/generated/%.inc: | $(BUILD)/packages.ok
	test -r $(LEAFLET)/$* && sed '/^..# sourceMappingURL/d' $(LEAFLET)/$* | $(AS_BYTES)
$(BUILD)/generated/leaflet-licence.txt.inc: | $(BUILD)/packages.ok
	{ $(if $(LEAFLET_LICENCE),cat $(LEAFLET_LICENCE),echo 'Leaflet is under the BSD 2-Clause licence; see leafletjs.com.'); } | $(AS_BYTES)
MODEL_ARRAYS := $(patsubst lib/learning/nn/models/%.rfm,$(BUILD)/generated/%.inc,$(wildcard lib/learning/nn/models/*.rfm))
PAGE_ARRAYS := $(patsubst %,$(BUILD)/generated/%.inc,viewer.css viewer.js live.css live.js leaflet.css leaflet.min.js leaflet-licence.txt)
$(BUILD)/lib/files/import/ifc.o: $(BUILD)/generated/ifc_sheets.py.inc
$(BUILD)/lib/interface/live/views.o: $(BUILD)/generated/live.css.inc $(BUILD)/generated/live.js.inc
$(BUILD)/lib/learning/nn/builtin.o: $(MODEL_ARRAYS)
$(BUILD)/lib/interface/output/map_html.o: $(PAGE_ARRAYS)

$(LIBRARY): $(OBJECTS)
$(BUILD)/libtools.a: $(COMMON) $(DEVICE_OBJECTS) $(BUILD)/cuda-$(CUDA).stamp
$(BUILD)/%.a:
	@rm -f $@
	@$(AR) qcs $@ $(filter %.o,$^)

API := $(filter $(BUILD)/lib/interface/api/%,$(OBJECTS))
$(SHARED): $(API) $(LIBRARY) lib/interface/api/exports.map
	$(LINK) -shared -Wl,-soname,$(@F),-z,nodelete,--version-script=lib/interface/api/exports.map $(API) $(LIBRARY) $(LIBS) -o $@

$(BUILD)/bin/%: $(BUILD)/tools/%.o $(BUILD)/libtools.a $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(DEVICE_LIBS) $(LIBS) -o $@

demo:
	@$(PACKAGES) install build
	@$(MAKE) -s $(JOBS) all
	$(RUN_PATH) pipelines/demo.sh coverage.png

man: all
	$(RUN_PATH) tools/packaging/man-options.sh man man
	RAYFLOW_LIBRARY=$(SHARED) $(PYTHON) -B tools/packaging/python_keywords.py >lib/python/rayflow/_keywords.py

model: $(PROGRAMS)
	$(RUN_PATH) pipelines/train-power.sh $(BUILD)/power.rfm
	cp $(BUILD)/power.rfm lib/learning/nn/models/

guided-model: $(PROGRAMS)
	$(RUN_PATH) pipelines/train-guided.sh $(BUILD)/guided.rfm
	cp $(BUILD)/guided.rfm lib/learning/nn/models/

paper-models: $(PROGRAMS)
	for order in 1 2 3; do $(RUN_PATH) pipelines/train-paper.sh $$order $(BUILD)/paper-$$order.rfm || exit; done
	cp $(BUILD)/paper-[123].rfm lib/learning/nn/models/

bench bench-peers compare-sionna experiments:
	@$(PACKAGES) install build bench $(if $(filter bench-peers compare-sionna,$@),peers) $(if $(filter bench,$@),test ns3)
	@$(MAKE) -s $(JOBS) all $(if $(filter bench,$@),benchmarks $(NS3_BUILD)/stations $(BUILD)/extras/ifcopenshell.ready)
	$(RUN_PATH) $(MAKE) $(if $(filter experiments,$@),$(JOBS)) -C pipelines OUT=$(abspath $(BUILD))/results BUILD=$(abspath $(BUILD)) $@

wheel:
	@$(PACKAGES) install build wheel
	@tools/packaging/wheel.sh $(BUILD)

clean:
	rm -rf $(BUILD)

help:
	@sed -n 's/^#: //p' Makefile

#: make                 build into build/bin; CUDA=0 leaves CUDA out
#: make demo            install what is missing, build, and draw coverage.png
#: make test            install what is missing, build, and run the tests
#: make lint            run the linters and type checkers
#: make test-sanitize   the tests under ASan and UBSan, and the threaded stages under TSan
#: make test-jax        test rayflow.jax and its examples; test-torch for PyTorch, and test-ifc for IFC models
#: make test-ns3        build the ns-3 module and run Wi-Fi on it; NS3=wheel takes the ns-3 of PyPI
#: make test-packages   build and try the Debian package and a new clone; test-wheel for the wheel and pip
#: make test-cuda       compare the CUDA code, on a host stand-in, with the CPU
#: make test-gpu        compare a real GPU with the CPU
#: make test-cross      cross-build for aarch64 and run a smoke test under qemu
#: make test-slurm      run the sharded example on a one-node Slurm (as root)
#: make fuzz            fuzz every parser for FUZZ_SECONDS each
#: make bench           measure the speed and memory targets
#: make bench-peers     measure beside Sionna RT and DiffeRT
#: make compare-sionna  compare channels with Sionna RT
#: make experiments     reproduce the paper's results; SCALE=paper for its full scale
#: make model           train the built-in power model again; guided-model and paper-models for the others
#: make man             refresh the option lists in man/, and Python's keywords
#: make install         also uninstall; with PREFIX, DESTDIR and PROGRAM_PREFIX
#: make wheel           a Python wheel in build/wheel, with its libraries and the tools inside
#: make dist, make deb  a source archive, and a Debian package

include lib/ns3/ns3.mk
-include tests/tests.mk
-include tools/packaging/install.mk
-include $(wildcard $(foreach folder,$(FOLDERS) tools tools/* cuda tests/* pipelines/*,$(BUILD)/$(folder)/*.d))
