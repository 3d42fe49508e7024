/* The ground: the lowest facet on a vertical, unless that is the roof of a building with no floor. */
#ifndef RF_GEOM_GROUND_H
#define RF_GEOM_GROUND_H

#include "geom/query.h"

typedef struct {
    bool *is_roof; /* for each facet */
} rf_roofing;

/* A roof is a sheet of facets with walls hanging under most of its rim. The mesh needs its BVH. */
void rf_roofing_build(rf_roofing *roofing, const rf_mesh *mesh, const rf_topology *topology);

/* The z of the lowest and of the highest facet on a vertical, and the lowest facet; RF_ABSENT if there is
 * none. */
typedef struct {
    double lowest, highest;
    uint32_t facet;
} rf_column_span;

rf_column_span rf_span_at(const rf_mesh *mesh, double x, double y);

#endif
