/* The inner loop of the shared light, over flat arrays. It compiles as vector code, and as CUDA device code.
 */
#ifndef RF_NETWORKS_ESTIMATE_PATCH_SUMS_H
#define RF_NETWORKS_ESTIMATE_PATCH_SUMS_H

#include "scene/geom/bvh.h"

typedef struct {
    float sum, priority;
} rf_block_sums;

/* For a block of patches: the power that each sends to a cell, from the cell's weights and the mast's light.
 * Returns their sum, and their greatest priority. The order of the sum is fixed, whatever the instruction
 * set. */
RF_SHARED rf_block_sums rf_light_block(const float *__restrict weight, const float *__restrict light,
                                       const float *__restrict priority_factor, float *__restrict power) {
    enum { HALF = RF_LANES / 2 };
    float sum[HALF], most[HALF];
#pragma omp simd
    for (int lane = 0; lane < HALF; lane++) {
        const float low = power[lane] = weight[lane] * light[lane];
        const float high = power[lane + HALF] = weight[lane + HALF] * light[lane + HALF];
        const float first = low * priority_factor[lane], second = high * priority_factor[lane + HALF];
        sum[lane] = low + high;
        most[lane] = first > second ? first : second;
    }
    const float even = most[0] > most[2] ? most[0] : most[2], odd = most[1] > most[3] ? most[1] : most[3];
    rf_block_sums sums = {(sum[0] + sum[2]) + (sum[1] + sum[3]), even > odd ? even : odd};
    return sums;
}

#endif
