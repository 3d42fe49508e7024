/* Construction from another tree's shape. */
#include "core/memory.h"
#include "scene/geom/bvh.h"

static rf_box refit_node(rf_bvh *bvh, rf_node *node, const rf_box *boxes) {
    rf_box all = rf_box_empty();
    for (int lane = 0; lane < RF_LANES; lane++) {
        int32_t child = node->child[lane];
        if (child < 0 && !rf_leaf_count(child)) continue;
        rf_box box = child < 0 ? rf_box_empty() : refit_node(bvh, &bvh->node[child], boxes);
        for (uint32_t i = 0; child < 0 && i < rf_leaf_count(child); i++)
            box = rf_box_union(box, boxes[bvh->item[rf_leaf_first(child) + i]]);
        rf_node_set_box(node, lane, (rf_box){rf_sub(box.low, bvh->origin), rf_sub(box.high, bvh->origin)});
        all = rf_box_union(all, box);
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
