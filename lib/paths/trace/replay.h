/* Hands the stored paths of a batch to a sink, as a search would. */
#ifndef RF_PATHS_TRACE_REPLAY_H
#define RF_PATHS_TRACE_REPLAY_H

#include "files/stream/batch.h"
#include "paths/search/sink.h"

/* The batch holds valid paths. Every link is given, in order. Without an environment they come with no
 * transfers. */
void rf_batch_replay(const rf_batch *batch, const rf_environment *environment, rf_sink sink);

/* The transfers of one link's paths, and its way in unless that is NULL. */
void rf_link_replay(const rf_environment *environment, rf_v3 tx, rf_v3 rx, const rf_path_views *paths,
                    rf_transfer *transfers, rf_way_in *way_in);

#endif
