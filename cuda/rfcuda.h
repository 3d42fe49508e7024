/* The CUDA back end, as the tools see it. */
#ifndef RF_CUDA_RFCUDA_H
#define RF_CUDA_RFCUDA_H

#ifdef __cplusplus
extern "C" {
#endif

#include "learning/nn/ops.h"
#include "physics/path/device.h"

/* Fills the table with the stages that run on GPU number `index`, or says why it cannot. Nothing touches
 * the driver before this call. */
bool rf_cuda_device(rf_device *device, int index, rf_error *err);

#ifdef __cplusplus
}
#endif

#endif
