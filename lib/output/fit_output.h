/* A finished fit, and its forms as text. */
#ifndef RF_OUTPUT_FIT_OUTPUT_H
#define RF_OUTPUT_FIT_OUTPUT_H

#include "fit/trial.h"
#include "import/survey_file.h"

typedef struct {
    rf_measurements table;
    rf_survey survey;
    rf_trial trial;
    rf_calibration calibration;
    rf_environment environment;
} rf_fit_result;

void rf_fit_summary(const rf_fit_result *result, rf_bytes *out);
void rf_fit_rows(const rf_fit_result *result, rf_bytes *out);

#endif
