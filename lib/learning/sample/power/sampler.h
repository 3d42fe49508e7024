/* The sampler that follows power, over spans of links. */
#ifndef RF_LEARNING_SAMPLE_POWER_SAMPLER_H
#define RF_LEARNING_SAMPLE_POWER_SAMPLER_H

#include "learning/nn/network.h"
#include "learning/sample/strategy.h"
#include "paths/search/pairs.h"

/* Everything is borrowed. Any number of threads may use it. */
typedef struct {
    const rf_strategy *strategy;
    const rf_network *network; /* NULL for the control */
} rf_power_sampler;

/* It cannot search without a margin, so these are its rules: those asked for, with one if they have none. */
rf_rules rf_power_rules(const rf_strategy *strategy, rf_rules asked);

/* Hands each link's paths to the sink, with how much power the link is likely to lack. The space has those
 * rules. A link and its reverse get the same paths. */
bool rf_sample_power(const rf_power_sampler *sampler, const rf_space *space, const rf_link_span *links,
                     rf_sink sink, rf_error *err);

#endif
