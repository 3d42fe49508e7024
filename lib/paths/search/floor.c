#include "paths/search/floor.h"

/* Antennas that hear next to nothing, such as crossed ones on a line of sight, lower the floor by this at
 * most. */
#define LEAST_HEARD_SHARE 1e-5

double rf_raise_floor(rf_running_floor *k, const rf_transfer *transfer) {
    for (int p = 0; p < 2; p++)
        k->strongest[p] = RF_MAX(k->strongest[p], rf_power_of(transfer->gain.at[p][p]));
    double plain = RF_MIN(k->strongest[0], k->strongest[1]), weakest = plain;
    for (size_t i = 0; i < k->antennas; i++) {
        double *heard = &k->strongest[2 + i];
        if (rf_transfer_peak(transfer) > *heard) {
            double peak_gains = rf_peak_gain(&k->ends[i].tx) * rf_peak_gain(&k->ends[i].rx);
            *heard = fmax(*heard, rf_power_of(rf_path_gain(&k->ends[i], transfer)) / peak_gains);
        }
        weakest = RF_MIN(weakest, *heard);
    }
    return fmax(k->least, k->margin * fmax(weakest, LEAST_HEARD_SHARE * plain));
}
