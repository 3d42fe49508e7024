/* Elevation rasters, in any coordinate system and any number of tiles. */
#ifndef RF_FILES_GIS_ELEVATION_H
#define RF_FILES_GIS_ELEVATION_H

#include "scene/model/terrain.h"

/* Everything is borrowed. */
typedef struct {
    const char *const *path;
    size_t count;
    double unit; /* metres in one of their heights; 0 to go by the files */

} rf_elevation;

/* What the rasters cover. Fails if they have no known place. */
bool rf_elevation_extent(const rf_elevation *rasters, rf_geo_box *extent, rf_error *err);

/* Fills a lattice over its `area` of a scene's plan, finer than the rasters' cells where it can be. Voids,
 * and what the rasters do not reach, are NaN. Unless `needed` is NULL, it fails if they do not cover that.
 * The caller frees `height`. */
bool rf_sample_elevation(const rf_elevation *rasters, const rf_scene *scene, const rf_rectangle *needed,
                         rf_height_lattice *lattice, rf_error *err);

#endif
