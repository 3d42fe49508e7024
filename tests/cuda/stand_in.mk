# Builds the real launchers and kernels for the host, against stand_in.cpp. Never installed.
DEVICE_OBJECTS := $(CUDA_OBJECTS) $(BUILD)/tests/cuda/stand_in.o
DEVICE_LIBS := -rdynamic -lstdc++ -ldl
$(DEVICE_OBJECTS): INCLUDES += -Itests/cuda/include -DRFC_TOOLKIT_LIB='"."'
COMPILE_CXX = $(CXX) -x c++ -std=c++17 $(INCLUDES) -Wall -Wextra $(CFLAGS) $(CONTRACT) -pthread -MMD -MP

$(BUILD)/cuda/kernels.o: cuda/kernels.cu
	@mkdir -p $(@D)
	$(COMPILE_CXX) -c $< -o $@

$(BUILD)/tests/cuda/stand_in.o: tests/cuda/stand_in.cpp
	@mkdir -p $(@D)
	$(COMPILE_CXX) -c $< -o $@
