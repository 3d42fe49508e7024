/* A raster's values at some points of a scene. */
#ifndef RF_FILES_GIS_SAMPLES_H
#define RF_FILES_GIS_SAMPLES_H

#include "scene/model/scene.h"

/* Those of its first band, with NaN outside it and in its voids. For a scene with no place on the Earth, the
 * raster is in the scene's coordinates. */
bool rf_sample_raster(const char *path, const rf_scene *scene, const rf_v3 *points, size_t count,
                      float *values, rf_error *err);

#endif
