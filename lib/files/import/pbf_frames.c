/* A block is a length of four bytes, a BlobHeader and a Blob, as fileformat.proto has them. */
#include "files/import/pbf_frames.h"

#include "core/memory.h"

#include <zlib.h>

#define MOST_HEADER_BYTES (64u << 10)
#define MOST_BLOB_BYTES (32u << 20)
#define BLOB_START 16u /* bytes that hold the keys of its first two fields */
#define NANODEGREES 1e9

enum { HEADER_TYPE = 1, HEADER_DATA_SIZE = 3 };
enum { BLOB_RAW = 1, BLOB_RAW_SIZE = 2, BLOB_ZLIB = 3 };
enum { BLOCK_BBOX = 1, BLOCK_REQUIRED_FEATURE = 4 };
enum { WIRE_NUMBER = 0, WIRE_BYTES = 2 };

typedef struct {
    const unsigned char *at, *end;
} message;

typedef struct {
    uint64_t number, value; /* the value of bytes is their length */
    message bytes;          /* as far as they are at hand */
} field;

static bool read_varint(message *m, uint64_t *value) {
    *value = 0;
    for (int shift = 0; shift < 64 && m->at < m->end; shift += 7) {
        *value |= (uint64_t)(*m->at & 127) << shift;
        if (!(*m->at++ & 128)) return true;
    }
    return false;
}

static bool next_field(message *m, field *f) {
    uint64_t key;
    if (!read_varint(m, &key) || !read_varint(m, &f->value)) return false;
    f->number = key >> 3;
    f->bytes.at = m->at;
    if ((key & 7) == WIRE_BYTES) m->at += RF_MIN(f->value, (uint64_t)(m->end - m->at));
    f->bytes.end = m->at;
    return (key & 7) == WIRE_BYTES || (key & 7) == WIRE_NUMBER;
}

static bool says(const field *f, const char *text) {
    return (size_t)(f->bytes.end - f->bytes.at) == strlen(text) && !memcmp(f->bytes.at, text, strlen(text));
}

static bool read_bytes(FILE *file, size_t count, rf_bytes *out, message *m) {
    RF_RESIZE(*out, count);
    *m = (message){(unsigned char *)out->at, (unsigned char *)out->at + count};
    return fread(out->at, 1, count, file) == count;
}

static rf_geo_box extent_of(message bbox) {
    double side[5] = {0}; /* by field: left, right, top and bottom */
    for (field f; next_field(&bbox, &f);)
        if (f.number < RF_COUNT(side))
            side[f.number] = (double)((int64_t)(f.value >> 1) ^ -(int64_t)(f.value & 1)) / NANODEGREES;
    return (rf_geo_box){side[1], side[4], side[2], side[3]};
}

static bool read_header_block(message blob, rf_geo_box *extent, bool *bounded, rf_error *err) {
    unsigned char unpacked[MOST_HEADER_BYTES];
    message block = {unpacked, unpacked};
    for (field f; next_field(&blob, &f);) {
        uLongf size = sizeof unpacked;
        if (f.number == BLOB_RAW) block = f.bytes;
        if (f.number != BLOB_ZLIB) continue;
        if (uncompress(unpacked, &size, f.bytes.at, (uLong)(f.bytes.end - f.bytes.at)) != Z_OK)
            return rf_fail(err, "its header is damaged; fetch it again");
        block = (message){unpacked, unpacked + size};
    }
    for (field f; next_field(&block, &f);) {
        if (f.number == BLOCK_REQUIRED_FEATURE && !says(&f, "OsmSchema-V0.6") && !says(&f, "DenseNodes"))
            return rf_fail(err, "holds a history, or needs another feature that is not read here; make a "
                                "plain extract with osmium");
        if (f.number != BLOCK_BBOX) continue;
        *extent = extent_of(f.bytes);
        *bounded = rf_place_valid((rf_place){extent->south, extent->west}) &&
                   rf_place_valid((rf_place){extent->north, extent->east});
    }
    return true;
}

static bool check_block(FILE *file, bool first, rf_bytes *buffer, rf_geo_box *extent, bool *bounded,
                        rf_error *err) {
    const char *damaged = first ? "is no OpenStreetMap PBF file, or is cut short; fetch it again"
                                : "is cut short or damaged; fetch it again";
    message m;
    if (!read_bytes(file, 4, buffer, &m)) return rf_fail(err, "%s", damaged);
    size_t length = (size_t)m.at[0] << 24 | (size_t)m.at[1] << 16 | (size_t)m.at[2] << 8 | m.at[3], size = 0;
    if (length > MOST_HEADER_BYTES || !read_bytes(file, length, buffer, &m))
        return rf_fail(err, "%s", damaged);
    bool known = false;
    for (field f; next_field(&m, &f);) {
        if (f.number == HEADER_TYPE) known = says(&f, first ? "OSMHeader" : "OSMData");
        if (f.number == HEADER_DATA_SIZE) size = f.value;
    }
    size_t start = first ? size : RF_MIN(size, BLOB_START);
    if (!known || !size || size > MOST_BLOB_BYTES || !read_bytes(file, start, buffer, &m))
        return rf_fail(err, "%s", damaged);
    if (size > start && (fseeko(file, (off_t)(size - start - 1), SEEK_CUR) || getc(file) == EOF))
        return rf_fail(err, "%s", damaged);
    message blob = m;
    for (field f; next_field(&m, &f);) {
        if (f.number > BLOB_ZLIB)
            return rf_fail(err, "is packed with another method than zlib; convert it with osmium cat");
        if (f.value > (f.number == BLOB_RAW_SIZE ? MOST_BLOB_BYTES : size))
            return rf_fail(err, "%s", damaged);
    }
    return !first || read_header_block(blob, extent, bounded, err);
}

bool rf_check_pbf(FILE *file, rf_geo_box *extent, bool *bounded, rf_error *err) {
    rf_bytes buffer = {0};
    *bounded = false;
    bool ok = check_block(file, true, &buffer, extent, bounded, err);
    while (ok && ungetc(getc(file), file) != EOF)
        ok = check_block(file, false, &buffer, extent, bounded, err);
    free(buffer.at);
    return ok;
}
