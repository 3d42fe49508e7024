/* What each transmitter has delivered to each cell, kept until the input ends, since another stream may bring
 * more orders of the same link. A long list goes to a scratch file. */
#ifndef RF_NETWORKS_MAP_PARTIAL_SUMS_H
#define RF_NETWORKS_MAP_PARTIAL_SUMS_H

#include <stdio.h>

#include "networks/map/reception.h"

typedef struct {
    uint32_t cell;
    uint16_t orders; /* a bit for each that was searched */
    uint16_t search; /* equal for searches that agree but for their orders */
    rf_reception reception;
} rf_partial_sum;

typedef RF_VEC(rf_partial_sum) rf_partial_sum_list;

typedef struct {
    uint32_t server;
    uint64_t first, count;
} rf_server_run;

/* Empty when zeroed. */
typedef struct {
    rf_partial_sum_list recent;
    FILE *file;
    uint64_t filed;
    RF_VEC(rf_server_run) run;
} rf_partial_sums;

bool rf_partial_sums_add(rf_partial_sums *sums, uint32_t server, const rf_partial_sum *part, rf_error *err);

/* Calls `deliver` once for each server and cell, server by server in the order of their ranks. Sums of
 * different orders add up, and one that another contains is left out. Any other overlap is an error. */
bool rf_partial_sums_settle(rf_partial_sums *sums, const uint32_t *rank,
                            void (*deliver)(void *context, uint32_t rank, const rf_partial_sum *part),
                            void *context, rf_error *err);
void rf_partial_sums_free(rf_partial_sums *sums);

#endif
