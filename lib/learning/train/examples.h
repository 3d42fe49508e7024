/* States of the exact search, each with a receiver and the number of valid paths below it. Every pair
 * that has a path is kept. Of the far more that have none, a known share is drawn. */
#ifndef RF_LEARNING_TRAIN_EXAMPLES_H
#define RF_LEARNING_TRAIN_EXAMPLES_H

#include "learning/train/links.h"

typedef struct {
    float input[RF_GUIDED_INPUTS];
    float chance;                    /* with which it is kept if it has no path */
    uint8_t paths[RF_MAX_ORDER - 1]; /* 1, 2, ... bounces further on */
    uint8_t known;                   /* how many of those the search went deep enough to count */
} rf_example;

typedef RF_VEC(rf_example) rf_examples;

/* Appends the examples of one run of links, searched to `order`. */
void rf_examples_of_run(const rf_link_set *links, size_t run, int order, uint64_t seed, rf_examples *out);

#endif
