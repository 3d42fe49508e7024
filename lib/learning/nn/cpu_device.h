/* The CPU's loops over paths and candidates, one set for each instruction set. */
#ifndef RF_LEARNING_NN_CPU_DEVICE_H
#define RF_LEARNING_NN_CPU_DEVICE_H

#include "core/isa.h"
#include "physics/path/device.h"

RF_ISA_DECLARE(rf_device, rf_cpu_loops);

rf_device rf_cpu_device(void);

#endif
