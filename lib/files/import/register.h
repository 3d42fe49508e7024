/* The columns of a register of buildings as tags: which holds the heights and in what unit, and which
 * polygons are buildings at all. */
#ifndef RF_FILES_IMPORT_REGISTER_H
#define RF_FILES_IMPORT_REGISTER_H

#include "files/import/footprint.h"

/* One layer of one file. Set the first three, and zero the rest. */
typedef struct {
    const rf_source_file *source;
    const char *name;
    double system_unit; /* metres in a unit of its coordinate system's heights */
    rf_bytes unused;    /* a list of the columns of numbers that mean nothing here */
    char guessed[64];   /* a column that was taken for the heights by its name */
    bool has_named_column, has_marked, took_feet;
    size_t without_height, left_out;
} rf_register;

/* For each column of each feature. */
void rf_register_value(rf_register *layer, rf_building_tags *tags, const char *column, const char *value);
/* After all of those, for each polygon: decides whether it is a building. Untagged ones are only if
 * `may_be_bare`. */
void rf_register_judge(rf_register *layer, rf_building_tags *tags, bool may_be_bare);
/* Says what was guessed and left out, and frees the rest. Fails if the column that the user named is not
 * there. */
bool rf_register_close(rf_register *layer, bool ok, rf_error *err);

#endif
