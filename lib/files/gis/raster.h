/* One raster that GDAL has open: where its cells lie, and what they hold. For use within rf_with_gdal. */
#ifndef RF_FILES_GIS_RASTER_H
#define RF_FILES_GIS_RASTER_H

#include "files/gis/gdal.h"
#include "scene/model/scene.h"

typedef struct {
    const char *path;
    void *dataset, *band, *to_degrees, *from_degrees;
    int size[2];
    double to_system[6], to_cell[6];
    double height_unit;   /* metres */
    bool has_own_plan;    /* whether its cells have coordinates, if only in no known system */
    bool unit_is_guessed; /* from that of the plan */
} rf_raster;

/* To be closed even on failure. One that names no system is in degrees if it fits those, and otherwise in
 * `scene_system`, which may be NULL. */
bool rf_raster_open(const rf_gdal *gdal, const char *path, const char *scene_system, rf_raster *raster,
                    rf_error *err);
void rf_raster_close(const rf_gdal *gdal, rf_raster *raster);

/* Fails for a picture, or for classes of land. */
bool rf_raster_expect_heights(const rf_gdal *gdal, const rf_raster *raster, rf_error *err);

/* The largest box in degrees that lies within it. */
rf_geo_box rf_raster_extent(const rf_gdal *gdal, const rf_raster *raster);
/* Metres along a cell. */
double rf_raster_step(const rf_gdal *gdal, const rf_raster *raster);
/* From longitudes and latitudes to columns and rows, in place. */
void rf_raster_cells_at(const rf_gdal *gdal, const rf_raster *raster, size_t count, double *x, double *y);

/* A part of a raster, in its own unit, with NaN in its voids. A very large one is thinned to `size`. */
typedef struct {
    int first[2], span[2], size[2];
    float *value; /* NULL if the raster has none of the cells. The caller frees it. */
} rf_raster_window;

bool rf_raster_read(const rf_gdal *gdal, const rf_raster *raster, rf_box cells, rf_raster_window *window,
                    rf_error *err);

#endif
