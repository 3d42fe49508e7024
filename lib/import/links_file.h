/* Links, and what was measured on them, from a table. Both are read from the same rows. */
#ifndef RF_IMPORT_LINKS_FILE_H
#define RF_IMPORT_LINKS_FILE_H

#include "import/load.h"

typedef struct {
    rf_v3 tx, rx;
} rf_link;

typedef RF_VEC(rf_link) rf_links;

/* What a table of receivers alone leaves out. */
typedef struct {
    const rf_v3 *tx;      /* NULL if the table must have it */
    const double *height; /* of the receivers; likewise */
} rf_link_defaults;

/* Appends the file's links. `decimal` is '.', ',' or 0 to go by the file. The scene gives meaning to
 * columns of latitude and longitude. */
bool rf_parse_links(rf_links *links, rf_source *source, char decimal, const rf_scene *scene,
                    rf_link_defaults defaults, rf_error *err);

#define RF_MAX_MEASUREMENTS 2000000u
#define RF_MAX_GROUPS 10000u

typedef struct {
    double power; /* in dB: a power, or a loss negated; NaN if the row has none */
    uint32_t group;
} rf_measurement;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_measurement) row;
    RF_VEC(char *) group;
    bool is_loss;
} rf_measurements;

bool rf_parse_measurements(rf_measurements *table, rf_source *source, char decimal, rf_error *err);
void rf_measurements_free(rf_measurements *table);

/* Replaces a latitude, longitude and height by x, y and z. */
bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err);

#endif
