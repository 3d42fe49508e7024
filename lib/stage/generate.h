/* The first stage: writes a plan's scenes and links, or one shard of them. */
#ifndef RF_STAGE_GENERATE_H
#define RF_STAGE_GENERATE_H

#include "stage/io.h"
#include "place/plan.h"

/* `shards` is 0 for the whole. A shard takes whole transmitters if there are enough to go round, and
 * otherwise a run of links. */
bool rf_generate_stage(const rf_io *io, const rf_plan *plan, uint32_t shard, uint32_t shards, rf_error *err);

#endif
