/* The first stage: writes a plan's scenes and links, or one shard of them. */
#ifndef RF_STAGE_GENERATE_H
#define RF_STAGE_GENERATE_H

#include "place/plan.h"
#include "stage/io.h"

/* `shards` is 0 for the whole. A shard takes whole transmitters if there are enough to go round, and
 * otherwise a run of links. */
bool rf_generate_stage(const rf_io *io, const rf_plan *plan, uint32_t shard, uint32_t shards, rf_error *err);

/* A plan's links as the input of a later stage, with no stream between. The caller frees it. */
typedef struct rf_generator rf_generator;
rf_generator *rf_generator_of(const rf_plan *plan);
bool rf_generator_read(void *generator, rf_item *item, rf_error *err);

#endif
