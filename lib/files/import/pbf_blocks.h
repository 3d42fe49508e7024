/* The blocks of an .osm.pbf file, unpacked one at a time. */
#ifndef RF_FILES_IMPORT_PBF_BLOCKS_H
#define RF_FILES_IMPORT_PBF_BLOCKS_H

#include "files/import/protobuf.h"

#include <stdio.h>

/* Set `file`, and zero the rest. Free `packed` and `plain` when done. */
typedef struct {
    FILE *file;
    rf_bytes packed, plain;
    size_t blocks; /* so far */
    bool damaged;
} rf_pbf_blocks;

/* The first is a HeaderBlock, and the rest are PrimitiveBlocks. After the last, block->at is NULL. */
bool rf_pbf_next_block(rf_pbf_blocks *blocks, rf_message *block, rf_error *err);

#endif
