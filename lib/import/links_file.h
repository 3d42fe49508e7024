/* Links from a table, as spreadsheets save it. */
#ifndef RF_IMPORT_LINKS_FILE_H
#define RF_IMPORT_LINKS_FILE_H

#include "import/load.h"

typedef struct {
    rf_v3 tx, rx;
} rf_link;

typedef RF_VEC(rf_link) rf_links;

/* Appends the file's links. `decimal` is '.', ',' or 0 to go by the file. The scene gives meaning to
 * columns of latitude and longitude. */
bool rf_parse_links(rf_links *links, rf_source *source, char decimal, const rf_scene *scene, rf_error *err);

/* Replaces a latitude, longitude and height by x, y and z. */
bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err);

#endif
