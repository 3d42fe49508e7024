/* The options that say what a map holds. */
#ifndef RF_INTERFACE_OPTIONS_MAP_H
#define RF_INTERFACE_OPTIONS_MAP_H

#include "interface/options/radio.h"
#include "interface/output/map_result.h"

/* Start it as RF_DEFAULT_MAP_OPTIONS. */
typedef struct {
    double noise, load, sigma;
    bool coherent, per_transmitter;
    int technology; /* among the option's words; -1 for none */
    rf_air_interface air;
    rf_numbers power;
    rf_map_style style;
} rf_map_options;

#define RF_DEFAULT_MAP_OPTIONS                                                                               \
    {                                                                                                        \
        .noise = NAN, .load = NAN, .technology = -1, .air = {.noise_figure = NAN, .uplink_power = NAN }      \
    }

rf_option_parser rf_option_power; /* rf_numbers, in dBm; repeatable */

/* The result borrows from both.   */
rf_coverage_options rf_coverage_of(const rf_map_options *options, const rf_radio *radio);

/* Completes the style, by which of the options were given. Fails for a range of no width. */
bool rf_settle_style(rf_map_options *options, rf_option *table, rf_error *err);
/* Fails for options that lack their technology. */
bool rf_check_network_options(const rf_map_options *options, rf_option *table, rf_error *err);
void rf_map_options_free(rf_map_options *options);

#define RF_NEED_FREQUENCY                                                                                    \
    "coherent power noise technology sigma per-transmitter calibration power-threshold "                     \
    "sinr-threshold " RF_ANTENNA_NAMES

/* clang-format off */
#define RF_MAP_OPTIONS(m) \
    RF_SWITCH("coherent", "sum fields with their phases, not powers", &(m).coherent), \
    {"power", "DBM", "the transmit power, such as 30, or 1W; repeat it to give each transmitter its own (default 30)", \
     rf_option_power, .target = &(m).power, .repeats = true}, \
    RF_SWITCH("per-transmitter", "also give each transmitter's own power in every cell", &(m).per_transmitter), \
    RF_NETWORK_OPTIONS(m)
#define RF_NETWORK_NAMES "noise load technology bandwidth noise-figure uplink-power sigma"
#define RF_NETWORK_OPTIONS(m) \
    {"noise", "DBM", "for SINR (default: that of --technology, or else -101, the thermal noise of 20 MHz)", rf_option_number, &(m).noise, -300, \
     .high = 100}, \
    {"load", "SHARE", "of its resources that each interferer uses, from 0 to 1 (default: that of its site, or 1)", rf_option_number, &(m).load, 0, .high = 1}, \
    {"technology", "lte|nr|wifi", "set the resource blocks and the noise, and give RSRP, RSRQ and throughput", rf_option_choice, .target = &(m).technology}, \
    {"bandwidth", "HZ", "of its channel (default 20MHz, or 100MHz for NR over 2.4 GHz)", rf_option_frequency, &(m).air.bandwidth, 1e3, .high = 1e10}, \
    {"noise-figure", "DB", "of its phones (default 9, or 10 for Wi-Fi)", rf_option_number, &(m).air.noise_figure, 0, .high = 50}, \
    {"uplink-power", "DBM", "of its phones (default 23, or 15 for Wi-Fi)", rf_option_number, &(m).air.uplink_power, -50, .high = 80}, \
    {"sigma", "DB", "the error's standard deviation, for the probability (default: the calibration's, or else 8)", rf_option_number, &(m).sigma, 0.01, .high = 100}
#define RF_SPACING_OPTION(m) \
    {"subcarrier-spacing", "HZ", "of NR (default 15kHz, 30kHz over 2.4 GHz, and 120kHz over 24 GHz)", rf_option_frequency, &(m).air.spacing, 1e3, .high = 1e7}
#define RF_STYLE_NAMES "show range classes crs power-threshold sinr-threshold"
#define RF_TABLE_NAMES "zones zone-summary floor-summary"
#define RF_TABLE_OPTIONS(m) \
    {"zones", "FILE", "give statistics in each polygon and along each line of this GeoJSON or GIS file", rf_option_text, .target = &(m).style.zones}, \
    {"zone-summary", "FILE.csv", "write those as a table", rf_option_text, .target = &(m).style.zone_table}, \
    {"floor-summary", "FILE.csv", "write such a table with a row for each building and layer", rf_option_text, .target = &(m).style.floor_table}
#define RF_STYLE_OPTIONS(m) \
    {"show", RF_QUANTITY_WORDS, "what a picture, an .npy or a GeoTIFF's first band holds (default gain, or power with --power)", \
     rf_option_choice, .target = &(m).style.show}, \
    {"range", "LOW,HIGH", "of the colour bar (default: fitted)", rf_option_range, (m).style.range, -1e6, .high = 1e6}, \
    {"classes", "EDGE,...", "colour a picture by the classes between these values, such as --classes=-110,-100,-90", \
     rf_option_number_list, &(m).style.classes, -1e6, 1e6, .repeats = true}, \
    {"crs", "SYSTEM", "the coordinate system of a GeoTIFF, such as EPSG:25832 (default: the scene's)", rf_option_text, .target = &(m).style.system}, \
    {"power-threshold", "DBM", "the summary gives the share of the area over this power; repeatable (default -100,-85,-70)", \
     rf_option_number_list, &(m).style.power_threshold, -300, 200, .repeats = true}, \
    {"sinr-threshold", "DB", "and over this SINR; repeatable (default 0,10,20)", \
     rf_option_number_list, &(m).style.sinr_threshold, -200, 200, .repeats = true}
/* clang-format on */

#endif
