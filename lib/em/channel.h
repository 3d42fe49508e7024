/* From the transfers of a link's paths to a channel between two antennas, in Sionna's conventions. See
 * pathcir(1). */
#ifndef RF_EM_CHANNEL_H
#define RF_EM_CHANNEL_H

#include "em/antenna.h"
#include "em/field.h"

struct rf_calibration;

/* Transmitter number n has tx[n], or the last one if there are fewer. */
typedef struct {
    double frequency; /* Hz; 0 for that of the search */
    const rf_antenna *tx;
    size_t transmitters;
    rf_antenna rx;
    bool baseband;                      /* whether a tap's gain has the carrier's phase */
    struct rf_calibration *calibration; /* may be NULL */
    _Atomic bool warned;
} rf_radio;

static inline bool rf_radio_moves(const rf_radio *radio) {
    double speeds = rf_norm1(radio->rx.velocity);
    for (size_t i = 0; i < radio->transmitters; i++) speeds += rf_norm1(radio->tx[i].velocity);
    return speeds > 0;
}

/* One link's antennas, as they stand. */
typedef struct {
    rf_antenna tx, rx;
    rf_v3 tx_at, rx_at;
    double frequency;
} rf_ends;

static inline rf_ends rf_ends_of(const rf_radio *radio, double frequency, uint64_t transmitter, rf_v3 tx,
                                 rf_v3 rx) {
    return (rf_ends){rf_antenna_at(&radio->tx[RF_MIN(transmitter, radio->transmitters - 1)], tx),
                     rf_antenna_at(&radio->rx, rx), tx, rx, frequency};
}

/* The complex gain of a path, without exp(-j 2 pi f delay). */
double complex rf_path_gain(const rf_ends *ends, const rf_transfer *transfer);

typedef struct {
    double complex gain;
    double length, delay; /* metres, seconds */
    double angle[4];      /* radians: zenith and azimuth of departure, then of arrival */
    double doppler;       /* Hz */
} rf_tap;

rf_tap rf_tap_of(const rf_ends *ends, const rf_transfer *transfer, bool baseband);

/* From the powers of a link's taps. Each is NaN or infinite where it has no value. */
typedef struct {
    double path_loss;    /* dB */
    double delay_spread; /* RMS, in seconds */
    double k_factor;     /* dB: the strongest tap over the rest */
} rf_channel;

rf_channel rf_channel_of(const rf_tap *taps, size_t count);

static inline double complex rf_carrier(double frequency, double length) {
    return rf_phasor(-2 * RF_PI * (length * frequency / RF_LIGHT_SPEED));
}

#endif
