/* Sets the dials of a sketch's sectors, by coordinate descent. */
#ifndef RF_NETWORKS_PLAN_TUNE_H
#define RF_NETWORKS_PLAN_TUNE_H

#include "networks/plan/air.h"

/* Whether the limits and its antenna let a sector's dial change. */
bool rf_may_dial(const rf_sketch *sketch, size_t sector, rf_dial dial);
/* The nearest setting that keeps to the limits. */
rf_dials rf_within_limits(const rf_sketch *sketch, size_t sector, rf_dials dials);

static inline bool rf_dials_differ(const rf_dials *a, const rf_dials *b) {
    bool differ = false;
    for (int dial = 0; dial < RF_DIALS; dial++) differ |= a->at[dial] != b->at[dial];
    return differ;
}

typedef struct {
    size_t sector;
    double figure; /* the goal's, on the sketch, with this change and the earlier ones */
} rf_ranked_change;

typedef RF_VEC(rf_ranked_change) rf_ranked_changes;

/* With a limit on the changes, `ranked` gets them in order. It is empty otherwise. */
void rf_tune(rf_sketch *sketch, rf_ranked_changes *ranked);

#endif
