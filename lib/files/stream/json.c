#include "files/stream/json.h"

#include "core/text.h"
#include "files/stream/batch.h"
#include "files/stream/prediction_records.h"

#include <ctype.h>
#include <jansson.h>
#include <stdio.h>

/* Scalars are named as in Python's struct module. */
typedef struct {
    const char *key;
    char scalar;
    size_t item_size;
} layout;

#define LAYOUT(name, type, scalar, level, since) {#name, scalar, sizeof(type)},

static const layout batch_layouts[] = {RF_BATCH_COLUMNS(LAYOUT){0}};
static const layout scene_layouts[] = {{"vertex", 'd', 24},
                                       {"triangle", 'I', 12},
                                       {"material", 'H', 2},
                                       {"object", 'I', 4},
                                       {"object_role", 'B', 1},
                                       {"object_velocity", 'd', sizeof(rf_v3)},
                                       {"object_spin", 'd', 2 * sizeof(rf_v3)},
                                       {"unwidened", 'I', 4},
                                       {"sites_within", 'd', 8},
                                       {"foliage", 'd', sizeof(rf_foliage_prism)},
                                       {"foliage_object", 'I', 4},
                                       {"patterns", 'd', sizeof(rf_cuts)},
                                       {"projection", 'd', 8},
                                       {0}};

#define PREDICTION_LAYOUT(name, type, scalar) {#name, scalar, sizeof(type)},

static const layout prediction_layouts[] = {
    {"tx", 'd', 8}, RF_LINK_COLUMNS(PREDICTION_LAYOUT) RF_DIRECTION_COLUMNS(PREDICTION_LAYOUT){0}};
static const layout job_layouts[] = {{"transmitter", 'Q', 8}, {0}};
static const layout receiver_layouts[] = {{"rx", 'd', sizeof(rf_v3)},
                                          {"rx_copy", 'I', 4},
                                          {"rx_orientation", 'd', sizeof(rf_v3)},
                                          {"indoors", 'B', 1},
                                          {0}};

static size_t scalar_size(char scalar) {
    return scalar == 'B' ? 1 : scalar == 'H' ? 2 : scalar == 'I' || scalar == 'f' ? 4 : 8;
}

static const layout *layout_of(const msgpack_object *type, const msgpack_object *key) {
    const layout *list = rf_is_text(type, "scene") || rf_is_text(type, "mesh") ? scene_layouts : NULL;
    for (size_t i = 0; i < RF_COUNT(rf_content_names); i++)
        if (rf_is_text(type, rf_content_names[i])) list = batch_layouts;
    if (rf_is_text(type, RF_JOB_RECORD)) list = job_layouts;
    if (rf_is_text(type, RF_RECEIVERS_RECORD)) list = receiver_layouts;
    if (rf_is_text(type, RF_PREDICTION_RECORD)) list = prediction_layouts;
    for (; list && list->key; list++)
        if (rf_is_text(key, list->key)) return list;
    return NULL;
}

static void put_real(rf_bytes *out, double value, bool single) {
    char text[40] = "null";
    for (int digits = single ? 7 : 15; isfinite(value) && digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        double back = rf_strtod(text, NULL);
        if (single ? (float)back == (float)value : back == value) break;
    }
    rf_bytes_printf(out, "%s%s", text, strpbrk(text, ".en") ? "" : ".0");
}

static void put_string(rf_bytes *out, const char *text, size_t length) {
    char *valid = rf_utf8_copy(text, length);
    json_t *string = json_stringn(rf_is_utf8(text, length) ? (length ? text : "") : valid, length);
    char *quoted = string ? json_dumps(string, JSON_ENCODE_ANY) : NULL;
    rf_bytes_printf(out, "%s", quoted ? quoted : "\"?\"");
    free(quoted);
    free(valid);
    json_decref(string);
}

