/* The floors of buildings. A shell's come from its levels, or else are 3 m apart. Those of a building with
 * rooms are the level surfaces that have room to stand over them. */
#ifndef RF_SCENE_MODEL_FLOORS_H
#define RF_SCENE_MODEL_FLOORS_H

#include "scene/model/roles.h"

#define RF_HEADROOM 2.0 /* metres, over a floor */

/* Of the shell that has this facet, about a point in it. */
rf_storeys rf_storeys_of(rf_scene *scene, uint32_t facet, rf_v3 point);

/* Replaces `floors` by the z of those over a point of the plan, from the lowest up. A shell's floor that is
 * under the ground or the building there is NaN. Returns whether they are a shell's. */
bool rf_floors_at(rf_scene *scene, double x, double y, rf_numbers *floors);

/* The z of the floor in each cell of a grid, for each storey in turn; NaN where there is none. A building's
 * cells agree on their storeys, whatever stairs and furniture there are. It sets the grid's layers. The
 * caller frees the result, which is NULL if no cell is in a building or they would be too many. */
double *rf_find_floors(rf_scene *scene, rf_grid *grid, rf_error *err);

#endif
