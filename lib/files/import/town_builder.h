/* Builds a map's features and its elevation rasters into a scene, in the scene's frame. */
#ifndef RF_FILES_IMPORT_TOWN_BUILDER_H
#define RF_FILES_IMPORT_TOWN_BUILDER_H

#include "files/gis/elevation.h"
#include "files/import/footprint.h"

/* A scene that has no place yet gets one. Buildings stand on the rasters, or else on whatever ground the
 * scene has; with neither they get a plane. A surface model may have no files. `source` has the map, and a
 * name for messages. */
bool rf_build_town(rf_scene *scene, const rf_elevation *rasters, const rf_elevation *surface,
                   const rf_source_file *source, rf_error *err);

/* The rectangle of a placed scene's plan that holds a box. */
rf_rectangle rf_plan_of_box(const rf_scene *scene, rf_geo_box box);

#endif
