# Tests, checks and the programs that only they and the benchmarks use.
.PHONY: test test-jax test-torch test-ifc test-ns3 test-packages test-wheel test-programs test-cuda test-sanitize test-gpu test-cross test-slurm sanitized lint fuzz fuzzer benchmarks
SANITIZE := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SECONDS ?= 300
BENCH_PROGRAMS := $(patsubst pipelines/bench/%.c,$(BUILD)/bench/%,$(wildcard pipelines/bench/*.c))

test-programs: all $(BUILD)/tests/unit-tests

$(BUILD)/tests/unit-tests: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/*.c) tests/fuzz/parsers.c) $(BUILD)/libtools.a $(LIBRARY)
	$(LINK) $^ $(DEVICE_LIBS) $(LIBS) -o $@

# The tools under ASan and UBSan, with the CUDA code running on its host stand-in.
sanitized:
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/sanitized CUDA=stand-in CFLAGS='$(SANITIZE)' test-programs

test:
	@$(PACKAGES) install build test
	@$(MAKE) -s $(JOBS) test-programs
	@BUILD=$(BUILD) tests/run $(filter-out tests/cuda.bats,$(wildcard tests/*.bats))

# The stand-in for CUDA needs ASan, so its suite has a target of its own. It is held against the plain build.
test-cuda: test-programs sanitized
	@BUILD=$(BUILD) STAND_IN=$(BUILD)/sanitized tests/run tests/cuda.bats

test-sanitize: sanitized
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/threads CUDA=0 CFLAGS='-O1 -g1 -fsanitize=thread' all
	@status=0; \
	BUILD=$(BUILD)/sanitized SANITIZED=1 tests/run $(filter-out tests/cuda.bats tests/install.bats,$(wildcard tests/*.bats)) || status=1; \
	BUILD=$(BUILD)/threads SANITIZED=1 tests/run tests/threads.bats || status=1; exit $$status

# The optional parts. Those from PyPI go into an environment of their own.
$(BUILD)/extras/%.ready:
	@$(PACKAGES) install build test wheel
	@$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install --quiet $* && touch $@

test-jax: $(BUILD)/extras/jax.ready
test-ifc: $(BUILD)/extras/ifcopenshell.ready
test-jax test-ifc:
	@$(MAKE) -s $(JOBS) all
	@BUILD=$(BUILD) PATH="$(abspath $(BUILD))/extras/bin:$$PATH" PYTHON=python3 tests/run tests/extras/$(@:test-%=%).bats

test-torch test-wheel test-packages:
	@$(PACKAGES) install build test $(filter torch wheel,$(@:test-%=%))
	@$(MAKE) -s $(JOBS) all
	@BUILD=$(BUILD) tests/run tests/extras/$(@:test-%=%).bats

test-ns3:
	@$(PACKAGES) install build test $(if $(NS3_READY),wheel,ns3)
	@$(MAKE) -s $(JOBS) all $(NS3_BUILD)/wifi $(NS3_BUILD)/spectrum
	@BUILD=$(BUILD) NS3_BUILD=$(abspath $(NS3_BUILD)) tests/run tests/extras/ns3.bats

test-gpu: test-programs
	@BUILD=$(BUILD) tests/gpu.sh

test-cross:
	@$(PACKAGES) install cross
	@BUILD=$(BUILD) tests/cross.sh

test-slurm: all
	@$(PACKAGES) install slurm
	@$(RUN_PATH) tests/slurm.sh

lint:
	@$(PACKAGES) install build bench lint ns3
	@$(MAKE) -s $(MODEL_ARRAYS) $(PAGE_ARRAYS) $(BUILD)/generated/ifc_sheets.py.inc
	@BUILD=$(BUILD) FLAGS='-std=c11 $(INCLUDES) $(WARNINGS) -fopenmp-simd' DUAL_FLAGS='$(DUAL_FLAGS)' AVX512='$(ISA_avx512)' AVX2='$(ISA_avx2)' tests/lint.sh

fuzzer: $(BUILD)/tests/fuzzer
$(BUILD)/tests/fuzzer: $(BUILD)/tests/fuzz/main.o $(BUILD)/tests/fuzz/parsers.o $(LIBRARY)
	$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: all
	@$(PACKAGES) install fuzz
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/fuzz CC=clang CUDA=0 CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link -Wno-pass-failed' fuzzer
	@$(RUN_PATH) tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(PARSERS)

benchmarks: $(BENCH_PROGRAMS)
EMBREE := $(if $(wildcard /usr/include/embree4),4,3)
$(BUILD)/pipelines/bench/%.o: INCLUDES += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags openblas 2>/dev/null))
$(BUILD)/bench/%: $(BUILD)/pipelines/bench/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBS) -lembree$(EMBREE) -lopenblas -o $@
