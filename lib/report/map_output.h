/* The forms in which a finished map is written. */
#ifndef RF_REPORT_MAP_OUTPUT_H
#define RF_REPORT_MAP_OUTPUT_H

#include "plot/map.h"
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

#define RF_MOST_PANELS 4
/* Returns how many it filled. The caller frees their values. */
size_t rf_map_panels(const rf_map_result *result, rf_panel panels[RF_MOST_PANELS]);

bool rf_map_write_npy(const rf_map_result *result, const char *path, rf_error *err);
bool rf_map_write_csv(const rf_map_result *result, const char *path, rf_error *err);
void rf_map_summary(const rf_map_result *result, rf_bytes *out);

/* The finite values at these shares of their sorted order. Returns how many are finite. */
size_t rf_quantiles(const float *values, size_t count, const double *share, size_t shares, double *out);

#endif
