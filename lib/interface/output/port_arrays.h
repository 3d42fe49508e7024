/* The channel between all ports, as arrays: for every receiver by every transmitter, as Sionna has it, and
 * for each link if the links are not all the pairs. */
#ifndef RF_INTERFACE_OUTPUT_PORT_ARRAYS_H
#define RF_INTERFACE_OUTPUT_PORT_ARRAYS_H

#include "interface/output/npz.h"
#include "interface/output/spool.h"
#include "physics/radio/mimo.h"

typedef struct {
    rf_table tx, rx;     /* of rf_antenna_key, in the order in which they first come */
    size_t links, paths; /* the latter is the most of any link */
} rf_channel_shape;

/* Adds nothing unless an antenna has several ports, or the sampling names any number. */
bool rf_port_arrays(rf_spool *spool, const rf_radio *radio, rf_sampling sampling,
                    const rf_channel_shape *shape, rf_columns *out, rf_error *err);

#endif
