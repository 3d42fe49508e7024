/* MessagePack maps, as streams and models use them, over msgpack-c. Typed arrays are `bin` values. */
#ifndef RF_CORE_PACK_H
#define RF_CORE_PACK_H

#include "core/memory.h"

#include <msgpack.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "typed arrays are copied as they lie in memory, which needs a little-endian machine"
#endif

/* A packer that appends to `out`. */
msgpack_packer rf_packer(rf_bytes *out);
void rf_pack_text(msgpack_packer *packer, const char *text);

/* A map being appended to a buffer. Its size is kept up to date, so it needs no closing. */
typedef struct {
    msgpack_packer packer;
    size_t start;
    uint32_t count;
} rf_dict;

/* Key and value pairs that this version does not know, kept packed so that they pass through. */
typedef struct {
    rf_bytes packed;
    uint32_t count;
} rf_extra;

rf_dict rf_dict_open(rf_bytes *out);
/* Writes a key; the caller packs one value with the returned packer. */
msgpack_packer *rf_dict_key(rf_dict *dict, const char *key);
void rf_dict_text(rf_dict *dict, const char *key, const char *text);
void rf_dict_count(rf_dict *dict, const char *key, uint64_t value);
void rf_dict_number(rf_dict *dict, const char *key, double value);
void rf_dict_array(rf_dict *dict, const char *key, const void *data, size_t bytes);
void rf_dict_extra(rf_dict *dict, const rf_extra *extra);
void rf_extra_copy(rf_extra *to, const rf_extra *from);

/* Measures the first value without allocating. *size is its length if that is at most `available`,
 * and otherwise a length to try again with. Fails past the limits of a record. */
bool rf_pack_measure(const char *data, size_t available, size_t *size, rf_error *err);
/* Parses one measured value. The result points into `data` and `zone`. */
bool rf_unpack(const char *data, size_t size, msgpack_zone *zone, msgpack_object *value, rf_error *err);

/* Reads the fields of one map. A field of the wrong type or range is noted in `bad`, and reads as its
 * fallback, so a decoder checks once, with rf_fields_end. */
typedef struct {
    msgpack_object_map map;
    uint8_t taken[32];
    const char *bad;
} rf_fields;

rf_fields rf_fields_of(const msgpack_object *value);
const msgpack_object *rf_field(rf_fields *fields, const char *key, msgpack_object_type type); /* or NULL */
uint64_t rf_field_count(rf_fields *fields, const char *key, uint64_t fallback, uint64_t most);
double rf_field_number(rf_fields *fields, const char *key, double fallback); /* finite */
char *rf_field_text(rf_fields *fields, const char *key);                     /* a copy, "" if absent */
/* The unaligned bytes of a typed array and its number of items; NULL and 0 if it is absent. */
const char *rf_field_array(rf_fields *fields, const char *key, size_t item_size, size_t *count);
/* Fails on a bad field. The fields that were not read go to `extra`, unless that is NULL. */
bool rf_fields_end(const rf_fields *fields, rf_extra *extra, rf_error *err);

bool rf_is_text(const msgpack_object *value, const char *text);

#endif
