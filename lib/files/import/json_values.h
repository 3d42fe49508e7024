/* What the readers of GeoJSON share. */
#ifndef RF_FILES_IMPORT_JSON_VALUES_H
#define RF_FILES_IMPORT_JSON_VALUES_H

#include "core/memory.h"

#include <jansson.h>

/* One value, or an array of those that follow each other. The text is decoded in place. */
json_t *rf_load_json(rf_bytes *text, const char *path, rf_error *err);

#define RF_SYSTEM_NAME 32
/* From the member "crs" of GeoJSON's first edition. Empty if that names degrees, or nothing. */
void rf_geojson_system(const json_t *root, char system[RF_SYSTEM_NAME]);

#endif
