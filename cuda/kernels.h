/* The kernels' launchers. Every pointer in their arguments is to device memory. */
#ifndef RF_CUDA_KERNELS_H
#define RF_CUDA_KERNELS_H

#include "cuda/rfcuda.h"
#include "cuda/runtime.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The candidates of one link and order whose numbers run from `first`. */
typedef struct {
    rf_v3 tx, rx;
    int order;
    uint32_t count, room;
    uint64_t first;
    uint32_t *hit; /* how many hit their facets, then the first `room` of them, counted from `first` */
} rfc_sweep;

void rfc_launch_op(int queue, const rf_op *op);
void rfc_launch_paths(int queue, const rf_mesh *mesh, const rf_path_set *set, rf_path_step step);
void rfc_launch_sweep(int queue, const rf_mesh *mesh, const rfc_sweep *sweep);

#ifdef __cplusplus
}
#endif

#endif
