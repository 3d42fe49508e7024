# Builds programs with the ns-3 module: against Debian's ns-3, or against that of the PyPI wheel with NS3=wheel.
NS3 ?= debian
NS3_BUILD := $(BUILD)/ns3-$(NS3)
NS3_PARTS := core network mobility propagation antenna spectrum wifi
NS3_FLAGS := -std=c++17
NS3_LIBS := $(NS3_PARTS:%=-lns3-%)
NS3_READY :=

ifeq ($(NS3),wheel)
NS3_RELEASE := 3.44
NS3_HOME := $(abspath $(NS3_BUILD))/wheel/ns3
NS3_FLAGS := -std=c++20 -isystem $(NS3_HOME)/include
NS3_LIBS := -L$(NS3_HOME)/lib64 -Wl,-rpath,$(NS3_HOME)/lib64 $(NS3_PARTS:%=-lns$(NS3_RELEASE)-%)
NS3_READY := $(NS3_BUILD)/wheel/ready
$(NS3_READY):
	$(PYTHON) -m venv $(NS3_BUILD)/pip
	$(NS3_BUILD)/pip/bin/pip install --quiet --no-deps --target $(@D) ns3==$(NS3_RELEASE).post0 && touch $@
endif

$(NS3_BUILD)/%.o: %.cpp $(wildcard lib/ns3/*.h) | $(NS3_READY)
	@mkdir -p $(@D)
	$(CXX) $(NS3_FLAGS) -O1 -Wall -Wextra -Werror -Ilib/ns3 -Ilib/interface/api -c $< -o $@

NS3_MODULE := $(patsubst %.cpp,$(NS3_BUILD)/%.o,$(wildcard lib/ns3/*.cpp))
$(NS3_BUILD)/wifi: $(NS3_BUILD)/pipelines/examples/wifi.o
$(NS3_BUILD)/spectrum: $(NS3_BUILD)/tests/ns3/spectrum.o
$(NS3_BUILD)/stations: $(NS3_BUILD)/pipelines/bench/stations.o
$(NS3_BUILD)/wifi $(NS3_BUILD)/spectrum $(NS3_BUILD)/stations: $(NS3_MODULE) $(SHARED)
	$(CXX) $^ -Wl,-rpath,$(abspath $(BUILD)) $(NS3_LIBS) -o $@
