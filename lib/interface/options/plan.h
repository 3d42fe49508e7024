/* The options of a plan. */
#ifndef RF_INTERFACE_OPTIONS_PLAN_H
#define RF_INTERFACE_OPTIONS_PLAN_H

#include "interface/options/map.h"
#include "networks/plan/problem.h"
#include "networks/plan/weights.h"

/* Zero it. */
typedef struct {
    rf_plan_limits limits;
    rf_weighting weighting;
    double turn, cover, least_coverage; /* degrees, and per cent */
} rf_plan_options;

/* Completes the limits and the weighting, by which of the options were given. `power` is the name of the
 * powers' range. Fails for options that allow no change, or that are at odds. */
bool rf_settle_plan(rf_plan_options *options, const rf_map_style *style, rf_option *table, const char *power,
                    rf_error *err);

/* clang-format off */
#define RF_PLAN_NAMES "tilt electrical-tilt turn choose cover goal max-changes min-coverage traffic floor-area"
#define RF_PLAN_OPTIONS(p, power) \
    {"tilt", "LOW,HIGH", "mechanical tilts may change within these degrees down", rf_option_range, (p).limits.range[RF_DIAL_TILT], -RF_MOST_TILT, .high = RF_MOST_TILT}, \
    {"electrical-tilt", "LOW,HIGH", "and electrical tilts within these", rf_option_range, (p).limits.range[RF_DIAL_ELECTRICAL_TILT], -RF_MOST_TILT, .high = RF_MOST_TILT}, \
    {"turn", "DEGREES", "azimuths may change by so much either way", rf_option_number, &(p).turn, 0, .high = 180}, \
    {power, "LOW,HIGH", "powers may change within these dBm", rf_option_range, (p).limits.range[RF_DIAL_POWER], -100, .high = 100}, \
    {"choose", "N", "pick so many of the masts that are not fixed", rf_option_count, &(p).limits.choose, 1, .high = RF_MAX_SITES}, \
    {"cover", "PERCENT", "pick the fewest that cover so much, at --power-threshold", rf_option_number, &(p).cover, 0.01, .high = 100}, \
    {"goal", RF_GOAL_WORDS, "raise the mean of log2(1 + SINR), its fifth percentile, or the coverage (default efficiency; with --cover, coverage)", rf_option_choice, .target = &(p).limits.goal}, \
    {"max-changes", "N", "change only the N sectors that gain most, and list them in order", rf_option_count, &(p).limits.most_changes, 1, .high = RF_MAX_SITES}, \
    {"min-coverage", "PERCENT", "keep so much covered (default: that of the start, less one point; none when masts are picked)", rf_option_number, &(p).least_coverage, 0, .high = 100}, \
    {"traffic", "FILE", "weigh each receiver by this raster", rf_option_text, .target = &(p).weighting.traffic}, \
    RF_SWITCH("floor-area", "weigh each receiver by the floors of its building, and those outdoors not at all", &(p).weighting.floor_area)
/* clang-format on */

#endif