static void put_typed(rf_bytes *out, const layout *l, const char *data, size_t bytes) {
    size_t size = scalar_size(l->scalar);
    bool rows = l->item_size > size;
    RF_PUSH(*out, '[');
    for (size_t at = 0; at < bytes; at += size) {
        union {
            uint64_t whole;
            double real;
            float single;
        } v = {0};
        memcpy(&v, data + at, size);
        if (at) RF_PUSH(*out, ',');
        if (rows && at % l->item_size == 0) RF_PUSH(*out, '[');
        if (l->scalar == 'd' || l->scalar == 'f')
            put_real(out, l->scalar == 'd' ? v.real : v.single, l->scalar == 'f');
        else rf_bytes_printf(out, "%llu", (unsigned long long)v.whole);
        if (rows && (at + size) % l->item_size == 0) RF_PUSH(*out, ']');
    }
    RF_PUSH(*out, ']');
}

/* What JSON cannot say is written as the hexadecimal of its MessagePack. */
static void put_opaque(rf_bytes *out, const msgpack_object *value) {
    rf_bytes packed = {0};
    msgpack_packer packer = rf_packer(&packed);
    msgpack_pack_object(&packer, *value);
    rf_bytes_printf(out, "{\"$msgpack\":\"");
    for (size_t i = 0; i < packed.n; i++) rf_bytes_printf(out, "%02x", (unsigned char)packed.at[i]);
    rf_bytes_printf(out, "\"}");
    free(packed.at);
}

static void put_value(rf_bytes *out, const msgpack_object *value, const msgpack_object *type);

static void put_map(rf_bytes *out, const msgpack_object *value, const msgpack_object *type) {
    const msgpack_object_kv *pair = value->via.map.ptr;
    for (uint32_t i = 0; i < value->via.map.size; i++)
        if (pair[i].key.type != MSGPACK_OBJECT_STR) {
            put_opaque(out, value);
            return;
        }
    RF_PUSH(*out, '{');
    for (uint32_t i = 0; i < value->via.map.size; i++) {
        const layout *l =
            type && pair[i].val.type == MSGPACK_OBJECT_BIN ? layout_of(type, &pair[i].key) : NULL;
        if (i) RF_PUSH(*out, ',');
        put_value(out, &pair[i].key, NULL);
        RF_PUSH(*out, ':');
        if (l && pair[i].val.via.bin.size % l->item_size == 0)
            put_typed(out, l, pair[i].val.via.bin.ptr, pair[i].val.via.bin.size);
        else put_value(out, &pair[i].val, NULL);
    }
    RF_PUSH(*out, '}');
}

static void put_value(rf_bytes *out, const msgpack_object *value, const msgpack_object *type) {
    bool real = value->type == MSGPACK_OBJECT_FLOAT32 || value->type == MSGPACK_OBJECT_FLOAT64;
    if (value->type == MSGPACK_OBJECT_NIL) rf_bytes_printf(out, "null");
    else if (value->type == MSGPACK_OBJECT_BOOLEAN)
        rf_bytes_printf(out, "%s", value->via.boolean ? "true" : "false");
    else if (value->type == MSGPACK_OBJECT_NEGATIVE_INTEGER ||
             (value->type == MSGPACK_OBJECT_POSITIVE_INTEGER && value->via.i64 >= 0))
        rf_bytes_printf(out, "%lld", (long long)value->via.i64);
    else if (real && isfinite(value->via.f64)) put_real(out, value->via.f64, false);
    else if (value->type == MSGPACK_OBJECT_STR) put_string(out, value->via.str.ptr, value->via.str.size);
    else if (value->type == MSGPACK_OBJECT_MAP) put_map(out, value, type);
    else if (value->type == MSGPACK_OBJECT_ARRAY) {
        RF_PUSH(*out, '[');
        for (uint32_t i = 0; i < value->via.array.size; i++) {
            if (i) RF_PUSH(*out, ',');
            put_value(out, &value->via.array.ptr[i], NULL);
        }
        RF_PUSH(*out, ']');
    } else put_opaque(out, value);
}

void rf_record_to_json(const msgpack_object *record, rf_bytes *out) {
    rf_fields fields = rf_fields_of(record);
    put_value(out, record, rf_field(&fields, "type", MSGPACK_OBJECT_STR));
    RF_PUSH(*out, '\n');
}

