/* The field of a path, compiled as device code. `make cuda-report` builds it; no stage launches it. */
#include "physics/field/field.c"
#include "physics/field/slab.c"
#include "physics/field/transition.c"
#include "physics/field/utd.c"

__global__ void table_kernel() {
    fill_table();
}

__global__ void field_kernel(const rf_path_record *path, size_t paths, rf_field_parameters parameters,
                             rf_transfer *transfer) {
    const size_t i = (size_t)blockIdx.x * blockDim.x + threadIdx.x;
    if (i < paths) transfer[i] = rf_field_of(&path[i], &parameters);
}
