/* The entries of the GPU's rf_device. */
#ifndef RF_CUDA_STAGES_H
#define RF_CUDA_STAGES_H

#include "cuda/kernels.h"

void rfc_product(const rf_product *product);
bool rfc_step_paths(const rf_mesh *mesh, uint64_t key, const rf_path_set *set, rf_path_step step,
                    rf_error *err);
bool rfc_enumerate(const rf_mesh *mesh, uint64_t key, const rf_enumeration *job, rf_error *err);

#endif
