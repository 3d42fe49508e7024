/* A finished map, and how the user wants it shown. */
#ifndef RF_INTERFACE_OUTPUT_MAP_RESULT_H
#define RF_INTERFACE_OUTPUT_MAP_RESULT_H

#include "networks/map/coverage.h"

typedef struct {
    bool has_show, has_range;
    rf_quantity show;
    double range[2];            /* of the first panel's colours */
    rf_numbers power_threshold; /* dBm; empty for the usual ones */
    rf_numbers sinr_threshold;  /* dB; likewise */
} rf_map_style;

/* Everything is borrowed. */
typedef struct {
    const rf_map_style *style;
    const rf_coverage *map;
    const double *truth; /* a gain for each cell, or NULL */
    /* The quantity that is shown, as rf_map_level gives it for another map; or NULL. A server has its number
     * in this map, or one past the last if it is gone. */
    const float *before;
} rf_map_result;

/* What a picture or a raster shows first: the power, if the sites state theirs and nothing else is asked. */
rf_quantity rf_map_shown(const rf_map_result *result);
/* As rf_coverage_value, but the gain is in dB, and every quantity is NaN where there is no signal. */
float rf_map_level(const rf_coverage *map, size_t cell, rf_quantity quantity);
/* The paper's residuals: (truth - map) / truth, and 10 log10(truth / map). NaN where the truth is 0. */
double rf_map_residual(const rf_map_result *result, size_t cell, bool decibels);
/* Of the residual in dB, over the cells where both have signal. */
double rf_map_rmse(const rf_map_result *result, size_t *compared, size_t *missed);

static inline bool rf_is_category(rf_quantity quantity) {
    return quantity == RF_SHOW_SERVER || quantity == RF_SHOW_KIND;
}

/* Of the quantity that is shown: this map's less the one before, or for a category 1 if they differ. NaN
 * unless both have signal. */
float rf_map_change(const rf_map_result *result, size_t cell);
/* Its name as a column or a band, such as sinr_db. */
const char *rf_quantity_column(rf_quantity quantity);

#endif
