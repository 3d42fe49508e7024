# A network's map, with a stored prediction for each mast. Edit the table and run it again: a sector that is
# turned, tilted or removed costs no tracing, and a new mast only its own.
#
#     make -f network.mk SCENE=town.osm.pbf SITES=sites.csv
#
# The table is plain CSV, with the columns lat, lon, height and frequency_mhz among its others.
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
SCENE ?= $(HERE)block.osm
SITES ?= $(HERE)sites.csv
GRID ?= --grid 2
SEARCH ?= --preset outdoor
STORE ?= predictions

SHELL := /bin/bash
.SHELLFLAGS := -eo pipefail -c
.PHONY: always

# A prediction's name is all that it takes from the table: LAT_LON_HEIGHT_MHZ.
MASTS := $(sort $(shell awk -F, -v OFS=_ '{ sub(/\r$$/, "") } NR == 1 { for (i = 1; i <= NF; i++) at[$$i] = i } \
    NR > 1 && NF { print $$at["lat"], $$at["lon"], $$at["height"], $$at["frequency_mhz"] }' $(SITES)))
PREDICTIONS := $(MASTS:%=$(STORE)/%.rf)

network.png: $(SITES) $(PREDICTIONS)
	covmap $(PREDICTIONS) --sites $(SITES) -o $@ -o network.html -o network.csv

$(STORE)/%.rf: $(wildcard $(SCENE)) $(STORE)/options
	IFS=_ read -r lat lon height mhz <<<'$*'; \
	scenegen $(SCENE) $(GRID) --tx-geo "$$lat,$$lon,$$height" --tx-above ground | \
	    pathmap $(SEARCH) --freq "$${mhz}MHz" -o $@

# It is written only when they change, and then every mast is traced again.
$(STORE)/options: always
	@mkdir -p $(@D)
	@echo '$(SCENE) $(GRID) $(SEARCH)' | cmp -s - $@ || echo '$(SCENE) $(GRID) $(SEARCH)' >$@
