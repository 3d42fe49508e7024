/* A quick first test of one near wedge against many far ones, in single precision. It passes every pair that
 * can carry a path. */
#ifndef RF_SAMPLE_POWER_SIEVE_H
#define RF_SAMPLE_POWER_SIEVE_H

#include "beam/shaft.h"
#include "core/isa.h"
#include "wedge/wedge_pairs.h"

/* Eight stretches, about the sieve's origin. */
typedef struct {
    float centre[3][RF_LANES], along[3][RF_LANES];
    float half[RF_LANES], offset[RF_LANES], away[RF_LANES];
    float depth[RF_LANES]; /* the interactions before each */
} rf_sieve_block;

/* Set `origin`, and zero the rest. */
typedef struct {
    rf_v3 origin;
    double reach; /* the farthest that a stretch lies from it */
    size_t count;
    RF_VEC(rf_sieve_block) block;
} rf_sieve;

typedef struct {
    /* Replaces `out` by the stretches from `first` on that are no deeper than `deepest`, and that may meet
     * the rays within the shaft. */
    void (*sift)(const rf_sieve *sieve, size_t first, const rf_stretch *rays, const rf_shaft *shaft,
                 int deepest, rf_indices *out);
} rf_sieve_kernel;
RF_ISA_DECLARE(rf_sieve_kernel, rf_sieve_code);

static inline void rf_sieve_add(rf_sieve *sieve, const rf_stretch *s, int depth) {
    size_t lane = sieve->count++ % RF_LANES;
    if (!lane) RF_PUSH(sieve->block, (rf_sieve_block){.depth = {0}});
    rf_sieve_block *block = &sieve->block.at[sieve->block.n - 1];
    rf_v3 centre = rf_sub(s->centre, sieve->origin);
    sieve->reach = fmax(sieve->reach, rf_norm1(centre) + s->half);
    const double values[2][3] = {{centre.x, centre.y, centre.z}, {s->along.x, s->along.y, s->along.z}};
    for (int axis = 0; axis < 3; axis++) {
        block->centre[axis][lane] = (float)values[0][axis];
        block->along[axis][lane] = (float)values[1][axis];
    }
    block->half[lane] = s->half;
    block->offset[lane] = s->offset;
    block->away[lane] = s->away;
    block->depth[lane] = (float)depth;
}

#endif
