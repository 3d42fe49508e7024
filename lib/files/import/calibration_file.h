/* Calibrations as JSON. See formats/calibration.md. */
#ifndef RF_FILES_IMPORT_CALIBRATION_FILE_H
#define RF_FILES_IMPORT_CALIBRATION_FILE_H

#include "physics/radio/calibration.h"

#define RF_CALIBRATION_VERSION 2
#define RF_MAX_CALIBRATION_BYTES (16u << 20)

/* The calibration starts zeroed, and is to be freed even on failure. */
bool rf_read_calibration(const char *path, rf_calibration *calibration, rf_error *err);
bool rf_parse_calibration(rf_bytes *text, const char *name, rf_calibration *calibration, rf_error *err);

/* With each group's offset, for the record. */
bool rf_write_calibration(const rf_calibration *calibration, char *const *group, const double *offset,
                          size_t groups, const char *path, rf_error *err);

#endif
