/* A finished map, and how the user wants it shown. */
#ifndef RF_INTERFACE_OUTPUT_MAP_RESULT_H
#define RF_INTERFACE_OUTPUT_MAP_RESULT_H

#include "networks/map/quantity.h"

typedef struct {
    bool has_show, has_range;
    rf_quantity show;
    double range[2];            /* of the first panel's colours */
    rf_numbers power_threshold; /* dBm; empty for the usual ones */
    rf_numbers sinr_threshold;  /* dB; likewise */
    rf_numbers classes;         /* the edges between those of the first panel; empty for a ramp */
    const char *system;         /* of a GeoTIFF; NULL for the scene's */
    const char *zones, *zone_table, *floor_table; /* files; each may be NULL */
} rf_map_style;

/* Everything is borrowed. */
typedef struct {
    const rf_map_style *style;
    const rf_coverage *map;
    const double *truth; /* a gain for each cell, or NULL */
    /* The quantity that is shown, as rf_map_level gives it for another map; or NULL. A server has its number
     * in this map, or one past the last if it is gone. */
    const float *before;
    const rf_coverage *earlier; /* that map, for its transmitters; may be NULL */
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

/* The user's thresholds or the usual ones, in turn; NaN past the last. */
double rf_power_threshold(const rf_map_style *style, size_t number);
double rf_sinr_threshold(const rf_map_style *style, size_t number);

/* Whether a planner's quantity, from RSRP on, goes into tables and files beside the one that is shown. */
bool rf_map_lists(const rf_map_result *result, rf_quantity quantity);
/* Fails, and says what it needs, unless such a map has the quantity. */
bool rf_expect_quantity(const rf_coverage_options *options, rf_quantity quantity, rf_error *err);
/* The heading of a transmitter's own power. The caller frees it. */
char *rf_server_column(const rf_coverage *map, size_t server);
/* Such as "floor 2" or "30 m". The caller frees it. */
char *rf_layer_name(const rf_grid *grid, size_t layer);

#endif
