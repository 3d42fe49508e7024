/* Which of the transmitter's segments may face one of the receiver's, with no mirror between them. */
#ifndef RF_PATHS_WEDGE_FACING_H
#define RF_PATHS_WEDGE_FACING_H

#include "core/isa.h"
#include "paths/wedge/wedge_pairs.h"

typedef struct {
    /* Replaces `out` by their places among the index's segments of one depth. */
    void (*list)(const rf_space *space, const rf_segment_index *index, int depth,
                 const rf_candidate_wedge *last, rf_indices *out);
} rf_facing_kernel;
RF_ISA_DECLARE(rf_facing_kernel, rf_facing_code);

#endif
