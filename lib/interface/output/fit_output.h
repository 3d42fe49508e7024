/* A finished fit, and its forms as text. */
#ifndef RF_INTERFACE_OUTPUT_FIT_OUTPUT_H
#define RF_INTERFACE_OUTPUT_FIT_OUTPUT_H

#include "files/import/drive_test_file.h"
#include "networks/fit/audit.h"
#include "networks/fit/trial.h"

typedef struct {
    rf_measurements table;
    rf_drive_test drive_test;
    rf_trial trial;
    rf_audit audit; /* empty if none was asked for */
    size_t indoors; /* samples whose receiver is, under a mast outdoors */
    rf_calibration calibration;
    rf_environment environment;
} rf_fit_result;

/* Predicted less measured, in dB, over the rows that have signal. */
typedef struct {
    double count, mean, deviation;
} rf_fit_error;

rf_fit_error rf_held_out_error(const rf_fit_result *result, int prediction);
void rf_fit_summary(const rf_fit_result *result, rf_bytes *out);
void rf_fit_rows(const rf_fit_result *result, rf_bytes *out);

#endif
