/* Takes the place of the back end in a build without CUDA. */
#include "core/error.h"
#include "cuda/rfcuda.h"

bool rf_cuda_device(rf_device *device, int index, rf_error *err) {
    (void)device, (void)index;
    return rf_fail(err, "this rayflow was built without CUDA; build it where nvcc is on the PATH");
}
