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
WEIGHTS := $(DATA)/weights

SHELL := /bin/bash
.SHELLFLAGS := -eo pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:
export PATH := $(BUILD)/bin:$(BUILD)/bench:$(PATH)
export PYTHONPATH := $(CURDIR)
export PYTHONDONTWRITEBYTECODE := 1
PLOT = $(PYTHON) plot.py $< $@

include experiments/experiments.mk

$(DATA)/%:
	@echo "$@ is missing; see 'Data' in pipelines/README.md, and set DATA" >&2; false

# Measurements of time are taken afresh, and one at a time.
.PHONY: bench bench-speed bench-scaling bench-guided bench-peers compare-sionna
bench:
	$(MAKE) -j1 bench-speed bench-scaling bench-guided

bench-speed: $(MUNICH) $(WEIGHTS)/model_3.eqx
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/speed.py $^

bench-scaling:
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/scaling.py

bench-guided: $(MUNICH) $(ETOILE) $(MANHATTAN)
	mkdir -p $(OUT)/bench && cd $(OUT)/bench && $(PYTHON) $(CURDIR)/bench/guided.py $^
	$(PYTHON) plot.py $(OUT)/bench/guided.csv $(OUT)/bench/guided.png --x wall_ms_a_link --y hit_rate --lines search --panels orders --log x

# The peers live in throwaway environments. Nothing else uses them.
PEERS ?= $(BUILD)/peers
# Sionna's CPU back end fails with LLVM 14, so it is given the newest that is installed.
export DRJIT_LIBLLVM_PATH ?= $(lastword $(sort $(wildcard /usr/lib/*/libLLVM-[0-9][0-9].so*)))
$(PEERS)/newest/ready: PINS := sionna-rt differt deepmimo
$(PEERS)/paper/ready: PINS := differt==0.8.2
$(PEERS)/%/ready:
	$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install --quiet $(PINS) && touch $@

bench-peers: $(PEERS)/newest/ready $(PEERS)/paper/ready $(MUNICH) $(WEIGHTS)/model_3.eqx
	mkdir -p $(OUT)/peers && cd $(OUT)/peers && $(PYTHON) $(CURDIR)/peers/race.py $(PEERS) $(wordlist 3,4,$^) $(RACE)
	$(PYTHON) plot.py $(OUT)/peers/peers.csv $(OUT)/peers/peers.png --x seconds --y share --lines solver --panels workload --log x

compare-sionna: $(PEERS)/newest/ready $(CANYON) $(MUNICH)
	mkdir -p $(OUT)/peers && cd $(OUT)/peers && $(PEERS)/newest/bin/python $(CURDIR)/peers/compare_sionna.py $(CANYON) $(MUNICH)
	cd $(OUT)/peers && $(PEERS)/newest/bin/python $(CURDIR)/peers/load_deepmimo.py
