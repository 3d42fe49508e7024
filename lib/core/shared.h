/* Marks the routines that CPU loops and CUDA kernels both call. */
#ifndef RF_CORE_SHARED_H
#define RF_CORE_SHARED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RF_ABSENT UINT32_MAX /* in place of an index */

#ifdef __CUDACC__
#define RF_FOR_DEVICE __host__ __device__
#else
#define RF_FOR_DEVICE
#endif
#define RF_SHARED static inline RF_FOR_DEVICE

#endif
