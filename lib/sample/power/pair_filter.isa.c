#include "sample/power/pair_filter.h"

#include "core/lanes.h"

static inline rf_float8 dot(const float normal[3], const float vector[3][RF_LANES]) {
    return normal[0] * rf_load8(vector[0]) + normal[1] * rf_load8(vector[1]) +
           normal[2] * rf_load8(vector[2]);
}

/* The parts of a segment that rf_lit_segment_reaches reads, and those of the ball. */
typedef struct {
    rf_float8 half, offset, away;
    rf_float8 along, across, axial, radius;
} approach;

/* As rf_lit_segment_reaches. */
static inline rf_int8 reaches(const approach *a) {
    rf_float8 near = a->away + rf_max8(a->across - a->radius, rf_all(0)),
              far = a->away + a->across + a->radius;
    rf_float8 most = a->along + a->axial - a->offset, least = a->along - a->axial - a->offset;
    return (most * a->away >= (-a->half - a->offset) * rf_where(most > 0, near, far)) &
           (least * a->away <= (a->half - a->offset) * rf_where(least < 0, near, far));
}

/* As rf_segments_face, with both segments grown by the slack. */
static inline unsigned facing(const rf_pair_filter_block *block, const rf_lit_segment *rays,
                              const float centre[3], const float along[3], float slack) {
    rf_float8 squared = {0}, own = {0}, other = {0};
    for (int axis = 0; axis < 3; axis++) {
        rf_float8 gap = rf_load8(block->centre[axis]) - centre[axis];
        squared += gap * gap;
        own += gap * along[axis];
        other -= gap * rf_load8(block->along[axis]);
    }
    rf_float8 cosine = rf_abs8(dot(along, block->along)), half = rf_load8(block->half);
    const approach out = {rf_all(rays->half),
                          rf_all(rays->offset),
                          rf_all(rays->away),
                          own,
                          rf_sqrt8(rf_abs8(squared - own * own)),
                          half * cosine + slack,
                          half + slack};
    const approach back = {half,
                           rf_load8(block->offset),
                           rf_load8(block->away),
                           other,
                           rf_sqrt8(rf_abs8(squared - other * other)),
                           rays->half * cosine + slack,
                           rf_all(rays->half + slack)};
    return rf_bits8(reaches(&out) & reaches(&back));
}

static void set_floats(float out[3], rf_v3 v) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

static void pass(const rf_pair_filter *filter, size_t first, const rf_lit_segment *rays,
                 const rf_shaft *shaft, int deepest, rf_indices *out) {
    rf_v3 from = rf_sub(rays->centre, filter->origin);
    /* A distance across a segment is the root of a difference of squares, and so has the root of their
     * error. */
    float centre[3], along[3], slack = (float)(sqrt(RF_FLOAT_TEST) * (filter->reach + rf_norm1(from)));
    set_floats(centre, from);
    set_floats(along, rays->along);
    float normal[RF_COUNT(shaft->plane)][3], least[RF_COUNT(shaft->plane)];
    for (int k = 0; k < shaft->planes; k++) {
        const rf_plane *plane = &shaft->plane[k];
        set_floats(normal[k], plane->normal);
        least[k] = (float)(-rf_height(plane, filter->origin) - RF_FLOAT_TEST * filter->reach);
    }
    out->n = 0;
    for (size_t b = first / RF_LANES; b < filter->block.n; b++) {
        const rf_pair_filter_block *block = &filter->block.at[b];
        unsigned passed = rf_bits8(rf_load8(block->depth) <= (float)deepest);
        for (int k = shaft->planes - 1; passed && k >= 0; k--)
            passed &= rf_bits8(dot(normal[k], block->centre) +
                                   rf_load8(block->half) * rf_abs8(dot(normal[k], block->along)) >=
                               least[k]);
        if (passed) passed &= facing(block, rays, centre, along, slack);
        for (; passed; passed &= passed - 1) {
            size_t index = b * RF_LANES + (size_t)__builtin_ctz(passed);
            if (index >= first && index < filter->count) RF_PUSH(*out, (uint32_t)index);
        }
    }
}

const rf_pair_filter_kernel RF_ISA_NAME(rf_pair_filter_code) = {pass};
