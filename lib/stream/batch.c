#include "stream/batch.h"

#define RECORD_TARGET (8u << 20)

const char *const rf_content_names[4] = {"links", "candidates", "traced", "paths"};
const char *const rf_status_names[RF_PATH_STATUSES] = {"valid", "miss", "side", "blocked", "repeat", "edge"};

rf_batch *rf_batch_new(rf_scene *scene) {
    rf_batch *batch = rf_alloc(1, sizeof *batch);
    *batch = (rf_batch){.scene = scene ? rf_scene_retain(scene) : NULL};
    return batch;
}

void rf_batch_free(rf_batch *batch) {
    if (!batch) return;
#define FREE(name, ...) free(batch->name.at);
    RF_BATCH_COLUMNS(FREE)
    free(batch->extra.packed.at);
    rf_scene_release(batch->scene);
    free(batch);
}

void rf_batch_add_link(rf_batch *batch, uint64_t link, uint64_t transmitter, rf_v3 tx, rf_v3 rx) {
    RF_PUSH(batch->link, link);
    RF_PUSH(batch->transmitter, transmitter);
    RF_PUSH(batch->tx, tx);
    RF_PUSH(batch->rx, rx);
}

static void skip_link(const rf_batch *batch, rf_cursor *cursor) {
    for (size_t n = batch->count.n ? batch->count.at[cursor->link] : 0; n; n--)
        cursor->bounce += batch->order.at[cursor->path++];
    cursor->link++;
}

typedef struct {
    size_t at[RF_LEVELS];
} offsets;

static offsets offsets_of(const rf_batch *batch, rf_cursor cursor) {
    return (offsets){{cursor.link, cursor.link * rf_batch_orders(batch), cursor.path, cursor.bounce}};
}

rf_batch *rf_batch_slice(const rf_batch *batch, rf_cursor *cursor, size_t links) {
    rf_batch *part = rf_batch_new(batch->scene);
    offsets from = offsets_of(batch, *cursor);
    while (links--) skip_link(batch, cursor);
    offsets to = offsets_of(batch, *cursor);
    part->content = batch->content;
    part->min_order = batch->min_order;
    part->max_order = batch->max_order;
#define SLICE(name, type, scalar, level, since)                                                              \
    if (batch->name.n) RF_APPEND(part->name, batch->name.at + from.at[level], to.at[level] - from.at[level]);
    RF_BATCH_COLUMNS(SLICE)
    rf_extra_copy(&part->extra, &batch->extra);
    return part;
}

void rf_batch_reverse(rf_batch *b) {
    for (size_t link = 0; link < b->link.n; link++) {
        rf_v3 tx = b->tx.at[link];
        b->tx.at[link] = b->rx.at[link];
        b->rx.at[link] = tx;
    }
    for (size_t path = 0, first = 0; path < b->order.n; first += b->order.at[path++])
        for (size_t low = first, high = first + b->order.at[path]; low + 1 < high; low++) {
            uint32_t facet = b->facet.at[low];
            b->facet.at[low] = b->facet.at[--high];
            b->facet.at[high] = facet;
        }
}

void rf_batch_drop_invalid(rf_batch *b) {
    if (!b->order.n) return;
    rf_cursor from = {0}, to = {0};
    while (from.link < b->link.n) {
        size_t link = from.link, left = b->count.at[link];
        b->count.at[link] = 0;
        for (rf_path path; rf_batch_next_valid(b, &from, &left, &path); b->count.at[link]++) {
            b->order.at[to.path] = (uint8_t)path.order;
            b->draws.at[to.path++] = b->draws.at[path.index];
            for (size_t k = from.bounce - (size_t)path.order; k < from.bounce; k++, to.bounce++) {
                b->facet.at[to.bounce] = b->facet.at[k];
                b->kind.at[to.bounce] = b->kind.at[k];
                if (b->point.n) b->point.at[to.bounce] = b->point.at[k];
            }
        }
    }
    b->order.n = b->status.n = b->draws.n = to.path;
    b->facet.n = b->kind.n = to.bounce;
    b->point.n = b->point.n ? to.bounce : 0;
    memset(b->status.at, RF_PATH_OK, to.path);
}

static size_t encoded_size(const rf_batch *batch, rf_cursor start, rf_cursor end) {
    offsets from = offsets_of(batch, start), to = offsets_of(batch, end);
    size_t bytes = 1024 + batch->extra.packed.n;
#define MEASURE(name, type, scalar, level, since)                                                            \
    bytes += batch->name.n ? (to.at[level] - from.at[level]) * sizeof(type) : 0;
    RF_BATCH_COLUMNS(MEASURE)
    return bytes;
}

