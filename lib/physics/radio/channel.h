/* From the transfers of a link's paths to a channel between two antennas, in Sionna's conventions. See
 * pathcir(1). */
#ifndef RF_PHYSICS_RADIO_CHANNEL_H
#define RF_PHYSICS_RADIO_CHANNEL_H

#include "physics/field/field.h"
#include "physics/path/link.h"
#include "physics/radio/antenna.h"
#include "scene/model/scene.h"

struct rf_calibration;

/* Which of an end's properties its options state. The rest come from a site's record, or from the link. */
typedef struct {
    bool pattern, turn, velocity, polarisation;
} rf_stated;

/* Transmitter number n has tx[n], or the last one if there are fewer. */
typedef struct {
    double frequency; /* Hz; 0 for that of the search */
    const rf_antenna *tx;
    size_t transmitters;
    rf_antenna rx;
    bool baseband;                      /* whether a tap's gain has the carrier's phase */
    struct rf_calibration *calibration; /* may be NULL */
    rf_stated tx_stated, rx_stated;
    _Atomic bool warned;
} rf_radio;

/* 0 if neither states one. */
static inline double rf_radio_frequency(const rf_radio *radio, double searched) {
    return radio->frequency > 0 ? radio->frequency : searched;
}

/* Whether the options leave both ends isotropic, and both vertical or both horizontal. */
bool rf_radio_is_plain(const rf_radio *radio);

/* Warns if options describe more transmitters than there are. */
void rf_warn_of_spare_settings(size_t settings, uint64_t transmitters);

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

static inline rf_ends rf_ends_swapped(const rf_ends *e) {
    return (rf_ends){e->rx, e->tx, e->rx_at, e->tx_at, e->frequency};
}

typedef RF_VEC(rf_ends) rf_ends_list;

/* As they stand. `site` is the transmitter's record in `table`, or NULL. */
rf_antenna rf_transmit_antenna(const rf_radio *radio, uint64_t number, const rf_site *site,
                               const rf_site_table *table, rf_v3 at);
rf_antenna rf_receive_antenna(const rf_radio *radio, const rf_link *link);

/* `scene` has the sites' records, and may be NULL. */
rf_ends rf_ends_of(const rf_radio *radio, const rf_scene *scene, double frequency, const rf_link *link);

static inline double complex rf_path_gain(const rf_ends *ends, const rf_transfer *transfer) {
    return rf_gain_between(&ends->tx, &ends->rx, transfer);
}

/* What an isotropic receiver would take in both polarisations, as a mean over the feeds that send. */
double rf_incident_power(const rf_antenna *tx, const rf_transfer *transfer);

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
