/* The power of a link's paths, as far as a search has found them. */
#ifndef RF_LEARNING_SAMPLE_POWER_TALLY_H
#define RF_LEARNING_SAMPLE_POWER_TALLY_H

#include "physics/field/field.h"

#define RF_STRONGEST 10 /* paths of a link, which a sampler is judged by */

/* Empty when zeroed. */
typedef struct {
    double sum;
    double strongest[RF_STRONGEST]; /* falling */
} rf_power_tally;

void rf_power_tally_add(rf_power_tally *tally, double power);

/* What a path must have to count among the strongest. Those 30 dB under the first never do. */
double rf_power_tally_notable(const rf_power_tally *tally);

/* A path's reward: its power between vertical antennas, and a tenth of that in the other polarisations. */
double rf_reward(const rf_transfer *transfer);

#endif
