/* The steps after a search: candidates to points, and points to valid paths. */
#ifndef RF_PATHS_TRACE_TRACE_H
#define RF_PATHS_TRACE_TRACE_H

#include "files/stream/batch.h"
#include "physics/path/device.h"

/* Takes a batch of candidates on to RF_TRACED or RF_VALIDATED, doing only the steps that it lacks.
 * Paths that fail are marked with the reason. */
bool rf_batch_trace(rf_batch *batch, rf_content goal, const rf_device *device, rf_error *err);

#endif
