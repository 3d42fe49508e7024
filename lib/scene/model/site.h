/* A transmitter's record, as a table of sites gives it. Transmitter number n has record n. */
#ifndef RF_SCENE_MODEL_SITE_H
#define RF_SCENE_MODEL_SITE_H

#include "scene/geom/vec.h"

#include <stdbool.h>

#define RF_MAX_SITES 20000u
#define RF_CUT_ANGLES 360

typedef enum {
    RF_ISOTROPIC,
    RF_SHORT_DIPOLE,
    RF_HALF_WAVE_DIPOLE,
    RF_TR38901,
    RF_MEASURED,
    RF_GAIN_TABLE
} rf_pattern;
#define RF_PATTERN_WORDS "iso|dipole|hw-dipole|tr38901"

/* Two cuts of a pattern, in dB under its peak, at whole degrees: clockwise from the boresight seen from
 * above, and downwards from the horizon in front. */
typedef struct {
    double gain; /* dBi */
    double horizontal[RF_CUT_ANGLES], vertical[RF_CUT_ANGLES];
    double azimuth, tilt; /* of the beam's peak, where the cuts meet; see rf_cuts_find_peak */
} rf_cuts;

/* A pattern over the whole sphere. Its rows are even steps from straight up to straight down. Its columns are
 * even steps round, anticlockwise from the boresight. No site has one. */
typedef struct {
    size_t zeniths, azimuths;
    double peak; /* dBi */
    double dbi[];
} rf_gain_table;

void rf_cuts_find_peak(rf_cuts *cuts);

/* For a file whose horizontal angles run anticlockwise. */
void rf_cuts_reverse(rf_cuts *cuts);

typedef struct {
    char *name;
    rf_v3 at;
    rf_v3 turn;       /* yaw, pitch and roll in degrees, in the scene's frame */
    double power;     /* dBm; NaN if the table does not say */
    double frequency; /* Hz; 0 likewise */
    rf_pattern pattern;
    uint32_t cuts; /* for RF_MEASURED, among the scene's */
} rf_site;

#endif
