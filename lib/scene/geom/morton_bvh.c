/* Construction by Morton order. */
#include "core/memory.h"
#include "core/sort.h"
#include "scene/geom/bvh.h"

#define FAR 1e30 /* inverts the box of an unused lane */
#define BITS 10  /* of each coordinate */

typedef struct {
    rf_box_of *box_of;
    const void *items;
    const uint64_t *key; /* the Morton code over the item's number */
    rf_v3 origin;
    rf_node *node;
    uint32_t nodes;
} builder;

static uint64_t every_third_bit(double value) {
    uint64_t x = (uint64_t)value;
    x = (x | x << 16) & 0x030000ff;
    x = (x | x << 8) & 0x0300f00f;
    x = (x | x << 4) & 0x030c30c3;
    return (x | x << 2) & 0x09249249;
}

/* Where the highest bit that differs changes. */
static uint32_t split(const uint64_t *key, uint32_t first, uint32_t end) {
    int bit = 63 - __builtin_clzll(key[first] ^ key[end - 1]);
    while (first + 1 < end) {
        uint32_t middle = first + (end - first) / 2;
        *(key[middle] >> bit & 1 ? &end : &first) = middle;
    }
    return end;
}

/* Cuts a range into up to eight, always splitting the longest part. */
static int divide(const uint64_t *key, uint32_t border[RF_LANES + 1]) {
    int parts = 1;
    for (; parts < RF_LANES; parts++) {
        int longest = 0;
        for (int k = 1; k < parts; k++)
            if (border[k + 1] - border[k] > border[longest + 1] - border[longest]) longest = k;
        if (border[longest + 1] - border[longest] <= RF_LANES) break;
        for (int k = parts; k > longest; k--) border[k + 1] = border[k];
        border[longest + 1] = split(key, border[longest], border[longest + 2]);
    }
    return parts;
}

static rf_box build_node(builder *b, uint32_t first, uint32_t end) {
    rf_node *node = &b->node[b->nodes++];
    uint32_t border[RF_LANES + 1] = {first, end};
    int parts = divide(b->key, border);
    rf_box all = rf_box_empty();
    for (int lane = 0; lane < RF_LANES; lane++) {
        uint32_t start = lane < parts ? border[lane] : 0, count = lane < parts ? border[lane + 1] - start : 0;
        rf_box box = {{FAR, FAR, FAR}, {-FAR, -FAR, -FAR}};
        node->child[lane] = count > RF_LANES ? (int32_t)b->nodes : ~(int32_t)(start << 4 | count);
        if (count > RF_LANES) box = build_node(b, start, start + count);
        for (uint32_t i = 0; count <= RF_LANES && i < count; i++) {
            rf_box item = b->box_of(b->items, (uint32_t)b->key[start + i]);
            box = (rf_box){rf_lower(box.low, rf_sub(item.low, b->origin)),
                           rf_upper(box.high, rf_sub(item.high, b->origin))};
        }
        rf_node_set_box(node, lane, box);
        all = rf_box_union(all, box);
    }
    return all;
}

void rf_bvh_build_quickly(rf_bvh *bvh, rf_box_of *box_of, const void *items, uint32_t count) {
    rf_box all = count ? rf_box_empty() : (rf_box){{0, 0, 0}, {0, 0, 0}};
    for (uint32_t i = 0; i < count; i++) all = rf_box_union(all, box_of(items, i));
    rf_v3 size = rf_sub(all.high, all.low), origin = rf_step(all.low, 0.5, size);
    double scale = ((1 << BITS) - 1) / fmax(fmax(size.x, size.y), fmax(size.z, 1));
    uint64_t *key = rf_alloc(count, 2 * sizeof *key);
    for (uint32_t i = 0; i < count; i++) {
        rf_v3 at = rf_scale(rf_sub(box_of(items, i).low, all.low), scale);
        key[i] = (every_third_bit(at.x) | every_third_bit(at.y) << 1 | every_third_bit(at.z) << 2) << 32 | i;
    }
    rf_radix_sort(key, key + count, count, (1u << 3 * BITS) - 1);

    /* A node holds more than RF_LANES items, and one that has nodes under it is full. */
    builder b = {box_of, items, key, origin, rf_alloc_aligned(count / 4 + 1, sizeof(rf_node)), 0};
    build_node(&b, 0, count);
    *bvh = (rf_bvh){b.node, rf_alloc(count, sizeof *bvh->item), b.nodes, count,
                    origin, rf_distance(all.high, origin)};
    for (uint32_t i = 0; i < count; i++) bvh->item[i] = (uint32_t)key[i];
    free(key);
}

static rf_box box_of_point(const void *points, uint32_t index) {
    return (rf_box){((const rf_v3 *)points)[index], ((const rf_v3 *)points)[index]};
}

void rf_bvh_of_points(rf_bvh *bvh, const rf_v3 *points, uint32_t count) {
    rf_bvh_build_quickly(bvh, box_of_point, points, count);
}
