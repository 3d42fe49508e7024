/* The files that a map is written to, told apart by their suffixes. */
#ifndef RF_INTERFACE_OUTPUT_MAP_FORMATS_H
#define RF_INTERFACE_OUTPUT_MAP_FORMATS_H

#include "interface/output/map_result.h"

#define RF_MAP_SUFFIXES ".png .npy .csv .tif .tiff .kmz .html"

/* Finds out before long work whether a map of this scene could be written there. `grid` is the map's. */
bool rf_map_check_format(const char *path, const rf_scene *scene, const rf_grid *grid, rf_error *err);
/* "-" is CSV on standard output. */
bool rf_map_write(const rf_map_result *result, const char *path, rf_error *err);

/* One for each format, each in a file of its own. */
typedef bool rf_map_writer(const rf_map_result *result, const char *path, rf_error *err);
rf_map_writer rf_map_write_png, rf_map_write_npy, rf_map_write_csv, rf_map_write_geotiff, rf_map_write_kmz,
    rf_map_write_html;

#endif
