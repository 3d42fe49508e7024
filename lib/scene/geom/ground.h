/* The facets on a vertical. */
#ifndef RF_SCENE_GEOM_GROUND_H
#define RF_SCENE_GEOM_GROUND_H

#include "scene/geom/query.h"

/* The z of the lowest and of the highest, and those two facets; RF_ABSENT if there is none. */
typedef struct {
    double lowest, highest;
    uint32_t facet, top_facet;
} rf_column_span;

/* Counts only the facets that have one of the `wanted` flags. */
rf_column_span rf_flagged_span_at(const rf_mesh *mesh, double x, double y, const uint8_t *flags,
                                  uint8_t wanted);

static inline rf_column_span rf_span_at(const rf_mesh *mesh, double x, double y) {
    return rf_flagged_span_at(mesh, x, y, NULL, 0);
}

#endif
