/* Top-down construction by the binned surface area heuristic. */
#include "scene/geom/bvh.h"

#include "core/memory.h"
#include "scene/geom/tolerance.h"

#define BINS 12
#define SAH_DEPTH 13 /* deeper nodes halve their items, which bounds the depth */

/* Low corner and negated high corner, so that a union is one vector minimum. */
typedef struct {
    float side[8];
} extent;

typedef struct {
    extent box;
    uint32_t first, count;
} range;

typedef struct {
    extent *box; /* these two are kept in step, so that each pass reads memory in order */
    uint32_t *item;
    uint8_t *bin;
    uint32_t leaf_size;
    RF_VEC(rf_node) nodes;
} builder;

static const extent nothing = {{1e30f, 1e30f, 1e30f, 0, 1e30f, 1e30f, 1e30f, 0}};

static inline void unite(extent *restrict a, const extent *restrict b) {
    for (int i = 0; i < 8; i++) a->side[i] = a->side[i] < b->side[i] ? a->side[i] : b->side[i];
}

static inline float area(const extent *e) {
    float x = e->side[0] + e->side[4], y = e->side[1] + e->side[5], z = e->side[2] + e->side[6];
    return x * y + y * z + z * x;
}

static range range_of(const builder *b, uint32_t first, uint32_t count) {
    range r = {nothing, first, count};
    for (uint32_t i = 0; i < count; i++) unite(&r.box, &b->box[first + i]);
    return r;
}

/* Bins the items along their longest axis. Bin 0 takes the huge ones, such as the ground, which would
 * otherwise swell every node on their way down. */
static void fill_bins(builder *b, range whole, range bins[BINS]) {
    const extent *all = b->box + whole.first;
    float low[4] = {1e30f, 1e30f, 1e30f, 1e30f}, high[4] = {-1e30f, -1e30f, -1e30f, -1e30f};
    for (uint32_t i = 0; i < whole.count; i++)
        for (int k = 0; k < 4; k++) {
            float centre = all[i].side[k] - all[i].side[k + 4];
            low[k] = RF_MIN(low[k], centre);
            high[k] = RF_MAX(high[k], centre);
        }
    int axis = 0;
    for (int k = 1; k < 3; k++)
        if (high[k] - low[k] > high[axis] - low[axis]) axis = k;
    float scale = (BINS - 1.001f) / (high[axis] - low[axis] + 1e-20f), huge = 0.4f * area(&whole.box);
    for (int k = 0; k < BINS; k++) bins[k] = (range){nothing, 0, 0};
    for (uint32_t i = 0; i < whole.count; i++) {
        const extent *box = &all[i];
        int k =
            box->side[3] > huge ? 0 : 1 + (int)((box->side[axis] - box->side[axis + 4] - low[axis]) * scale);
        b->bin[i] = (uint8_t)k;
        bins[k].count++;
        unite(&bins[k].box, box);
    }
}

static bool split_by_area(builder *b, range whole, range *left, range *right) {
    range bins[BINS], above[BINS], below = {nothing, whole.first, 0};
    fill_bins(b, whole, bins);
    above[BINS - 1] = bins[BINS - 1];
    for (int k = BINS - 2; k > 0; k--) {
        above[k] = above[k + 1];
        above[k].count += bins[k].count;
        unite(&above[k].box, &bins[k].box);
    }
    float best = INFINITY;
    int cut = 0;
    for (int k = 1; k < BINS && above[k].count; k++) {
        if (!bins[k - 1].count) continue;
        below.count += bins[k - 1].count;
        unite(&below.box, &bins[k - 1].box);
        float cost = area(&below.box) * (float)below.count + area(&above[k].box) * (float)above[k].count;
        if (cost < best) {
            best = cost;
            cut = k;
            *left = below;
        }
    }
    if (!cut) return false;
    extent *box = b->box + whole.first;
    uint32_t *item = b->item + whole.first, kept = left->count, moved = whole.count - kept;
    for (uint32_t low = 0, high = kept;; low++, high++) {
        while (low < kept && b->bin[low] < cut) low++;
        if (low == kept) break;
        while (b->bin[high] >= cut) high++;
        extent held = box[low];
        uint32_t number = item[low];
        box[low] = box[high];
        item[low] = item[high];
        box[high] = held;
        item[high] = number;
    }
    *right = (range){above[cut].box, whole.first + kept, moved};
    return true;
}

