#include "files/stream/batch.h"

#include "files/stream/unknown_columns.h"

const char *const rf_content_names[4] = {"links", "candidates", "traced", "paths"};
const char *const rf_status_names[RF_PATH_STATUSES] = {"valid",  "miss", "side", "blocked",
                                                       "repeat", "edge", "law"};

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

void rf_batch_set_link(rf_batch *b, size_t i, const rf_link *link) {
    b->tx.at[i] = link->tx;
    b->rx.at[i] = link->rx;
#define SET(column, value, is_set)                                                                           \
    if ((is_set) && !b->column.n)                                                                            \
        memset(RF_RESIZE(b->column, b->link.n), 0, b->link.n * sizeof *b->column.at);                        \
    if (b->column.n) b->column.at[i] = (value);
    SET(rx_copy, (uint32_t)link->rx_copy, link->rx_copy)
    SET(rx_orientation, link->rx_turn, rf_norm1(link->rx_turn) > 0)
    SET(rx_velocity, link->rx_velocity, rf_norm1(link->rx_velocity) > 0)
}

rf_batch *rf_batch_slice(const rf_batch *batch, rf_cursor *cursor, size_t links) {
    rf_batch *part = rf_batch_new(batch->scene);
    rf_offsets from = rf_offsets_of(batch, *cursor);
    while (links--) rf_batch_skip_link(batch, cursor);
    rf_offsets to = rf_offsets_of(batch, *cursor);
    part->content = batch->content;
    part->rules = batch->rules;
#define SLICE(name, type, scalar, level, since)                                                              \
    if (batch->name.n) RF_APPEND(part->name, batch->name.at + from.at[level], to.at[level] - from.at[level]);
    RF_BATCH_COLUMNS(SLICE)
    rf_extra_copy(&part->extra, &batch->extra);
    return part;
}

void rf_batch_next_link(const rf_batch *batch, rf_cursor *cursor, rf_path_views *out) {
    RF_RESIZE(*out, batch->count.at[cursor->link]);
    for (size_t i = 0; i < out->n; i++) out->at[i] = rf_batch_next(batch, cursor);
    cursor->link++;
}

void rf_batch_begin(rf_batch *b, const rf_rules *rules, rf_content content) {
    b->content = content;
    b->rules = *rules;
    memset(RF_RESIZE(b->tried, b->link.n * rf_batch_orders(b)), 0,
           b->link.n * rf_batch_orders(b) * sizeof(uint64_t));
    memset(RF_RESIZE(b->count, b->link.n), 0, b->link.n * sizeof(uint32_t));
}

void rf_batch_add_path(rf_batch *b, size_t link, const rf_path *path, uint32_t draws) {
    size_t count = (size_t)path->order;
    while (path->weight != 1 && b->weight.n < b->order.n) RF_PUSH(b->weight, 1);
    if (path->weight != 1 || b->weight.n) RF_PUSH(b->weight, path->weight);
    if (b->rules.rooftop) RF_PUSH(b->shadow, path->shadow);
    b->count.at[link]++;
    RF_PUSH(b->order, (uint8_t)count);
    RF_PUSH(b->status, RF_PATH_OK);
    RF_PUSH(b->draws, draws);
    RF_APPEND(b->facet, path->facet, count);
    RF_APPEND(b->kind, path->kind, count);
    if (b->rules.diffractions || b->rules.rooftop) RF_APPEND(b->side, path->side, count);
    if (b->content >= RF_TRACED) RF_APPEND(b->point, path->point, count);
}

static void turn_round(void *items, size_t size, size_t count) {
    for (char *low = items, *high = low + size * count; high - low > (ptrdiff_t)size; low += size) {
        rf_v3 held;
        high -= size;
        memcpy(&held, low, size);
        memcpy(low, high, size);
        memcpy(high, &held, size);
    }
}

void rf_batch_reverse(rf_batch *b) {
    for (size_t link = 0; link < b->link.n; link++) {
        rf_v3 tx = b->tx.at[link];
        b->tx.at[link] = b->rx.at[link];
        b->rx.at[link] = tx;
    }
    for (size_t path = 0, first = 0; path < b->order.n; first += b->order.at[path++]) {
#define TURN(name, type, scalar, level, since)                                                               \
    if ((level) == RF_PER_BOUNCE && b->name.n)                                                               \
        turn_round(b->name.at + first, sizeof(type), b->order.at[path]);
        RF_BATCH_COLUMNS(TURN)
    }
}

static void keep_items(void *items, size_t *count, size_t size, const bool *keep) {
    size_t kept = 0;
    for (size_t i = 0; keep && i < *count; i++)
        if (keep[i]) memmove((char *)items + size * kept++, (char *)items + size * i, size);
    if (keep) *count = kept;
}

void rf_batch_drop_invalid(rf_batch *b, bool surely) {
    size_t valid = 0;
    while (valid < b->order.n && b->status.at[valid] == RF_PATH_OK) valid++;
    if (valid == b->order.n) return;
    bool *path_stays = rf_alloc(b->order.n + b->facet.n, sizeof(bool)),
         *bounce_stays = path_stays + b->order.n;
    for (size_t path = 0, first = 0; path < b->order.n; first += b->order.at[path++])
        memset(bounce_stays + first, path_stays[path] = b->status.at[path] == RF_PATH_OK, b->order.at[path]);
    const rf_column_filter level[RF_LEVELS] = {
        {b->link.n, NULL}, {b->tried.n, NULL}, {b->order.n, path_stays}, {b->facet.n, bounce_stays}};
    if (surely) b->extra.packed.n = b->extra.count = 0;
    if (rf_filter_unknown_columns(&b->extra, level, RF_LEVELS)) {
        for (size_t link = 0, path = 0; link < b->link.n; link++)
            for (uint32_t left = b->count.at[link]; left; left--) b->count.at[link] -= !path_stays[path++];
#define KEEP(name, type, scalar, at_level, since)                                                            \
    keep_items(b->name.at, &b->name.n, sizeof(type), level[at_level].keep);
        RF_BATCH_COLUMNS(KEEP)
    }
    free(path_stays);
}
