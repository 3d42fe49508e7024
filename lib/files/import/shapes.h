/* Lines and polygons from GeoJSON, DXF or any of GDAL's vector formats: zones, roads, and floor plans. */
#ifndef RF_FILES_IMPORT_SHAPES_H
#define RF_FILES_IMPORT_SHAPES_H

#include "scene/model/scene.h"

typedef struct {
    size_t first, count; /* among the file's points. A closed one ends with its first */
} rf_polyline;

typedef struct {
    char *name, *layer;
    double weight; /* from a column such as weight, traffic or population; NaN if it has none */
    bool is_area;
    size_t first_line, lines; /* of an area, its rings */
} rf_shape;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_shape) shape;
    RF_VEC(rf_polyline) line;
    RF_VEC(rf_v2) point;
    bool in_degrees;   /* longitude first; otherwise in the file's own unit */
    bool is_stated;    /* whether the file names its coordinate system */
    bool names_layers; /* whether any shape names its own */
    double unit;       /* metres, as a drawing states it; or 0 */
} rf_shapes;

/* To be freed even on failure. */
bool rf_read_shapes(const char *path, rf_shapes *shapes, rf_error *err);
/* The text of GeoJSON, which is decoded in place. */
bool rf_parse_shapes(rf_bytes *text, const char *path, rf_shapes *shapes, rf_error *err);
/* Moves them into a scene's plan. Those that name no system and are no degrees near it are there already. */
bool rf_shapes_into_scene(rf_shapes *shapes, const rf_scene *scene, const char *path, rf_error *err);
void rf_shapes_free(rf_shapes *shapes);

#endif
