/* A quick first test of one near wedge against many far ones, in single precision. It passes every pair that
 * can carry a path. */
#ifndef RF_LEARNING_SAMPLE_POWER_PAIR_FILTER_H
#define RF_LEARNING_SAMPLE_POWER_PAIR_FILTER_H

#include "core/isa.h"
#include "paths/wedge/keller_fan.h"

/* The far wedges of one depth. Empty when zeroed. */
typedef struct {
    rf_indices candidate; /* their places among the candidates */
    rf_fan_blocks block;
    size_t paired; /* how many of them every earlier near wedge has met */
} rf_pair_filter;

typedef struct {
    void (*add)(rf_pair_filter *filter, const rf_space *space, const rf_candidate_wedges *candidates,
                uint32_t place);
    /* Appends the places of those from `first` on that may face a near wedge. */
    void (*pass)(const rf_pair_filter *filter, size_t first, const rf_space *space,
                 const rf_candidate_wedge *near, rf_indices *out);
} rf_pair_filter_kernel;
RF_ISA_DECLARE(rf_pair_filter_kernel, rf_pair_filter_code);

#endif
