/* Kernels and their launch, for a host compiler. See ../stand_in.cpp. */
#ifndef STAND_IN_CUDA_RUNTIME_H
#define STAND_IN_CUDA_RUNTIME_H

#include "cuda_runtime_api.h"

#include <functional>

#define __global__

struct dim3 {
    unsigned x;
    dim3(unsigned along = 1) : x(along) {
    }
};

struct cudaLaunchConfig_t {
    dim3 gridDim, blockDim;
    cudaStream_t stream;
};

extern dim3 gridDim, blockDim, blockIdx, threadIdx;

inline unsigned atomicAdd(unsigned *at, unsigned more) {
    return (*at += more) - more;
}

/* False if an argument holds a pointer to the host's heap. */
bool stand_in_accepts(const void *argument, size_t bytes);
cudaError_t stand_in_launch(const cudaLaunchConfig_t *config, const std::function<void()> &thread);

template <typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Arguments...),
                               Arguments... arguments) {
    if (!(stand_in_accepts(&arguments, sizeof arguments) && ...)) return cudaErrorInvalidValue;
    return stand_in_launch(config, [=] { kernel(arguments...); });
}

#endif
