/* A link: a numbered pair of antennas. */
#ifndef RF_PHYSICS_PATH_LINK_H
#define RF_PHYSICS_PATH_LINK_H

#include "scene/geom/vec.h"

#include <stdbool.h>

typedef struct {
    uint64_t number, transmitter;
    rf_v3 tx, rx;
    uint64_t rx_copy; /* how many earlier receivers stand in the same place, which tells them apart */
    rf_v3 rx_turn, rx_velocity; /* the receiver's own, in degrees and metres a second; zero if it has none */
} rf_link;

#endif
