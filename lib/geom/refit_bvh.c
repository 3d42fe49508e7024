/* Construction from another tree's shape. */
#include "core/memory.h"
#include "geom/bvh.h"

static rf_box united(rf_box a, rf_box b) {
    return (rf_box){rf_lower(a.low, b.low), rf_upper(a.high, b.high)};
}

static rf_box refit_node(rf_bvh *bvh, rf_node *node, const rf_box *boxes) {
    rf_box all = rf_box_empty();
    for (int lane = 0; lane < RF_LANES; lane++) {
        int32_t child = node->child[lane];
        if (child < 0 && !rf_leaf_count(child)) continue;
        rf_box box = child < 0 ? rf_box_empty() : refit_node(bvh, &bvh->node[child], boxes);
        for (uint32_t i = 0; child < 0 && i < rf_leaf_count(child); i++)
            box = united(box, boxes[bvh->item[rf_leaf_first(child) + i]]);
        rf_v3 low = rf_sub(box.low, bvh->origin), high = rf_sub(box.high, bvh->origin);
        const double side[3][2] = {{low.x, high.x}, {low.y, high.y}, {low.z, high.z}};
        for (size_t k = 0; k < 3; k++) {
            node->bound[2 * k][lane] = rf_bvh_round_down(side[k][0]);
            node->bound[2 * k + 1][lane] = -rf_bvh_round_down(-side[k][1]);
        }
        all = united(all, box);
    }
    return all;
}

void rf_bvh_refit(rf_bvh *bvh, const rf_bvh *like, const rf_box *boxes) {
    *bvh = *like;
    bvh->node =
        memcpy(rf_alloc_aligned(like->nodes, sizeof(rf_node)), like->node, like->nodes * sizeof(rf_node));
    bvh->item = rf_alloc(like->items, sizeof *bvh->item);
    rf_copy(bvh->item, like->item, like->items * sizeof *bvh->item);
    rf_box all = refit_node(bvh, bvh->node, boxes);
    if (like->items)
        bvh->reach = rf_norm(rf_upper(rf_sub(all.high, bvh->origin), rf_sub(bvh->origin, all.low)));
}
