/* A quick first test of one near wedge against many far ones, in single precision. It passes every pair that
 * can carry a path. */
#ifndef RF_SAMPLE_POWER_PAIR_FILTER_H
#define RF_SAMPLE_POWER_PAIR_FILTER_H

#include "beam/shaft.h"
#include "core/isa.h"
#include "wedge/wedge_pairs.h"

/* Eight segments, about the filter's origin. */
typedef struct {
    float centre[3][RF_LANES], along[3][RF_LANES];
    float half[RF_LANES], offset[RF_LANES], away[RF_LANES];
    float depth[RF_LANES]; /* the interactions before each */
} rf_pair_filter_block;

/* Set `origin`, and zero the rest. */
typedef struct {
    rf_v3 origin;
    double reach; /* the farthest that a segment lies from it */
    size_t count;
    RF_VEC(rf_pair_filter_block) block;
} rf_pair_filter;

typedef struct {
    /* Replaces `out` by the segments from `first` on that are no deeper than `deepest`, and that may meet
     * the rays within the shaft. */
    void (*pass)(const rf_pair_filter *filter, size_t first, const rf_lit_segment *rays,
                 const rf_shaft *shaft, int deepest, rf_indices *out);
} rf_pair_filter_kernel;
RF_ISA_DECLARE(rf_pair_filter_kernel, rf_pair_filter_code);

static inline void rf_pair_filter_add(rf_pair_filter *filter, const rf_lit_segment *s, int depth) {
    size_t lane = filter->count++ % RF_LANES;
    if (!lane) RF_PUSH(filter->block, (rf_pair_filter_block){.depth = {0}});
    rf_pair_filter_block *block = &filter->block.at[filter->block.n - 1];
    rf_v3 centre = rf_sub(s->centre, filter->origin);
    filter->reach = fmax(filter->reach, rf_norm1(centre) + s->half);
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
