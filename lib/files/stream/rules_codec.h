/* The rules of a search, as keys of a record. See formats/stream.md. */
#ifndef RF_FILES_STREAM_RULES_CODEC_H
#define RF_FILES_STREAM_RULES_CODEC_H

#include "core/pack.h"
#include "physics/path/rules.h"

void rf_rules_encode(const rf_rules *rules, rf_dict *dict);
rf_rules rf_rules_decode(rf_fields *fields);

#endif
