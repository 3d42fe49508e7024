/* The sampler that follows power, over batches of links. */
#ifndef RF_SAMPLE_POWER_SAMPLER_H
#define RF_SAMPLE_POWER_SAMPLER_H

#include "beam/tree.h"
#include "nn/network.h"
#include "sample/strategy.h"
#include "stream/batch.h"

/* Everything is borrowed. Any number of threads may use it. */
typedef struct {
    const rf_strategy *strategy;
    const rf_network *network; /* NULL for the control */
    rf_forest *forest;
    _Atomic bool *warned; /* of materials */
} rf_power_sampler;

/* Fills batches of links with their paths, and with how much power each is likely to lack. */
bool rf_sample_power(const rf_power_sampler *sampler, rf_batch *const *batches, size_t count, rf_error *err);

#endif