/* Cuts a range into up to eight, always splitting the part that is largest. */
static int divide(builder *b, range whole, int depth, range part[RF_LANES]) {
    int parts = 0;
    if (whole.count <= RF_LANES) {
        for (; parts < (int)whole.count; parts++) part[parts] = range_of(b, whole.first + (uint32_t)parts, 1);
        return parts;
    }
    for (part[parts++] = whole; parts < RF_LANES; parts++) {
        int pick = -1;
        float largest = -1;
        for (int k = 0; k < parts; k++) {
            float size = depth < SAH_DEPTH ? area(&part[k].box) : (float)part[k].count;
            if (part[k].count > b->leaf_size && size > largest) {
                largest = size;
                pick = k;
            }
        }
        if (pick < 0) break;
        range r = part[pick];
        if (depth >= SAH_DEPTH || r.count == 2 || !split_by_area(b, r, &part[pick], &part[parts])) {
            part[pick] = range_of(b, r.first, r.count / 2);
            part[parts] = range_of(b, r.first + r.count / 2, r.count - r.count / 2);
        }
    }
    return parts;
}

static int32_t build_node(builder *b, range whole, int depth) {
    size_t index = b->nodes.n;
    RF_RESIZE(b->nodes, index + 1);
    range part[RF_LANES];
    int parts = divide(b, whole, depth, part);
    rf_node node;
    for (int lane = 0; lane < RF_LANES; lane++) {
        range r = lane < parts ? part[lane] : (range){nothing, 0, 0};
        for (size_t k = 0; k < 3; k++) {
            node.bound[2 * k][lane] = r.box.side[k];
            node.bound[2 * k + 1][lane] = -r.box.side[k + 4];
        }
        node.child[lane] =
            r.count > b->leaf_size ? build_node(b, r, depth + 1) : ~(int32_t)(r.first << 4 | r.count);
    }
    b->nodes.at[index] = node;
    return (int32_t)index;
}

float rf_bvh_round_down(double value) {
    return (float)(value - RF_FLOAT_STORE * fabs(value) - 2 * RF_EPSILON);
}

void rf_node_set_box(rf_node *node, int lane, rf_box box) {
    const double low[3] = {box.low.x, box.low.y, box.low.z}, high[3] = {box.high.x, box.high.y, box.high.z};
    for (size_t k = 0; k < 3; k++) {
        node->bound[2 * k][lane] = rf_bvh_round_down(low[k]);
        node->bound[2 * k + 1][lane] = -rf_bvh_round_down(-high[k]);
    }
}

void rf_bvh_build(rf_bvh *bvh, const rf_box *boxes, uint32_t count, uint32_t leaf_size) {
    rf_box all = count ? boxes[0] : (rf_box){{0, 0, 0}, {0, 0, 0}};
    for (uint32_t i = 1; i < count; i++) all = rf_box_union(all, boxes[i]);
    rf_v3 origin = rf_scale(rf_add(all.low, all.high), 0.5);
    extent *box = rf_alloc(count, sizeof *box);

    builder b = {box, rf_alloc(count, sizeof *b.item), rf_alloc(count, 1), leaf_size, {0}};
    for (uint32_t i = 0; i < count; i++) {
        rf_v3 low = rf_sub(boxes[i].low, origin), high = rf_sub(origin, boxes[i].high);
        box[i] =
            (extent){{rf_bvh_round_down(low.x), rf_bvh_round_down(low.y), rf_bvh_round_down(low.z), 0,
                      rf_bvh_round_down(high.x), rf_bvh_round_down(high.y), rf_bvh_round_down(high.z), 0}};
        box[i].side[3] = area(&box[i]);
        b.item[i] = i;
    }
    build_node(&b, range_of(&b, 0, count), 0);
    free(box);
    free(b.bin);
    *bvh = (rf_bvh){rf_alloc_aligned(b.nodes.n, sizeof(rf_node)),
                    b.item,
                    (uint32_t)b.nodes.n,
                    count,
                    origin,
                    rf_distance(all.high, origin)};
    memcpy(bvh->node, b.nodes.at, b.nodes.n * sizeof(rf_node));
    free(b.nodes.at);
}

void rf_bvh_free(rf_bvh *bvh) {
    free(bvh->node);
    free(bvh->item);
    *bvh = (rf_bvh){0};
}
