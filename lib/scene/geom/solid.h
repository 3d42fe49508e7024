/* Convex solids: closed sets of facets, whose inner sides no ray from outside can reach. */
#ifndef RF_SCENE_GEOM_SOLID_H
#define RF_SCENE_GEOM_SOLID_H

#include "scene/geom/surface.h"

/* Sets `solid` and `outward` of their surfaces. `ring` is the topology's. Only small meshes are examined. */
void rf_find_solids(rf_surfaces *surfaces, const rf_mesh *mesh, const uint32_t *ring);

/* For each surface, the sign of the only side that rays from a point can meet, or 0 for both. */
void rf_open_sides(const rf_surfaces *surfaces, rf_v3 point, double *side);

#endif
