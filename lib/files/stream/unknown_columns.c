#include "files/stream/unknown_columns.h"

/* Whether a value has one number or one point for each of so many items. */
static bool fits(const msgpack_object *value, size_t count) {
    bool typed = value->type == MSGPACK_OBJECT_BIN;
    size_t size = typed                                 ? value->via.bin.size
                  : value->type == MSGPACK_OBJECT_ARRAY ? value->via.array.size
                                                        : 0;
    size_t width = count && size % count == 0 ? size / count : 0;
    return typed ? width == 1 || width == 2 || width == 4 || width == 8 || width == 12 || width == 16 ||
                       width == 24
                 : width == 1;
}

static void pack_filtered(msgpack_packer *packer, const msgpack_object *value,
                          const rf_column_filter *filter) {
    size_t kept = 0;
    for (size_t i = 0; i < filter->count; i++) kept += filter->keep[i];
    bool typed = value->type == MSGPACK_OBJECT_BIN;
    size_t width = typed ? value->via.bin.size / filter->count : 0;
    if (typed) msgpack_pack_bin(packer, kept * width);
    else msgpack_pack_array(packer, kept);
    for (size_t i = 0; i < filter->count; i++) {
        if (!filter->keep[i]) continue;
        if (typed) msgpack_pack_bin_body(packer, value->via.bin.ptr + i * width, width);
        else msgpack_pack_object(packer, value->via.array.ptr[i]);
    }
}

static bool agree(const rf_column_filter *a, const rf_column_filter *b) {
    return a->keep && b->keep ? a->count == b->count && !memcmp(a->keep, b->keep, a->count)
                              : a->keep == b->keep;
}

static bool filter_value(msgpack_packer *packer, const msgpack_object *value, const rf_column_filter *level,
                         size_t levels) {
    const rf_column_filter *filter = NULL;
    for (size_t k = 0; k < levels; k++) {
        if (!fits(value, level[k].count)) continue;
        if (filter && !agree(filter, &level[k])) return false;
        filter = &level[k];
    }
    if (filter && filter->keep) pack_filtered(packer, value, filter);
    else msgpack_pack_object(packer, *value);
    return true;
}

bool rf_filter_unknown_columns(rf_extra *extra, const rf_column_filter *level, size_t levels) {
    if (!extra->count) return true;
    rf_bytes filtered = {0};
    msgpack_packer packer = rf_packer(&filtered);
    msgpack_unpacked next;
    msgpack_unpacked_init(&next);
    bool sure = true;
    for (size_t at = 0, item = 0; sure && item < 2 * (size_t)extra->count; item++)
        sure = msgpack_unpack_next(&next, extra->packed.at, extra->packed.n, &at) > 0 &&
               filter_value(&packer, &next.data, level, item % 2 ? levels : 0);
    msgpack_unpacked_destroy(&next);
    free(sure ? extra->packed.at : filtered.at);
    if (sure) extra->packed = filtered;
    return sure;
}
