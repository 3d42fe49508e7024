/* What a path does to a wave, for any antennas. See pathcir(1) for the formulas. */
#ifndef RF_EM_FIELD_H
#define RF_EM_FIELD_H

#include "em/medium.h"

typedef struct {
    /* From the zenith and azimuth parts of the field that leaves, to those of the field that arrives. It is
     * the gain between isotropic antennas, without exp(-j 2 pi f delay). */
    rf_jones gain;
    rf_v3 leaving, arriving; /* unit vectors, each from its antenna along the path */
    double length;
    double shortening;              /* metres a second, as the objects that it meets move */
    float foliage_loss, entry_loss; /* dB that the gain has lost to each, for a calibration to adjust */
} rf_transfer;

/* The path is valid. `wedge` has those that rf_path_check gave, or is NULL. `link` keys the phases of
 * scattering. */
rf_transfer rf_path_transfer(const rf_medium *medium, const rf_path *path, const rf_wedge *wedge,
                             uint64_t link);

/* The power of the strongest of its four pairs of polarisations. */
static inline double rf_transfer_peak(const rf_transfer *t) {
    return fmax(fmax(rf_power_of(t->gain.at[0][0]), rf_power_of(t->gain.at[0][1])),
                fmax(rf_power_of(t->gain.at[1][0]), rf_power_of(t->gain.at[1][1])));
}

/* The share of a wave's power that a smooth wall turns back, or lets through, if the wave is polarised along
 * the zenith direction, and if along the azimuth direction. */
void rf_wall_shares(const rf_slab *slab, rf_v3 in, rf_v3 normal, bool through, double share[2]);

#endif
