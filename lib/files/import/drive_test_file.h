/* What was measured on each link. The rows are those that scenegen --links reads from the same table. */
#ifndef RF_FILES_IMPORT_DRIVE_TEST_FILE_H
#define RF_FILES_IMPORT_DRIVE_TEST_FILE_H

#include "files/import/source.h"

#define RF_MAX_MEASUREMENTS 2000000u
#define RF_MAX_GROUPS 10000u

typedef struct {
    double power;         /* in dB: a power, or a loss negated; NaN if the row has none */
    uint32_t group, cell; /* the latter numbers the cells that the table names */
    rf_v2 at;             /* x and y, or a latitude and a longitude; NaN if the row states none */
} rf_measurement;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_measurement) row;
    RF_VEC(char *) group;
    size_t cells;
    bool is_loss, in_degrees;
} rf_measurements;

bool rf_parse_measurements(rf_measurements *table, rf_source_file *source, char decimal, rf_error *err);
void rf_measurements_free(rf_measurements *table);

#endif
