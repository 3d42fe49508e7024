/* The options that say what a map holds. */
#ifndef RF_INTERFACE_OPTIONS_MAP_H
#define RF_INTERFACE_OPTIONS_MAP_H

#include "interface/options/radio.h"
#include "interface/output/map_result.h"

#define RF_DEFAULT_NOISE (-101.0) /* dBm */

/* Set `noise`, and zero the rest. */
typedef struct {
    double noise;
    bool coherent;
    rf_numbers power;
    rf_map_style style;
} rf_map_options;

rf_option_parser rf_option_power; /* rf_numbers, in dBm; repeatable */

/* The result borrows from both.   */
rf_coverage_options rf_coverage_of(const rf_map_options *options, const rf_radio *radio);

/* Completes the style, by which of the options were given. Fails for a range of no width. */
bool rf_settle_style(rf_map_options *options, rf_option *table, rf_error *err);
void rf_map_options_free(rf_map_options *options);

#define RF_NEED_FREQUENCY "coherent power noise calibration power-threshold sinr-threshold " RF_ANTENNA_NAMES

/* clang-format off */
#define RF_MAP_OPTIONS(m) \
    RF_SWITCH("coherent", "sum fields with their phases, not powers", &(m).coherent), \
    {"power", "DBM", "the transmit power, such as 30, or 1W; repeat it to give each transmitter its own (default 30)", \
     rf_option_power, .target = &(m).power, .repeats = true}, \
    {"noise", "DBM", "for SINR (default -101, the thermal noise of 20 MHz)", rf_option_number, &(m).noise, -300, \
     .high = 100}
#define RF_STYLE_NAMES "show range power-threshold sinr-threshold"
#define RF_STYLE_OPTIONS(m) \
    {"show", "gain|power|server|sinr|paths|kind|delay-spread", "what a picture, an .npy or a GeoTIFF's first band holds (default gain, or power with --power)", \
     rf_option_choice, .target = &(m).style.show}, \
    {"range", "LOW,HIGH", "of the colour bar (default: fitted)", rf_option_range, (m).style.range, -1e6, .high = 1e6}, \
    {"power-threshold", "DBM", "the summary gives the share of the area over this power; repeatable (default -100,-85,-70)", \
     rf_option_number_list, &(m).style.power_threshold, -300, 200, .repeats = true}, \
    {"sinr-threshold", "DB", "and over this SINR; repeatable (default 0,10,20)", \
     rf_option_number_list, &(m).style.sinr_threshold, -200, 200, .repeats = true}
/* clang-format on */

#endif
