/* Records as JSON Lines and back, without loss. Typed arrays show as lists of numbers. */
#ifndef RF_FILES_STREAM_JSON_H
#define RF_FILES_STREAM_JSON_H

#include "core/pack.h"

/* Appends one line. */
void rf_record_to_json(const msgpack_object *record, rf_bytes *out);
/* Appends one packed record. An end record's count is replaced by `links`, so that lines may be edited. */
bool rf_record_from_json(const char *line, size_t length, uint64_t links, rf_bytes *out, rf_error *err);

#endif
