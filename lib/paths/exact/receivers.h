/* Receivers, arranged for beams to find. */
#ifndef RF_PATHS_EXACT_RECEIVERS_H
#define RF_PATHS_EXACT_RECEIVERS_H

#include "paths/beam/visible.h"

typedef struct {
    const rf_v3 *point; /* borrowed */
    size_t count;
    rf_bvh bvh; /* empty when they are few */
} rf_receivers;

rf_receivers rf_receivers_of(const rf_v3 *points, size_t count);
void rf_receivers_free(rf_receivers *receivers);
/* Visits the receivers in the beam's cone, some perhaps twice. */
void rf_receivers_covered(const rf_receivers *receivers, const rf_surfaces *surfaces, const rf_beam *beam,
                          const rf_cover_visitor *visitor);

#endif
