#include "learning/sample/power/tally.h"

#define LEAST_NOTABLE 1e-3
#define OTHER_POLARISATIONS 0.1

void rf_power_tally_add(rf_power_tally *tally, double power) {
    tally->sum += power;
    for (int k = 0; k < RF_STRONGEST; k++) {
        double weaker = fmin(power, tally->strongest[k]);
        tally->strongest[k] = fmax(power, tally->strongest[k]);
        power = weaker;
    }
}

double rf_power_tally_notable(const rf_power_tally *tally) {
    return fmax(tally->strongest[RF_STRONGEST - 1], LEAST_NOTABLE * tally->strongest[0]);
}

double rf_reward(const rf_transfer *transfer) {
    const rf_jones *gain = &transfer->gain;
    return rf_power_of(gain->at[0][0]) +
           OTHER_POLARISATIONS *
               (rf_power_of(gain->at[0][1]) + rf_power_of(gain->at[1][0]) + rf_power_of(gain->at[1][1]));
}
