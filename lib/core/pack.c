#include "core/pack.h"

#include "core/limits.h"
#include "core/text.h"

#include <math.h>

/* msgpack-c spends 24 bytes or more on each value, however short its encoding. */
#define MAX_VALUES (1u << 20)

static int append(void *out, const char *data, size_t bytes) {
    RF_APPEND(*(rf_bytes *)out, data, bytes);
    return 0;
}

msgpack_packer rf_packer(rf_bytes *out) {
    return (msgpack_packer){out, append};
}

void rf_pack_text(msgpack_packer *packer, const char *text) {
    size_t length = strlen(text);
    char *mended = rf_is_utf8(text, length) ? NULL : rf_utf8_copy(text, length);
    msgpack_pack_str(packer, length);
    msgpack_pack_str_body(packer, mended ? mended : text, length);
    free(mended);
}

rf_dict rf_dict_open(rf_bytes *out) {
    rf_dict dict = {rf_packer(out), out->n, 0};
    RF_APPEND(*out, "\xdf\0\0\0\0", (size_t)5);
    return dict;
}

static void count_pairs(rf_dict *dict, uint32_t more) {
    uint32_t big_endian = __builtin_bswap32(dict->count += more);
    memcpy(((rf_bytes *)dict->packer.data)->at + dict->start + 1, &big_endian, 4);
}

msgpack_packer *rf_dict_key(rf_dict *dict, const char *key) {
    count_pairs(dict, 1);
    rf_pack_text(&dict->packer, key);
    return &dict->packer;
}

void rf_dict_text(rf_dict *dict, const char *key, const char *text) {
    rf_pack_text(rf_dict_key(dict, key), text);
}

void rf_dict_count(rf_dict *dict, const char *key, uint64_t value) {
    msgpack_pack_uint64(rf_dict_key(dict, key), value);
}

void rf_dict_number(rf_dict *dict, const char *key, double value) {
    msgpack_pack_double(rf_dict_key(dict, key), value);
}

void rf_dict_array(rf_dict *dict, const char *key, const void *data, size_t bytes) {
    msgpack_pack_bin(rf_dict_key(dict, key), bytes);
    append(dict->packer.data, data, bytes);
}

void rf_dict_extra(rf_dict *dict, const rf_extra *extra) {
    count_pairs(dict, extra->count);
    append(dict->packer.data, extra->packed.at, extra->packed.n);
}

void rf_extra_copy(rf_extra *to, const rf_extra *from) {
    if (!from->count) return;
    to->count += from->count;
    RF_APPEND(to->packed, from->packed.at, from->packed.n);
}

bool rf_pack_measure(const char *data, size_t available, size_t *size, rf_error *err) {
    /* For the tags 0xc0 to 0xdf: the bytes that give a length, and the fixed bytes after them. */
    static const uint8_t length_bytes[32] = {0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 0, 0, 0, 0, 0, 0,
                                             0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 2, 4, 2, 4};
    static const uint8_t fixed_bytes[32] = {0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 4, 8, 1,
                                            2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17};
    uint64_t at = 0, values = 1, seen = 0;
    for (; seen < values && at < available; seen++) {
        unsigned tag = (unsigned char)data[at++];
        if (tag >= 0x80 && tag < 0xa0) values += (uint64_t)(tag & 15) * (tag < 0x90 ? 2 : 1);
        else if (tag >= 0xa0 && tag < 0xc0) at += tag & 31;
        else if (tag >= 0xc0 && tag < 0xe0) {
            uint64_t length = 0, end = at + length_bytes[tag - 0xc0];
            for (; at < end && end <= available; at++) length = length << 8 | (unsigned char)data[at];
            at = end + fixed_bytes[tag - 0xc0] + (tag < 0xdc ? length : 0);
            if (tag >= 0xdc) values += length * (tag >= 0xde ? 2 : 1);
        }
        if (values > MAX_VALUES)
            return rf_fail(err, "a record declares more than the limit of %u values", MAX_VALUES);
    }
    *size = at + (values - seen);
    return *size <= RF_MAX_RECORD ||
           rf_fail(err, "a record declares %zu bytes, past the limit of %u MiB", *size, RF_MAX_RECORD >> 20);
}

