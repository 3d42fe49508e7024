/* Receivers that are near each other share what is worked out about their transmitter's states. Those states
 * are aimed at the middle of the receiver's tile, and not at the receiver itself. The tiles are squares of a
 * fixed lattice, so a link's paths do not depend on which others are searched with it. */
#ifndef RF_SAMPLE_POWER_TILE_H
#define RF_SAMPLE_POWER_TILE_H

#include "sample/power/inputs.h"

/* The middle of the widest tile about a receiver that is small beside the link, and whose middle the receiver
 * sees. If there is none, the receiver. */
rf_v3 rf_tile_middle(const rf_space *space, rf_v3 tx, rf_v3 rx);

/* The descriptions of one transmitter's states for one tile. It is of use only while that transmitter's tree
 * is held, and to one thread. */
typedef struct {
    rf_table state;
    rf_floats input;
    RF_VEC(rf_state_estimate) estimate;
} rf_tile;

rf_tile rf_tile_open(void);
void rf_tile_close(rf_tile *tile);

/* As rf_describe_state, for a state of the transmitter's. */
void rf_tile_describe(rf_tile *tile, rf_input_builder *describer, uint32_t state, float *input);

#endif
