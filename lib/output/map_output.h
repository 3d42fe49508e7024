/* The forms in which a finished map is written. */
#ifndef RF_OUTPUT_MAP_OUTPUT_H
#define RF_OUTPUT_MAP_OUTPUT_H

#include "report/covmap.h"

typedef struct {
    const rf_covmap_request *request;
    rf_coverage map;
    double *truth; /* a gain for each cell, or NULL */
} rf_map_result;

/* The paper's residuals: (truth - map) / truth, and 10 log10(truth / map). NaN where the truth is 0. */
double rf_map_residual(const rf_map_result *result, size_t cell, bool decibels);
/* Of the residual in dB, over the cells where both have signal. */
double rf_map_rmse(const rf_map_result *result, size_t *compared, size_t *missed);

bool rf_map_write_npy(const rf_map_result *result, const char *path, rf_error *err);
bool rf_map_write_csv(const rf_map_result *result, const char *path, rf_error *err);
void rf_map_summary(const rf_map_result *result, rf_bytes *out);

#endif
