/* Each kernel is a loop over a routine that the CPU calls too. */
#include "cuda/kernels.h"

#include <cuda_runtime.h>

#define BLOCK 128
#define MOST_BLOCKS 65535

#define EACH_ITEM(i, count)                                                                                  \
    for (size_t i = (size_t)blockIdx.x * blockDim.x + threadIdx.x; i < (count);                              \
         i += (size_t)gridDim.x * blockDim.x)

static __global__ void op_kernel(rf_op op) {
    EACH_ITEM(i, op.rows * op.columns)
        op.out[i] = rf_op_element(&op, op.kind, i / op.columns, i % op.columns);
}

static __global__ void trace_kernel(rf_mesh mesh, rf_path_set set) {
    EACH_ITEM(i, set.paths) rf_path_set_step(&mesh, &set, RF_TRACE, i);
}

static __global__ void check_kernel(rf_mesh mesh, rf_path_set set) {
    EACH_ITEM(i, set.paths) rf_path_set_step(&mesh, &set, RF_CHECK, i);
}

static __global__ void sweep_kernel(rf_mesh mesh, rfc_sweep sweep) {
    EACH_ITEM(i, sweep.count) {
        rf_route route;
        rf_candidate_at(sweep.first + i, mesh.facets, sweep.order, &route);
        rf_path path = rf_path_of(&route, sweep.tx, sweep.rx);
        if (rf_path_solve(&mesh, &path, route.point) != RF_PATH_OK) continue;
        uint32_t place = atomicAdd(sweep.hit, 1u);
        if (place < sweep.room) sweep.hit[1 + place] = (uint32_t)i;
    }
}

/* An empty grid is an error to CUDA, so no items means no launch. */
template <typename... Arguments>
static void launch(int queue, size_t items, void (*kernel)(Arguments...), Arguments... arguments) {
    size_t blocks = (items + BLOCK - 1) / BLOCK;
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3((unsigned)(blocks < MOST_BLOCKS ? blocks : MOST_BLOCKS));
    config.blockDim = dim3(BLOCK);
    config.stream = rfc_stream(queue);
    if (items) (void)RFC_CALL(cudaLaunchKernelEx, &config, kernel, arguments...);
}

void rfc_launch_op(int queue, const rf_op *op) {
    launch(queue, op->rows * op->columns, op_kernel, *op);
}

void rfc_launch_paths(int queue, const rf_mesh *mesh, const rf_path_set *set, rf_path_step step) {
    launch(queue, set->paths, step == RF_TRACE ? trace_kernel : check_kernel, *mesh, *set);
}

void rfc_launch_sweep(int queue, const rf_mesh *mesh, const rfc_sweep *sweep) {
    launch(queue, sweep->count, sweep_kernel, *mesh, *sweep);
}
