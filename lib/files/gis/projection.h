/* Places a scene whose coordinates are those of a map projection. */
#ifndef RF_FILES_GIS_PROJECTION_H
#define RF_FILES_GIS_PROJECTION_H

#include "scene/model/scene.h"

/* scene->projection.system names the coordinate system. This sets the origin and the projection's terms, and
 * unless the user `scales` the scene, turns its coordinates into metres. On failure the scene has no place.
 */
bool rf_scene_georeference(rf_scene *scene, bool scales, rf_error *err);

/* Places that hold the y and x of a named system become degrees. *height_unit gets the metres in that
 * system's unit. */
bool rf_places_from_system(const char *system, rf_place *place, size_t count, double *height_unit,
                           rf_error *err);

/* Multiplies the scene's coordinates in plan, as its projection has them. */
void rf_projection_scale(rf_projection *projection, double factor);

#endif
