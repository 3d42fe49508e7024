/* An antenna as a map of a record. Equal antennas give equal bytes. See formats/prediction.md. */
#ifndef RF_FILES_STREAM_ANTENNA_CODEC_H
#define RF_FILES_STREAM_ANTENNA_CODEC_H

#include "core/pack.h"
#include "physics/radio/antenna.h"

void rf_antenna_encode(const rf_antenna *antenna, rf_bytes *out);
/* The antenna owns its pattern and its weights, and is to be freed even on failure. */
bool rf_antenna_decode(const msgpack_object *value, rf_antenna *antenna);
void rf_antenna_free(rf_antenna *antenna);

#endif
