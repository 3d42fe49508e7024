# The paper's results. Each is a CSV file and a figure under $(RESULTS), and a target of the same name.
# To add one, copy the rules of `statistics`: a file for each run, a table of them, and a plot.
SCALE ?= small
include experiments/$(SCALE).mk
RESULTS := $(OUT)/$(SCALE)
ABLATIONS := replay masking symmetry region
EXPERIMENTS := statistics $(ABLATIONS) timing canyon manhattan

.PHONY: experiments $(EXPERIMENTS)
experiments: $(EXPERIMENTS)
$(EXPERIMENTS): %: $(RESULTS)/%.csv $(RESULTS)/%.png

tools = $(addprefix $(BUILD)/bin/,$(1))
# Joins the tables of the runs under one heading.
JOIN = awk 'NR == 1 || FNR > 1' $^ >$@

# A run depends on a file of its settings, which is rewritten exactly when they change: SETTINGS_NAME, or
# for a training run its two commands.
.PHONY: always
$(RESULTS)/runs/%.settings: text = $(or $(SETTINGS_$*),$(links) $(training))
$(RESULTS)/runs/%.settings: always
	@mkdir -p $(@D) && { echo '$(text)' | cmp -s - $@ || echo '$(text)' >$@; }
SETTINGS_statistics = $(SCENES)
SETTINGS_timing = towns $(TOWNS)
SETTINGS_canyon = $(GRID)
SETTINGS_manhattan = $(CITY_GRID)
part = $(word $(1),$(subst ., ,$*))
.SECONDEXPANSION:

# The table of scene statistics. A run is named REGION.GROUND.
$(RESULTS)/runs/statistics.%.csv: $(RESULTS)/runs/statistics.settings $(call tools,scenegen pathenum pathscore)
	scenegen canyon --count $(SCENES) --region $(call part,1) --ground $(call part,2) | pathenum --brute | pathscore --statistics | \
	    sed '1s/^/region,ground,/; 2,$$s/^/$(call part,1),$(call part,2),/; /,all,/d' >$@
$(RESULTS)/statistics.csv: $(foreach run,canyon.always canyon.optional whole.always whole.optional,$(RESULTS)/runs/statistics.$(run).csv)
	$(JOIN)
$(RESULTS)/statistics.png: $(RESULTS)/statistics.csv plot.py
	$(PLOT) --x order --y mean_tried valid_share --lines ground --panels region --log y

# The ablations. A run is named VARIANT.ORDER, and all are validated in the street canyon.
FLAGS_default :=
FLAGS_no-replay := --replay 0
FLAGS_no-exploration := --epsilon 0
FLAGS_neither := --replay 0 --epsilon 0
FLAGS_no-mask := --action-mask off
FLAGS_weighted := --distance-weight on
FLAGS_weighted-no-mask := --action-mask off --distance-weight on
FLAGS_symmetric := --symmetric on
LINKS_whole-scene := --region whole
RUNS_replay := default no-replay no-exploration neither
RUNS_masking := default no-mask weighted weighted-no-mask
RUNS_symmetry := default symmetric
RUNS_region := default whole-scene

links = scenegen canyon --count $(TRAINING_SCENES) --seed 1 $(LINKS_$(call part,1))
training = --arch paper --order $(call part,2) $(TRAIN) $(TRAIN_$(call part,2)) $(FLAGS_$(call part,1))
VALIDATION := $(RESULTS)/runs/validation.rf
$(VALIDATION): $(call tools,scenegen)
	mkdir -p $(@D) && scenegen canyon --count 2000 --seed 2 -o $@

# An interrupted run goes on from its checkpoint, unless that is older than what it was made from.
$(RESULTS)/runs/%.rfm: $(RESULTS)/runs/%.settings $(VALIDATION) $(call tools,scenegen train)
	for input in $^; do [ $@.ckpt -nt $$input ] || rm -f $@.ckpt; done
	$(links) | train $(training) --validation $(VALIDATION) --quiet --resume --log $@.log -o $@
$(RESULTS)/runs/curves.%.csv: $(RESULTS)/runs/%.rfm
	sed '1s/^/variant,order,/; 2,$$s/^/$(call part,1),$(call part,2),/' $<.log >$@
