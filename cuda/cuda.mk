CUDA := 0
DEVICE_OBJECTS := $(BUILD)/cuda/absent.o
$(BUILD)/cuda-%.stamp:
	@mkdir -p $(@D) && rm -f $(BUILD)/cuda-*.stamp && touch $@
