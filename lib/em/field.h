/* What a path does to a wave, for any antennas. See man/theory.md for the formulas. */
#ifndef RF_EM_FIELD_H
#define RF_EM_FIELD_H

#include "em/environment.h"

typedef struct {
    /* From the zenith and azimuth parts of the field that leaves, to those of the field that arrives. It is
     * the gain between isotropic antennas, without exp(-j 2 pi f delay). */
    rf_jones gain;
    rf_v3 leaving, arriving; /* unit vectors, each from its antenna along the path */
    double length;
    double shortening;              /* metres a second, as the objects that it meets move */
    float foliage_loss, entry_loss; /* dB that the gain has lost to each, for a calibration to adjust */
    bool is_stopped;                /* the physics has no such path; see rf_crossing_rules */
} rf_transfer;

/* The path is valid, and any rooftop leg comes first on it. `wedge` has those that rf_path_check gave, or is
 * NULL. */
rf_transfer rf_path_transfer(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge);

/* Likewise for a path with no wedge, whose shadow is known at the environment's own frequency. */
rf_transfer rf_transfer_with_shadow(const rf_environment *environment, const rf_path *path);

/* That of the same path from its other end. */
static inline rf_transfer rf_transfer_reversed(rf_transfer t) {
    rf_transfer reversed = t;
    reversed.gain.at[0][1] = t.gain.at[1][0];
    reversed.gain.at[1][0] = t.gain.at[0][1];
    reversed.leaving = t.arriving;
    reversed.arriving = t.leaving;
    return reversed;
}

/* The power of the strongest of its four pairs of polarisations. */
static inline double rf_transfer_peak(const rf_transfer *t) {
    return fmax(fmax(rf_power_of(t->gain.at[0][0]), rf_power_of(t->gain.at[0][1])),
                fmax(rf_power_of(t->gain.at[1][0]), rf_power_of(t->gain.at[1][1])));
}

/* The share of a wave's power that a smooth wall turns back, or lets through, if the wave is polarised along
 * the zenith direction, and if along the azimuth direction. */
void rf_wall_shares(const rf_slab *slab, rf_v3 in, rf_v3 normal, bool through, double share[2]);

#endif
