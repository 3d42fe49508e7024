# The CUDA back end. CUDA is 1, 0, or stand-in for the tests' host imitation of the runtime.
NVCC ?= nvcc
ifeq ($(filter 0 1 stand-in,$(CUDA)),)
CUDA := $(if $(shell command -v $(NVCC) 2>/dev/null),1,0)
endif
# Machine code for every major architecture that this nvcc knows, and PTX for later ones.
CUDA_ARCH ?= -arch=all-major

CUDA_HOST := $(filter-out cuda/absent.c,$(wildcard cuda/*.c))
CUDA_OBJECTS := $(CUDA_HOST:%.c=$(BUILD)/%.o) $(BUILD)/cuda/kernels.o

ifeq ($(CUDA),0)
DEVICE_OBJECTS := $(BUILD)/cuda/absent.o
else ifeq ($(CUDA),stand-in)
include tests/cuda/stand_in.mk
else
CUDA_HOME ?= $(abspath $(dir $(realpath $(shell command -v $(NVCC))))..)
CUDA_LIB ?= $(CUDA_HOME)/lib64
DEVICE_OBJECTS := $(CUDA_OBJECTS)
# The static runtime and a cuBLAS loaded on demand let the tools start at once, and without a driver.
DEVICE_LIBS := -Wl,--as-needed -L$(CUDA_LIB) -lcudart_static -lstdc++ -ldl -lrt
$(CUDA_OBJECTS): INCLUDES += $(if $(filter /usr,$(CUDA_HOME)),,-isystem $(CUDA_HOME)/include) -DRFC_TOOLKIT_LIB='"$(CUDA_LIB)"'

$(BUILD)/cuda/kernels.o: cuda/kernels.cu | $(BUILD)/packages.ok
	@mkdir -p $(@D)
	$(NVCC) -std=c++17 -O3 $(CUDA_ARCH) -fmad=false -Ilib -I. -MMD -MP -Werror all-warnings -Xptxas -v \
	    -Xcompiler -fPIC,-Wall,-Wextra,-fno-exceptions,-fno-threadsafe-statics -c $< -o $@ 2>$(@:.o=.log) \
	    || { grep -v '^ptxas info\|bytes stack frame' $(@:.o=.log); echo "make CUDA=0 builds without CUDA"; false; }
endif

.PHONY: cuda-report
$(BUILD)/tests/cuda/field.o: tests/cuda/field.cu
	@mkdir -p $(@D)
	$(NVCC) -std=c++20 -fmad=false -Ilib -MMD -MP -Werror all-warnings -c $< -o $@

cuda-report: $(if $(filter 1,$(CUDA)),$(BUILD)/cuda/kernels.o $(BUILD)/tests/cuda/field.o)
	@$(if $(filter 1,$(CUDA)),awk -f cuda/report.awk $(BUILD)/cuda/kernels.log,echo "cuda-report: skipped, as there is no nvcc")

$(BUILD)/cuda-%.stamp:
	@mkdir -p $(@D) && rm -f $(BUILD)/cuda-*.stamp && touch $@