static bool gather(const json_t *value, char scalar, rf_bytes *data) {
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!gather(json_array_get(value, i), scalar, data)) return false;
    if (json_is_array(value)) return true;
    size_t size = scalar_size(scalar);
    double real = json_number_value(value);
    if (!json_is_number(value) || (scalar == 'f' && fabs(real) > 1e38)) return false;
    if (scalar == 'd') RF_APPEND(*data, &real, size);
    else if (scalar == 'f') RF_APPEND(*data, &(float){(float)real}, size);
    else if (real < 0 || real != floor(real) || real >= ldexp(1, 8 * (int)size)) return false;
    else
        RF_APPEND(*data,
                  &(uint64_t){json_is_integer(value) ? (uint64_t)json_integer_value(value) : (uint64_t)real},
                  size);
    return true;
}

static bool pack_opaque(const char *hex, rf_bytes *out, rf_error *err) {
    size_t start = out->n, size;
    for (; isxdigit((unsigned char)hex[0]) && isxdigit((unsigned char)hex[1]); hex += 2)
        RF_PUSH(*out, (char)strtol((char[]){hex[0], hex[1], 0}, NULL, 16));
    return (!*hex && rf_pack_measure(out->at + start, out->n - start, &size, err) &&
            size == out->n - start) ||
           rf_fail(err, "a $msgpack value is not one MessagePack value in hexadecimal");
}

static bool pack_value(json_t *value, const msgpack_object *type, rf_bytes *out, rf_error *err);

static bool pack_object(json_t *object, const msgpack_object *type, rf_bytes *out, rf_error *err) {
    const char *key, *hex = json_string_value(json_object_get(object, "$msgpack"));
    if (hex && !type && json_object_size(object) == 1) return pack_opaque(hex, out, err);
    rf_dict dict = rf_dict_open(out);
    json_t *value;
    json_object_foreach(object, key, value) {
        msgpack_object name = {.type = MSGPACK_OBJECT_STR, .via.str = {(uint32_t)strlen(key), key}};
        const layout *l = type && json_is_array(value) ? layout_of(type, &name) : NULL;
        rf_bytes data = {0};
        bool ok = !l || gather(value, l->scalar, &data) ||
                  rf_fail(err, "\"%s\" holds a value that is not a number of its type", key);
        if (l) rf_dict_array(&dict, key, data.at, data.n);
        else rf_dict_key(&dict, key);
        free(data.at);
        if (!ok || (!l && !pack_value(value, NULL, out, err))) return false;
    }
    return true;
}

static bool pack_value(json_t *value, const msgpack_object *type, rf_bytes *out, rf_error *err) {
    msgpack_packer packer = rf_packer(out);
    if (json_is_object(value)) return pack_object(value, type, out, err);
    if (json_is_array(value)) msgpack_pack_array(&packer, json_array_size(value));
    else if (json_is_string(value))
        msgpack_pack_str_with_body(&packer, json_string_value(value), json_string_length(value));
    else if (json_is_integer(value)) msgpack_pack_int64(&packer, json_integer_value(value));
    else if (json_is_real(value)) msgpack_pack_double(&packer, json_real_value(value));
    else
        msgpack_pack_object(&packer, (msgpack_object){.type = json_is_null(value) ? MSGPACK_OBJECT_NIL
                                                                                  : MSGPACK_OBJECT_BOOLEAN,
                                                      .via.boolean = json_is_true(value)});
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!pack_value(json_array_get(value, i), NULL, out, err)) return false;
    return true;
}

bool rf_record_from_json(const char *line, size_t length, uint64_t links, rf_bytes *out, rf_error *err) {
    json_error_t problem;
    json_t *record = json_loadb(line, length, JSON_ALLOW_NUL, &problem);
    if (!record)
        return rf_fail(err, "not valid JSON: %s; each line holds one whole record, as jq -c writes them",
                       problem.text);
    const char *name = json_string_value(json_object_get(record, "type"));
    bool ok = name || rf_fail(err, "a record must be an object with a \"type\"");
    if (ok && !strcmp(name, "end")) json_object_set_new(record, "links", json_integer((json_int_t)links));
    ok = ok &&
         pack_value(record,
                    &(msgpack_object){.type = MSGPACK_OBJECT_STR, .via.str = {(uint32_t)strlen(name), name}},
                    out, err);
    json_decref(record);
    return ok;
}
