/* The options that describe the antennas. */
#ifndef RF_INTERFACE_OPTIONS_RADIO_H
#define RF_INTERFACE_OPTIONS_RADIO_H

#include "interface/options/option.h"
#include "physics/radio/calibration.h"

/* Each list has an item for each transmitter, or fewer: the last serves the rest. */
typedef struct {
    rf_texts pattern, polarisation, array, weights;
    rf_points turn, look_at, steer_to, velocity;
} rf_antenna_options;

/* Zero it. */
typedef struct {
    rf_antenna_options end[2]; /* the transmitters', and the receivers' */
    bool baseband;
    bool takes_receivers_own; /* whether several orientations or velocities go to the links instead */
    int anticlockwise;        /* whether an MSI file's horizontal angles run that way */
    const char *calibration;

    RF_VEC(rf_antenna) tx;
    RF_VEC(void *) owned;
    rf_calibration fitted;
    rf_radio radio;
} rf_radio_options;

/* All take an rf_texts, and check what they can without reading a file. */
rf_option_parser rf_option_pattern, rf_option_polarisation, rf_option_array;

/* Fails for options that do not go together. */
bool rf_radio_check(const rf_radio_options *options, rf_error *err);
/* Reads any files. The result belongs to `options`. */
rf_radio *rf_radio_of(rf_radio_options *options, double frequency, rf_error *err);
void rf_radio_options_free(rf_radio_options *options);

#define RF_END_NAMES(end)                                                                                    \
    end "-antenna " end "-polarization " end "-orientation " end "-look-at " end "-array " end "-steer " end \
        "-weights " end "-velocity"
#define RF_ANTENNA_NAMES RF_END_NAMES("tx") " " RF_END_NAMES("rx")

/* clang-format off */
#define RF_END_OPTIONS(o, end, whose) \
    {end "-antenna", "iso|dipole|hw-dipole|tr38901|FILE", whose, rf_option_pattern, .target = &(o).pattern, .repeats = true}, \
    {end "-polarization", "V|H|VH|cross|DEGREES", "their polarisation: one, two, two at 45 degrees, or a slant (default V)", \
     rf_option_polarisation, .target = &(o).polarisation, .repeats = true}, \
    {end "-orientation", "YAW,PITCH,ROLL", "degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts down", \
     rf_option_points, .target = &(o).turn, .repeats = true}, \
    {end "-look-at", "X,Y,Z", "instead, turn them toward this point", rf_option_points, .target = &(o).look_at, .repeats = true}, \
    {end "-array", "ROWSxCOLUMNS[,V,H]", "a planar array, and its spacings in wavelengths (default 1x1,0.5,0.5)", \
     rf_option_array, .target = &(o).array, .repeats = true}, \
    {end "-steer", "X,Y,Z", "phase the array toward this point", rf_option_points, .target = &(o).steer_to, .repeats = true}, \
    {end "-weights", "RE,IM,...", "instead, weigh each port; the powers are scaled to add up to 1", \
     rf_option_text_list, .target = &(o).weights, .repeats = true}, \
    {end "-velocity", "X,Y,Z", "metres a second, for Doppler shifts", rf_option_points, .target = &(o).velocity, .repeats = true}
#define RF_ANTENNA_OPTIONS(r) \
    RF_END_OPTIONS((r).end[0], "tx", "the transmitters' pattern, an MSI file, or an .npy table of dBi by zenith and azimuth (default iso); repeat any --tx option to give each its own"), \
    RF_RECEIVER_OPTIONS(r)
#define RF_RECEIVER_OPTIONS(r) \
    RF_END_OPTIONS((r).end[1], "rx", "the receivers' pattern (default iso)"), \
    RF_MSI_OPTION(&(r).anticlockwise)
#define RF_SAMPLING_NAMES "time-steps sampling-frequency subcarriers subcarrier-spacing"
#define RF_SAMPLING_OPTIONS(s) \
    {"time-steps", "N", "give the channel between all ports at N times (default 1)", rf_option_count, &(s).steps, 1, .high = 1e7}, \
    {"sampling-frequency", "HZ", "time steps a second (default 1kHz)", rf_option_frequency, &(s).rate, 1e-6, .high = 1e12}, \
    {"subcarriers", "N", "give its frequency response on N subcarriers too", rf_option_count, &(s).subcarriers, 1, .high = 1e7}, \
    {"subcarrier-spacing", "HZ", "between them (default 30kHz)", rf_option_frequency, &(s).spacing, 1e-6, .high = 1e12}
#define RF_DEFAULT_SAMPLING {.rate = 1e3, .spacing = 30e3}
#define RF_AUDIT_OPTIONS(file, widths) \
    {"audit", "FILE.csv", "fit each sector's azimuth and tilt too, and write the table of sites with them", rf_option_text, .target = (file)}, \
    RF_SWITCH("audit-widths", "with --audit, also fit the widths of beams that have no pattern's file", widths)
#define RF_PROFILE_OPTION(file) \
    {"profile", "FILE.png", "draw one link's ground, buildings, trees and Fresnel zone, with its losses", rf_option_text, .target = (file)}
#define RF_CALIBRATION_OPTION(r) \
    {"calibration", "FILE.json", "apply what pathfit has fitted", rf_option_text, .target = &(r).calibration}
/* clang-format on */

#endif
