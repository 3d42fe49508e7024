/* Layers of values on a scene's grid, as a GeoTIFF. */
#ifndef RF_FILES_GIS_GEOTIFF_H
#define RF_FILES_GIS_GEOTIFF_H

#include "scene/model/scene.h"

typedef struct {
    const char *name;
    const float *value; /* row by row from the south; NaN is no data */
} rf_raster_band;

/* Fails, and says what to install, if there is no GDAL. */
bool rf_can_write_geotiff(const char *path, rf_error *err);
/* Fails unless PROJ knows it. */
bool rf_check_system(const char *system, rf_error *err);
/* With no `system`, the cells are the grid's own. In another, each pixel has the value of the cell under its
 * middle. A scene with no place gives a raster with no coordinate system. */
bool rf_write_geotiff(const char *path, const rf_scene *scene, const rf_grid *grid, const char *system,
                      const rf_raster_band *bands, size_t count, rf_error *err);

#endif
