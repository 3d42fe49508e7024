/* A link's channel between the ports of two arrays, over time and over subcarriers. Each array is one point,
 * and its elements differ only in phase. */
#ifndef RF_PHYSICS_RADIO_MIMO_H
#define RF_PHYSICS_RADIO_MIMO_H

#include "physics/radio/channel.h"

typedef struct {
    uint64_t steps, subcarriers;
    double rate;    /* steps a second */
    double spacing; /* Hz */
} rf_sampling;

static inline double rf_subcarrier(const rf_sampling *sampling, size_t k) {
    size_t middle = sampling->subcarriers / 2;
    return ((double)k - (double)middle) * sampling->spacing;
}

/* Where a link's values go in arrays of all links: the distances between its receiving ports, and its sending
 * ones. */
typedef struct {
    double complex *at;
    size_t rx_stride, tx_stride;
} rf_port_view;

/* Writes one path's baseband gain at each time to `cir`, and adds its response at each time and subcarrier to
 * `cfr`. */
void rf_add_path_channel(const rf_ends *ends, const rf_transfer *transfer, const rf_tap *tap,
                         const rf_sampling *sampling, rf_port_view cir, rf_port_view cfr);

#endif
