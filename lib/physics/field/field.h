/* What a path does to a wave, for any antennas. It is a pure function of its arguments, and compiles as C and
 * as CUDA device code. See man/theory.md for the formulas. */
#ifndef RF_PHYSICS_FIELD_FIELD_H
#define RF_PHYSICS_FIELD_FIELD_H

#include "physics/field/record.h"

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

RF_FOR_DEVICE rf_transfer rf_field_of(const rf_path_record *path, const rf_field_parameters *parameters);

/* That of the same path from its other end. */
RF_SHARED rf_transfer rf_transfer_reversed(rf_transfer t) {
    rf_transfer reversed = t;
    reversed.gain.at[0][1] = t.gain.at[1][0];
    reversed.gain.at[1][0] = t.gain.at[0][1];
    reversed.leaving = t.arriving;
    reversed.arriving = t.leaving;
    return reversed;
}

/* The power of the strongest of its four pairs of polarisations. */
RF_SHARED double rf_transfer_peak(const rf_transfer *t) {
    return fmax(fmax(rf_power_of(t->gain.at[0][0]), rf_power_of(t->gain.at[0][1])),
                fmax(rf_power_of(t->gain.at[1][0]), rf_power_of(t->gain.at[1][1])));
}

/* The share of a wave's power that a smooth wall turns back, or lets through, if the wave is polarised along
 * the zenith direction, and if along the azimuth direction. */
RF_FOR_DEVICE void rf_wall_shares(const rf_slab *slab, rf_v3 in, rf_v3 normal, bool through, double share[2]);

#endif
