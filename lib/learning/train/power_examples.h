/* States of one link with their true flows, from the paths that the exact search found.
 *
 * The trees are far too large to keep, and nearly all their states carry nothing. So each state is kept by a
 * known chance: always if it carries much, and otherwise as far as it looks as if it might. */
#ifndef RF_LEARNING_TRAIN_POWER_EXAMPLES_H
#define RF_LEARNING_TRAIN_POWER_EXAMPLES_H

#include "files/stream/batch.h"
#include "learning/sample/power/inputs.h"

/* Powers are shares of the link's in free space. */
typedef struct {
    float input[RF_POWER_INPUTS];
    float log_estimate;
    float flow, reward;             /* of the paths that go through it, and of those that end there */
    float found, notable;           /* the levels that all other paths make */
    float chance;                   /* that it was kept */
    float barren_chance;            /* that it would have been, with no flow */
    uint32_t first_child, children; /* those that were kept */
} rf_power_example;

typedef RF_VEC(rf_power_example) rf_power_examples;

/* The batch holds one link and its valid paths. `inputs` is how many the model takes. */
bool rf_power_examples_of(const rf_batch *solved, size_t inputs, uint64_t seed, uint64_t number,
                          rf_power_examples *out, rf_error *err);

#endif
