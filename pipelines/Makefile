# Experiments and benchmarks; see README.md. Results go to OUT.
BUILD := $(abspath ../build)
OUT := $(BUILD)/results
PYTHON ?= /usr/bin/python3
# Real scenes and the authors' weights are not part of rayflow. README.md says where they come from.
DATA := $(abspath ../../shared)
CANYON := $(DATA)/scenes/simple_street_canyon/simple_street_canyon.xml
MUNICH := $(DATA)/scenes/munich/munich.xml
ETOILE := $(DATA)/scenes/etoile/etoile.xml
MANHATTAN := $(DATA)/scenes/manhattan.obj
DUKE := $(DATA)/measured/duke
WEIGHTS := $(DATA)/weights

SHELL := /bin/bash
.SHELLFLAGS := -eo pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:
export PATH := $(BUILD)/bin:$(BUILD)/bench:$(PATH)
export PYTHONPATH := $(CURDIR):$(abspath ../lib/python)
export RAYFLOW_LIBRARY := $(BUILD)/librayflow.so.0
export PYTHONDONTWRITEBYTECODE := 1
PLOT = $(PYTHON) plot.py $< $@

include experiments/experiments.mk

$(DATA)/%:
	@echo "$@ is missing; see 'Data' in pipelines/README.md, and set DATA" >&2; false

# Measurements of time are taken afresh, and one at a time.
.PHONY: bench bench-speed bench-maps bench-places bench-predictions bench-street bench-scaling bench-power bench-guided bench-measured bench-audit bench-planning bench-live bench-ns3 bench-defaults bench-peers compare-sionna
bench:
	$(MAKE) -j1 bench-speed bench-maps bench-places bench-predictions bench-scaling bench-power bench-guided bench-measured bench-audit bench-planning bench-live bench-ns3 bench-defaults bench-street

bench-speed: $(MUNICH) $(WEIGHTS)/model_3.eqx
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/speed.py $^

bench-maps: $(MUNICH)
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/coverage.py $^

bench-places: $(MUNICH) $(DATA)/places/monaco.osm.pbf
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/places.py $(DATA)

bench-predictions: $(MUNICH) $(DATA)/places/panel.msi
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/predictions.py $(DATA)

bench-street: $(MUNICH) $(ETOILE)
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/street.py $(DATA)/scenes

bench-power: $(MUNICH) $(MANHATTAN) $(DATA)/scenes/office.obj
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/power.py $(DATA)/scenes
	$(PYTHON) plot.py $(OUT)/bench/power.csv $(OUT)/bench/power.png --x cpu_s_a_link --y power_error_db strongest_found --lines search --panels scene --log x

bench-defaults: $(MUNICH) $(ETOILE) $(DATA)/scenes/tower.obj
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/defaults.py $(DATA)/scenes

bench-scaling:
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/scaling.py

bench-guided: $(MUNICH) $(ETOILE) $(MANHATTAN)
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/guided.py $^
	$(PYTHON) plot.py $(OUT)/bench/guided.csv $(OUT)/bench/guided.png --x wall_ms_a_link --y hit_rate --lines search --panels orders --log x

bench-measured: $(DUKE)/buildings.obj
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/measured.py $(DATA)/measured

bench-audit:
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/audit.py

# The environment of `make test-ifc` has IfcOpenShell.
bench-planning: $(MUNICH) $(DATA)/scenes/duplex/duplex.ifc
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && PATH=$(BUILD)/extras/bin:$$PATH $(PYTHON) $(CURDIR)/bench/planning.py $(DATA)

bench-live: $(MUNICH)
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && { [ -e munich.rf ] || \
	    scenegen $< --area -600,-600,600,452 --grid 4 --sites $(DATA)/places/munich-sites.csv | pathmap --preset outdoor -o munich.rf; }
	cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/live.py munich.rf

bench-ns3: $(MUNICH)
	mkdir -p $(OUT)/bench && $(BUILD)/ns3-debian/stations $< | tee $(OUT)/bench/ns3.csv

# The peers live in a throwaway environment. Nothing else uses it.
PEERS ?= $(BUILD)/peers
PEER_PYTHON := $(PEERS)/newest/bin/python
# Sionna's CPU back end fails with LLVM 14, and is known to work with 19.
export DRJIT_LIBLLVM_PATH ?= $(firstword $(wildcard /usr/lib/*/libLLVM-19.so*))
$(PEERS)/newest/ready:
	$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install --quiet sionna differt deepmimo && touch $@

bench-peers: $(PEERS)/newest/ready $(CANYON) $(MUNICH) $(DUKE)/buildings.obj
	mkdir -p $(OUT)/peers && cd $(OUT)/peers && $(PYTHON) $(CURDIR)/peers/race.py $(PEER_PYTHON) $(DATA) $(RACE)
	cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/peers/compare_gradients.py $(CANYON)

compare-sionna: $(PEERS)/newest/ready $(CANYON) $(MUNICH)
	mkdir -p $(OUT)/peers && cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/peers/compare_sionna.py $(CANYON) $(MUNICH)
	cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/peers/compare_arrays.py $(CANYON)
	cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/peers/compare_motion.py $(CANYON)
	cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/peers/load_deepmimo.py
	cd $(OUT)/peers && $(PEER_PYTHON) $(CURDIR)/examples/cir_dataset.py
