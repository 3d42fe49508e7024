/* Elevation rasters, in any coordinate system and any number of tiles. */
#ifndef RF_FILES_GIS_ELEVATION_H
#define RF_FILES_GIS_ELEVATION_H

#include "scene/model/terrain.h"

/* What the rasters cover. Fails if they have no known place. */
bool rf_elevation_extent(const char *const *paths, size_t count, rf_geo_box *extent, rf_error *err);

/* Fills a lattice over its `area` of a scene's plan, finer than the rasters' cells. Voids, and any margin
 * that they do not reach, are filled from around them. Fails unless they cover `needed`. The caller frees
 * `height`. */
bool rf_sample_elevation(const char *const *paths, size_t count, const rf_scene *scene, rf_rectangle needed,
                         rf_height_lattice *lattice, rf_error *err);

#endif
