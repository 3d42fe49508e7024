/* Transmissions do not bend a path, so a search finds where it turns, and then the walls that its legs
 * cross. */
#ifndef RF_PHYSICS_PATH_PIERCE_H
#define RF_PHYSICS_PATH_PIERCE_H

#include "physics/path/kernels.h"
#include "physics/path/rules.h"
#include "scene/geom/query.h"

/* Puts in a transmission for each wall on the legs of a route that has its points, from the leg that ends at
 * point `first` on. False if there are more than `most`. */
bool rf_route_pierce(const rf_mesh *mesh, rf_route *route, rf_v3 tx, rf_v3 rx, int first, int most,
                     rf_crossings *scratch);

/* From a route's reflections and diffractions to a valid path that the rules allow, if there is one. */
bool rf_route_complete(const rf_mesh *mesh, const rf_rules *rules, rf_route *route, rf_v3 tx, rf_v3 rx,
                       rf_wedge wedge[RF_MAX_DIFFRACTIONS], rf_crossings *scratch);

#endif
