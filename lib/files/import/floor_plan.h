/* A building from the lines of its floor plan: thin walls, doors and windows between floors. */
#ifndef RF_FILES_IMPORT_FLOOR_PLAN_H
#define RF_FILES_IMPORT_FLOOR_PLAN_H

#include "files/import/source.h"

/* Splits NAME=WHAT, where WHAT is as for --material. */
bool rf_check_layer_rule(const char *rule, rf_error *err);
/* Whether a small GeoJSON file has lines alone, and a layer whose name says that they are walls. */
bool rf_looks_like_plan(const char *path);
/* One in degrees leaves the scene placed. */
bool rf_read_floor_plan(rf_scene *scene, const char *path, const rf_load_options *options, rf_error *err);

#endif
