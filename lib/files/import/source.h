/* What every reader of a scene's files is given. */
#ifndef RF_FILES_IMPORT_SOURCE_H
#define RF_FILES_IMPORT_SOURCE_H

#include "scene/model/scene.h"

#define RF_DEFAULT_HEIGHT 10.0             /* of a building with no tags, in metres */
#define RF_MAX_CITYJSON_BYTES (512u << 20) /* its tree takes about twenty times as much */

/* All zero means the defaults. */
typedef struct {
    bool y_up, z_up; /* z_up only silences the warning */
    bool crop;
    bool placed; /* whether `origin` is given */
    bool boxed;  /* whether `box` is given */
    bool has_building_place;
    bool has_sea_level;
    double scale; /* metres in one unit of the file */
    rf_rectangle crop_to;
    const char *const *material_rule; /* see rf_material_map */
    size_t material_rules;
    double default_height;
    rf_place origin;
    const char *const *role_rule; /* NAME=ROLE */
    size_t role_rules;
    rf_geo_box box;
    double terrain_error;             /* metres; 0 for the default */
    double terrain_unit, height_unit; /* metres in one of a raster's heights, and of a register's */
    const char *height_column;
    const char *surface;           /* a raster of the tops of things, or NULL */
    const char *const *layer_rule; /* NAME=WHAT, for floor plans */
    size_t layer_rules;
    uint64_t storeys; /* of a floor plan; 0 for one */
    double storey_height;
    rf_v3 building_place; /* x, y, and degrees anticlockwise */
    double sea_level;
    double margin;       /* metres beyond the area that are loaded too */
    double sites_within; /* metres from the box */
} rf_load_options;

/* A file being read. Parsers may change its bytes, which end in a NUL. */
typedef struct {
    const char *path;
    rf_bytes bytes;
    const rf_load_options *options;
    struct rf_town_features *map; /* a map leaves its features here, to be built with those of the others */
} rf_source_file;

/* Each adds the file's geometry to the scene. Messages start with the path. */
typedef bool rf_parser(rf_scene *scene, rf_source_file *source, rf_error *err);
rf_parser rf_parse_ply, rf_parse_obj, rf_parse_mitsuba, rf_parse_osm, rf_parse_geojson, rf_parse_cityjson;
/* These open the file themselves, and need no bytes. */
rf_parser rf_read_osm_pbf, rf_read_large_osm, rf_read_gis_vectors;

/* The name that faces get when their file gives them no material. */
#define RF_NO_MATERIAL "default"

/* An ITU material, or if that is NULL one whose name says what a surface is, so that --material can change
 * all walls or all roofs. */
uint32_t rf_role_material(rf_scene *scene, const char *itu, const char *role);

#endif
