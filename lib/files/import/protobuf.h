/* Reads the wire format of Protocol Buffers in place. It allocates nothing. */
#ifndef RF_FILES_IMPORT_PROTOBUF_H
#define RF_FILES_IMPORT_PROTOBUF_H

#include "core/memory.h"

typedef struct {
    const unsigned char *at, *end;
    bool *damaged; /* set when something runs past the end */
} rf_message;

typedef struct {
    uint64_t number, value;
    rf_message bytes; /* a part, a text, packed numbers, or the one number again */
} rf_message_field;

static inline bool rf_next_varint(rf_message *m, uint64_t *value) {
    *value = 0;
    if (m->at == m->end) return false;
    for (int shift = 0; shift < 64 && m->at < m->end; shift += 7) {
        *value |= (uint64_t)(*m->at & 127) << shift;
        if (!(*m->at++ & 128)) return true;
    }
    *m->damaged = true;
    return false;
}

static inline int64_t rf_unzigzag(uint64_t value) {
    return (int64_t)(value >> 1) ^ -(int64_t)(value & 1);
}

/* Adds the next of some packed differences to a running value. */
static inline bool rf_next_delta(rf_message *m, int64_t *running) {
    uint64_t step;
    if (!rf_next_varint(m, &step)) return false;
    *running = (int64_t)((uint64_t)*running + (uint64_t)rf_unzigzag(step));
    return true;
}

static inline bool rf_next_field(rf_message *m, rf_message_field *f) {
    enum { VARINT = 0, FIXED_64 = 1, BYTES = 2, FIXED_32 = 5, TYPE_BITS = 3 };
    uint64_t key;
    if (!rf_next_varint(m, &key)) return false;
    const unsigned type = key & ((1u << TYPE_BITS) - 1);
    *f = (rf_message_field){key >> TYPE_BITS, 0, *m};
    bool sound = type == FIXED_64 || type == FIXED_32 ||
                 ((type == VARINT || type == BYTES) && rf_next_varint(m, &f->value));
    const uint64_t length = type == BYTES ? f->value : type == FIXED_64 ? 8 : type == FIXED_32 ? 4 : 0;
    sound = sound && length <= (uint64_t)(m->end - m->at);
    if (type == BYTES) f->bytes.at = m->at;
    if (sound) f->bytes.end = m->at += length;
    *m->damaged |= !sound;
    return sound;
}

static inline size_t rf_message_size(rf_message m) {
    return m.at ? (size_t)(m.end - m.at) : 0;
}

static inline bool rf_message_says(rf_message m, const char *text) {
    return rf_message_size(m) == strlen(text) && !memcmp(m.at, text, strlen(text));
}

#endif
