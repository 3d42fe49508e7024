/* Channels as named arrays, for an .npz file and for the C interface. See pathcir(1). */
#ifndef RF_INTERFACE_OUTPUT_CHANNEL_ARRAYS_H
#define RF_INTERFACE_OUTPUT_CHANNEL_ARRAYS_H

#include "interface/output/npz.h"
#include "interface/output/spool.h"
#include "physics/radio/mimo.h"

/* Adds the arrays. Those between all ports come if an antenna has several, or if the sampling names any
 * number. */
bool rf_channel_arrays(rf_spool *spool, const rf_radio *radio, double frequency, rf_sampling sampling,
                       rf_columns *out, rf_error *err);

#endif