$(ABLATIONS:%=$(RESULTS)/%.csv): $(RESULTS)/%.csv: $$(foreach run,$$(RUNS_$$*),$$(foreach order,$(ORDERS),$(RESULTS)/runs/curves.$$(run).$$(order).csv))
	$(JOIN)
$(ABLATIONS:%=$(RESULTS)/%.png): %.png: %.csv plot.py
	$(PLOT) --x step --y accuracy hit_rate --lines variant --panels order

# Time against scene size. It is CPU time on one thread, which other jobs disturb least.
$(RESULTS)/timing.csv: experiments/timing.py $(RESULTS)/runs/timing.settings $(call tools,scenegen train flowsample pathenum validate)
	cd $(RESULTS)/runs && $(PYTHON) $(abspath $<) $@ $(TOWNS)
$(RESULTS)/timing.png: $(RESULTS)/timing.csv plot.py
	$(PLOT) --x triangles --y cpu_ms_a_link --lines search --panels order --log xy

# The maps, each against the exact one: with the models trained above, the built-in one, and the authors'.
MODELS = $(foreach order,$(1),$(RESULTS)/runs/default.$(order).rfm) $(wildcard $(foreach order,$(1),$(WEIGHTS)/model_$(order).eqx))
MAP_TOOLS := $(call tools,scenegen pathenum flowsample covmap pathscore)
$(RESULTS)/canyon.csv $(RESULTS)/canyon.png &: experiments/maps.py $(call MODELS,1 2 3) $(RESULTS)/runs/canyon.settings $(MAP_TOOLS)
	cd $(RESULTS) && $(PYTHON) $(abspath $<) canyon $(GRID) - $(call MODELS,1 2 3)
$(RESULTS)/manhattan.csv $(RESULTS)/manhattan.png &: experiments/maps.py $(call MODELS,1 2) $(MANHATTAN) $(RESULTS)/runs/manhattan.settings $(MAP_TOOLS)
	cd $(RESULTS) && $(PYTHON) $(abspath $<) manhattan $(CITY_GRID) $(MANHATTAN) $(call MODELS,1 2)

# The recipe of the built-in paper models, on one core. Its models and the authors' weights are then scored on the same
# links. It takes as long again as the rest, so `experiments` leaves it out.
.PHONY: scratch
scratch: $(RESULTS)/scratch.csv $(RESULTS)/scratch.png $(RESULTS)/scores.csv
$(RESULTS)/scratch/%.rfm: train-paper.sh $(VALIDATION) $(call tools,scenegen train)
	mkdir -p $(@D) && rm -f $@.ckpt
	./train-paper.sh $* $@ --threads 1 --validation $(VALIDATION) --validate-every 250 --quiet --log $@.log
$(RESULTS)/scratch/curves.%.csv: $(RESULTS)/scratch/%.rfm
	sed '1s/^/order,/; 2,$$s/^/$*,/' $<.log >$@
$(RESULTS)/scratch.csv: $(foreach order,1 2 3,$(RESULTS)/scratch/curves.$(order).csv)
	$(JOIN)
$(RESULTS)/scratch.png: $(RESULTS)/scratch.csv plot.py
	$(PLOT) --x seconds --y accuracy hit_rate --lines order --panels order

$(RESULTS)/scratch/truth.%.rf: $(VALIDATION) $(call tools,pathenum)
	mkdir -p $(@D) && pathenum --order $* $< -o $@
# score NAME: of the rule's first prerequisite, a model, against its second, the truth.
score = flowsample --order $* --model $< --samples 10 $(VALIDATION) | pathscore $(word 2,$^) | \
    sed '/^all,/d; 1s/^/model,/; 2,$$s/^/$(1),/' >$@
$(RESULTS)/scratch/ours.%.csv: $(RESULTS)/scratch/%.rfm $(RESULTS)/scratch/truth.%.rf $(call tools,flowsample pathscore)
	$(call score,ours)
$(RESULTS)/scratch/authors.%.csv: $(WEIGHTS)/model_%.eqx $(RESULTS)/scratch/truth.%.rf $(call tools,flowsample pathscore)
	$(call score,authors)
$(RESULTS)/scores.csv: $(foreach model,ours authors,$(foreach order,1 2 3,$(RESULTS)/scratch/$(model).$(order).csv))
	$(JOIN)
