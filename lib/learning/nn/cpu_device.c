#include "learning/nn/cpu_device.h"

#include "learning/nn/ops.h"

rf_device rf_cpu_device(void) {
    rf_device device = *RF_ISA_PICK(rf_cpu_loops);
    device.ops = rf_cpu_ops();
    return device;
}