bool rf_unpack(const char *data, size_t size, msgpack_zone *zone, msgpack_object *value, rf_error *err) {
    size_t used = 0;
    return msgpack_unpack(data, size, &used, zone, value) == MSGPACK_UNPACK_SUCCESS ||
           rf_fail(err, "a record is not valid MessagePack, or nests too deeply");
}

bool rf_is_text(const msgpack_object *value, const char *text) {
    return value->type == MSGPACK_OBJECT_STR && value->via.str.size == strlen(text) &&
           !memcmp(value->via.str.ptr, text, value->via.str.size);
}

rf_fields rf_fields_of(const msgpack_object *value) {
    rf_fields fields = {0};
    if (value && value->type == MSGPACK_OBJECT_MAP && value->via.map.size <= 8 * sizeof fields.taken)
        fields.map = value->via.map;
    else if (value) fields.bad = "(a map of at most 256 keys)";
    return fields;
}

static const msgpack_object *take(rf_fields *fields, const char *key) {
    for (uint32_t i = 0; i < fields->map.size; i++)
        if (!(fields->taken[i / 8] >> i % 8 & 1) && rf_is_text(&fields->map.ptr[i].key, key)) {
            fields->taken[i / 8] |= (uint8_t)(1u << i % 8);
            return &fields->map.ptr[i].val;
        }
    return NULL;
}

const msgpack_object *rf_field(rf_fields *fields, const char *key, msgpack_object_type type) {
    const msgpack_object *value = take(fields, key);
    if (!value || value->type == type) return value;
    fields->bad = key;
    return NULL;
}

uint64_t rf_field_count(rf_fields *fields, const char *key, uint64_t fallback, uint64_t most) {
    const msgpack_object *value = rf_field(fields, key, MSGPACK_OBJECT_POSITIVE_INTEGER);
    if (value && value->via.u64 <= most) return value->via.u64;
    if (value) fields->bad = key;
    return fallback;
}

double rf_field_number(rf_fields *fields, const char *key, double fallback) {
    const msgpack_object *value = take(fields, key);
    if (!value) return fallback;
    if (value->type == MSGPACK_OBJECT_POSITIVE_INTEGER) return (double)value->via.u64;
    if (value->type == MSGPACK_OBJECT_NEGATIVE_INTEGER) return (double)value->via.i64;
    if ((value->type == MSGPACK_OBJECT_FLOAT64 || value->type == MSGPACK_OBJECT_FLOAT32) &&
        isfinite(value->via.f64))
        return value->via.f64;
    fields->bad = key;
    return fallback;
}

char *rf_field_text(rf_fields *fields, const char *key) {
    const msgpack_object *value = rf_field(fields, key, MSGPACK_OBJECT_STR);
    return value ? rf_utf8_copy(value->via.str.ptr, value->via.str.size) : rf_strdup("");
}

const char *rf_field_array(rf_fields *fields, const char *key, size_t item_size, size_t *count) {
    const msgpack_object *value = rf_field(fields, key, MSGPACK_OBJECT_BIN);
    *count = value ? value->via.bin.size / item_size : 0;
    if (value && value->via.bin.size % item_size) fields->bad = key;
    return !value ? NULL : *count ? value->via.bin.ptr : "";
}

bool rf_fields_end(const rf_fields *fields, rf_extra *extra, rf_error *err) {
    if (fields->bad)
        return rf_fail(err, "the field %s is missing, of the wrong type or size, or past its limit",
                       fields->bad);
    for (uint32_t i = 0; extra && i < fields->map.size; i++) {
        if (fields->taken[i / 8] >> i % 8 & 1) continue;
        msgpack_packer packer = rf_packer(&extra->packed);
        msgpack_pack_object(&packer, fields->map.ptr[i].key);
        msgpack_pack_object(&packer, fields->map.ptr[i].val);
        extra->count++;
    }
    return true;
}
