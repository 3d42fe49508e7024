/* Which of a map's cells lie in a polygon, or along a line. */
#ifndef RF_NETWORKS_MAP_ZONES_H
#define RF_NETWORKS_MAP_ZONES_H

#include "files/import/shapes.h"
#include "networks/map/coverage.h"

/* In the scene's plan. To be freed even on failure. */
bool rf_read_zones(const char *path, const rf_scene *scene, rf_shapes *zones, rf_error *err);

/* Replaces `cells`. A polygon has those of every layer. A line has those of the first, each as often as even
 * steps along it fall there. */
void rf_cells_of_zone(const rf_coverage *map, const rf_shapes *zones, const rf_shape *zone,
                      rf_indices *cells);

#define RF_STEPS_A_CELL 4 /* along a line */

#endif
