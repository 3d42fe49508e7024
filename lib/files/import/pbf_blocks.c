/* A block is a length of four bytes, a BlobHeader and a Blob, as fileformat.proto has them. */
#include "files/import/pbf_blocks.h"

#include <zlib.h>
#include <zstd.h>

#define MOST_HEADER_BYTES (64u << 10)
#define MOST_BLOB_BYTES (32u << 20)

enum { HEADER_TYPE = 1, HEADER_DATA_SIZE = 3 };
enum { BLOB_RAW = 1, BLOB_RAW_SIZE = 2, BLOB_ZLIB = 3, BLOB_ZSTD = 7 };

static rf_message message_of(rf_pbf_blocks *b, const rf_bytes *bytes) {
    return (rf_message){(unsigned char *)bytes->at, (unsigned char *)bytes->at + bytes->n, &b->damaged};
}

static rf_message read_bytes(rf_pbf_blocks *b, uint64_t count, size_t most) {
    b->damaged |= count > most;
    const size_t size = b->damaged ? 0 : count;
    RF_RESIZE(b->packed, size);
    b->packed.n = fread(b->packed.at, 1, size, b->file);
    b->damaged |= b->packed.n < size;
    return message_of(b, &b->packed);
}

static bool unpack(rf_pbf_blocks *b, rf_message blob, rf_message *block, rf_error *err) {
    rf_message_field data = {0};
    uint64_t size = 0;
    for (rf_message_field f; rf_next_field(&blob, &f);)
        if (f.number == BLOB_RAW_SIZE) size = f.value;
        else data = f;
    b->damaged |= !data.number || size > MOST_BLOB_BYTES;
    *block = data.bytes;
    if (b->damaged || data.number == BLOB_RAW) return true;
    if (data.number != BLOB_ZLIB && data.number != BLOB_ZSTD)
        return rf_fail(err, "is packed with another method than zlib or zstd; convert it with osmium cat");
    RF_RESIZE(b->plain, size);
    uLongf unpacked = size;
    if (data.number == BLOB_ZSTD)
        unpacked = ZSTD_decompress(b->plain.at, size, data.bytes.at, rf_message_size(data.bytes));
    else
        b->damaged =
            uncompress((Bytef *)b->plain.at, &unpacked, data.bytes.at, rf_message_size(data.bytes)) != Z_OK;
    b->damaged |= unpacked != size;
    *block = message_of(b, &b->plain);
    return true;
}

bool rf_pbf_next_block(rf_pbf_blocks *b, rf_message *block, rf_error *err) {
    *block = (rf_message){.damaged = &b->damaged};
    const bool is_first = !b->blocks++;
    if (!is_first && !b->damaged && ungetc(getc(b->file), b->file) == EOF) return true;
    uint64_t length = 0, size = 0;
    for (rf_message m = read_bytes(b, 4, 4); m.at != m.end; m.at++) length = length << 8 | *m.at;
    rf_message header = read_bytes(b, length, MOST_HEADER_BYTES);
    bool is_known = false;
    for (rf_message_field f; rf_next_field(&header, &f);) {
        if (f.number == HEADER_TYPE) is_known = rf_message_says(f.bytes, is_first ? "OSMHeader" : "OSMData");
        if (f.number == HEADER_DATA_SIZE) size = f.value;
    }
    b->damaged |= !is_known;
    return unpack(b, read_bytes(b, size, MOST_BLOB_BYTES), block, err) &&
           (!b->damaged ||
            rf_fail(err, is_first ? "is no OpenStreetMap PBF file, or is cut short; fetch it again"
                                  : "is cut short or damaged; fetch it again"));
}
