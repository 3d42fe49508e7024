/* A finished fit, and its forms as text. */
#ifndef RF_INTERFACE_OUTPUT_FIT_OUTPUT_H
#define RF_INTERFACE_OUTPUT_FIT_OUTPUT_H

#include "files/import/drive_test_file.h"
#include "networks/fit/trial.h"

typedef struct {
    rf_measurements table;
    rf_drive_test drive_test;
    rf_trial trial;
    rf_calibration calibration;
    rf_environment environment;
} rf_fit_result;

void rf_fit_summary(const rf_fit_result *result, rf_bytes *out);
void rf_fit_rows(const rf_fit_result *result, rf_bytes *out);

#endif
