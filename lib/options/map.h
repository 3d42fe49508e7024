/* The options that say what a map holds. */
#ifndef RF_OPTIONS_MAP_H
#define RF_OPTIONS_MAP_H

#include "map/coverage.h"
#include "options/radio.h"

#define RF_DEFAULT_NOISE (-101.0) /* dBm */

/* Set `noise`, and zero the rest. */
typedef struct {
    double noise;
    bool coherent;
    rf_numbers power;
} rf_map_options;

rf_option_parser rf_option_power; /* rf_numbers, in dBm; repeatable */

/* The result borrows from both. A calibration to measured powers gives the default power. */
rf_coverage_options rf_coverage_of(const rf_map_options *options, const rf_radio *radio);

#define RF_NEED_FREQUENCY "coherent power noise calibration " RF_ANTENNA_NAMES

/* clang-format off */
#define RF_MAP_OPTIONS(m) \
    RF_SWITCH("coherent", "sum fields with their phases, not powers", &(m).coherent), \
    {"power", "DBM", "the transmit power, such as 30, or 1W; repeat it to give each transmitter its own (default 30)", \
     rf_option_power, .target = &(m).power, .repeats = true}, \
    {"noise", "DBM", "for SINR (default -101, the thermal noise of 20 MHz)", rf_option_number, &(m).noise, -300, \
     .high = 100}
/* clang-format on */

#endif
