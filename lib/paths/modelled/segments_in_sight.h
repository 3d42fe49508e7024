/* The quick test of a receiver against the lit edges that it may see, eight at a time. */
#ifndef RF_PATHS_MODELLED_SEGMENTS_IN_SIGHT_H
#define RF_PATHS_MODELLED_SEGMENTS_IN_SIGHT_H

#include "paths/beam/sight.h"
#include "paths/wedge/wedge_pairs.h"

typedef struct {
    /* A bit for each of eight segments, from `first` on, that may diffract a ray to the eye, from a point
     * over its horizon. `eye` is about the origin of the index's BVH. */
    unsigned (*test)(const rf_sight *sight, const float eye[3], const rf_segment_columns *segments,
                     size_t first);
} rf_segment_kernel;
RF_ISA_DECLARE(rf_segment_kernel, rf_segment_code);

#endif
