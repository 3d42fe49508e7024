/* The first stage: writes a layout's scenes and links, or one shard of them. */
#ifndef RF_INTERFACE_STAGE_GENERATE_H
#define RF_INTERFACE_STAGE_GENERATE_H

#include "files/request/link_layout.h"
#include "interface/stage/io.h"

/* `shards` is 0 for the whole. A shard takes whole transmitters if there are enough to go round, and
 * otherwise a run of links. */
bool rf_generate_stage(const rf_io *io, const rf_link_layout *layout, uint32_t shard, uint32_t shards,
                       rf_error *err);

/* A layout's links as the input of a later stage, with no stream between. The caller frees it. */
typedef struct rf_generator rf_generator;
rf_generator *rf_generator_of(const rf_link_layout *layout);
bool rf_generator_read(void *generator, rf_item *item, rf_error *err);

#endif
