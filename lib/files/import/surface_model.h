/* A lidar surface model: the heights of roofs, and the trees between them. */
#ifndef RF_FILES_IMPORT_SURFACE_MODEL_H
#define RF_FILES_IMPORT_SURFACE_MODEL_H

#include "files/gis/elevation.h"

/* The tops of things in the scene's own z, over the lattice's area, with NaN where the model has none. It is
 * brought to the height of the scene's ground if its datum is another. To be freed even on failure. */
bool rf_read_surface(rf_scene *scene, const rf_elevation *rasters, rf_height_lattice *surface, rf_error *err);

/* For a model that comes with no terrain: what is left of it without buildings and trees. */
void rf_strip_surface(rf_height_lattice *surface);

/* Foliage wherever the surface stands well over open ground. Returns whether the model covers all of its
 * area. */
bool rf_add_surveyed_trees(rf_scene *scene, const rf_height_lattice *surface);

#endif
