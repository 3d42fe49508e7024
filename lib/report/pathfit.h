/* What pathfit does. */
#ifndef RF_REPORT_PATHFIT_H
#define RF_REPORT_PATHFIT_H

#include "fit/trial.h"
#include "import/survey_file.h"
#include "stage/io.h"

typedef struct {
    rf_radio *radio;
    const char *table;
    char decimal;
    const char *const *output; /* .json, .png or .csv */
    size_t outputs;
} rf_pathfit_request;

/* Prints its report on standard output. */
bool rf_pathfit(const rf_io *io, const rf_pathfit_request *request, rf_error *err);

/* What its writers have to go on. */
typedef struct {
    rf_measurements table;
    rf_survey survey;
    rf_trial trial;
    rf_calibration calibration;
    rf_medium medium;
} rf_fit_result;

void rf_fit_summary(const rf_fit_result *result, rf_bytes *out);
void rf_fit_rows(const rf_fit_result *result, rf_bytes *out);

#endif
