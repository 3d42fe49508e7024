/* Hands the stored paths of a batch to a sink, as a search would. */
#ifndef RF_TRACE_REPLAY_H
#define RF_TRACE_REPLAY_H

#include "search/sink.h"
#include "stream/batch.h"

/* The batch holds valid paths. Every link is given, in order. Without a medium they come with no
 * transfers. */
void rf_batch_replay(const rf_batch *batch, const rf_medium *medium, rf_sink sink);

#endif
