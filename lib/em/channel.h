/* From valid paths to a channel, in Sionna's conventions. See pathcir(1) for the formulas. */
#ifndef RF_EM_CHANNEL_H
#define RF_EM_CHANNEL_H

#include "em/antenna.h"
#include "stream/batch.h"

#include <complex.h>

#define RF_LIGHT_SPEED 299792458.0

/* Transmitter number n has tx[n], or the last one if there are fewer. */
typedef struct {
    double frequency; /* Hz */
    const rf_antenna *tx;
    size_t transmitters;
    rf_antenna rx;
    bool baseband; /* whether a tap's gain has the carrier's phase */
    _Atomic bool warned;
} rf_radio;

/* A scene's materials at the radio's frequency. */
typedef struct {
    double complex permittivity;
    double thickness; /* in radians of free-space phase */
} rf_slab;

/* One for each material; the caller frees them. Warns, once, of any outside its stated range. */
rf_slab *rf_slabs_of(rf_radio *radio, const rf_scene *scene, rf_error *err);

/* The complex gain of a path of the batch's link `link`, without exp(-j 2 pi f delay). */
double complex rf_path_gain(const rf_radio *radio, const rf_slab *slabs, const rf_batch *batch, size_t link,
                            rf_path path);

typedef struct {
    double complex gain;
    double length, delay; /* metres, seconds */
    double angle[4];      /* radians: zenith and azimuth of departure, then of arrival */
} rf_tap;

rf_tap rf_tap_of(const rf_radio *radio, const rf_slab *slabs, const rf_batch *batch, size_t link,
                 rf_path path);

/* From the powers of a link's taps. Each is NaN or infinite where it has no value. */
typedef struct {
    double path_loss;    /* dB */
    double delay_spread; /* RMS, in seconds */
    double k_factor;     /* dB: the strongest tap over the rest */
} rf_channel;

rf_channel rf_channel_of(const rf_tap *taps, size_t count);

static inline double complex rf_carrier(double frequency, double length) {
    return cexp(-2 * RF_PI * I * (length * frequency / RF_LIGHT_SPEED));
}

static inline double rf_power_of(double complex gain) {
    return creal(gain) * creal(gain) + cimag(gain) * cimag(gain);
}

static inline double rf_decibels(double power) {
    return 10 * log10(power);
}

/* Fails for a scene that `canon --apply` has moved, where lengths are not metres and z is not up. */
bool rf_expect_metres(const rf_scene *scene, rf_error *err);

#endif