static void encode_range(const rf_batch *batch, rf_cursor start, rf_cursor end, rf_bytes *out) {
    offsets from = offsets_of(batch, start), to = offsets_of(batch, end);
    rf_map map = rf_map_open(out);
    rf_map_text(&map, "type", rf_content_names[batch->content]);
    if (batch->content > RF_LINKS) {
        rf_map_count(&map, "min_order", (uint64_t)batch->min_order);
        rf_map_count(&map, "max_order", (uint64_t)batch->max_order);
    }
#define ENCODE(name, type, scalar, level, since)                                                             \
    if (batch->name.n || (int)batch->content >= (since))                                                     \
        rf_map_array(&map, #name, batch->name.n ? batch->name.at + from.at[level] : NULL,                    \
                     (to.at[level] - from.at[level]) * sizeof(type));
    RF_BATCH_COLUMNS(ENCODE)
    rf_map_extra(&map, &batch->extra);
}

bool rf_batch_encode(const rf_batch *batch, rf_bytes *out, rf_error *err) {
    rf_cursor start = {0}, all = {batch->link.n, batch->order.n, batch->facet.n};
    while (encoded_size(batch, start, all) > RECORD_TARGET && start.link < all.link) {
        rf_cursor end = start;
        do skip_link(batch, &end);
        while (end.link < all.link && encoded_size(batch, start, end) < RECORD_TARGET);
        if (encoded_size(batch, start, end) > RF_MAX_RECORD)
            return rf_fail(err,
                           "link %llu has more candidates than the %u MiB of a record can hold; lower "
                           "--order or leave out --keep",
                           (unsigned long long)batch->link.at[end.link - 1], RF_MAX_RECORD >> 20);
        encode_range(batch, start, end, out);
        start = end;
    }
    if (start.link < all.link || !all.link) encode_range(batch, start, all, out);
    return true;
}

static bool check_links(const rf_batch *b, rf_error *err) {
    for (size_t i = 0; i < b->link.n; i++) {
        if (b->link.at[i] >= RF_MAX_LINKS || b->transmitter.at[i] >= RF_MAX_LINKS)
            return rf_fail(err, "a link's number is past the limit of %llu", RF_MAX_LINKS);
        if (!rf_point_valid(b->tx.at[i]) || !rf_point_valid(b->rx.at[i]))
            return rf_fail(err, "link %llu has a coordinate that is not finite or not within %g m",
                           (unsigned long long)b->link.at[i], RF_MAX_COORDINATE);
    }
    return true;
}

static bool check_paths(const rf_batch *b, rf_error *err) {
    size_t paths = 0, bounces = 0;
    for (size_t i = 0; i < b->count.n; i++) paths += b->count.at[i];
    for (size_t i = 0; i < b->order.n; i++) {
        bounces += b->order.at[i];
        if (b->order.at[i] < b->min_order || b->order.at[i] > b->max_order ||
            b->status.at[i] >= RF_PATH_STATUSES)
            return rf_fail(err, "a path's order or status is out of range");
    }
    if (paths != b->order.n || bounces != b->facet.n)
        return rf_fail(err, "the counts of paths and bounces do not add up");
    for (size_t i = 0; i < b->facet.n; i++) {
        if (b->facet.at[i] >= b->scene->triangle.n)
            return rf_fail(err, "a path names facet %u, but the scene has %zu", b->facet.at[i],
                           b->scene->triangle.n);
        if (b->kind.at[i])
            return rf_fail(err,
                           "interactions of kind %u need a newer rayflow; this one knows only reflection",
                           b->kind.at[i]);
        if (b->point.n && !(rf_norm1(b->point.at[i]) < 1e3 * RF_MAX_COORDINATE))
            return rf_fail(err, "a bounce has a coordinate that is not finite");
    }
    return true;
}

rf_batch *rf_batch_decode(rf_fields *fields, rf_scene *scene, rf_error *err) {
    rf_batch *b = rf_batch_new(scene);
    const msgpack_object *type = rf_field(fields, "type", MSGPACK_OBJECT_STR);
    while (type && b->content < RF_VALIDATED && !rf_is_text(type, rf_content_names[b->content])) b->content++;
    b->min_order = (int)rf_field_count(fields, "min_order", 0, RF_MAX_ORDER);
    b->max_order = (int)rf_field_count(fields, "max_order", 0, RF_MAX_ORDER);
    if (b->max_order < b->min_order) fields->bad = "max_order";
    /* The first column of each level sets its length. */
    size_t length[RF_LEVELS] = {SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX}, count;
    const char *data;
#define DECODE(name, type, scalar, level, since)                                                             \
    if (!fields->bad && ((since) == RF_OPTIONAL || (int)b->content >= (since))) {                            \
        data = rf_field_array(fields, #name, sizeof(type), &count);                                          \
        if (length[level] == SIZE_MAX)                                                                       \
            length[level] = (level) == RF_PER_ORDER ? b->link.n * rf_batch_orders(b) : count;                \
        if (count != length[level] && (data || (since) != RF_OPTIONAL)) fields->bad = #name;                 \
        else if (count) RF_APPEND(b->name, data, count);                                                     \
    }
    RF_BATCH_COLUMNS(DECODE)
    if (rf_fields_end(fields, &b->extra, err) && check_links(b, err) && check_paths(b, err)) return b;
    rf_batch_free(b);
    return NULL;
}
