/* Checks that joined streams hold each shard of a data set exactly once. */
#ifndef RF_FILES_STREAM_SHARDS_H
#define RF_FILES_STREAM_SHARDS_H

#include "files/stream/item.h"

typedef struct {
    uint64_t set;
    uint32_t shards, shard;
} rf_shard;

/* Ready when zeroed. */
typedef RF_VEC(rf_shard) rf_shards;

void rf_shards_note(rf_shards *seen, const rf_header *header);
/* Names the shards that are repeated or missing. With `partial`, missing ones only get a warning. */
bool rf_shards_check(rf_shards *seen, bool partial, rf_error *err);

#endif
