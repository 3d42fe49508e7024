#include "networks/estimate/lit_tree.h"

#include "core/random.h"

/* A mast with more items in sight than the first has them ring by ring, each ring at the finest level that
 * has no more than the second. Chosen by bench-places. */
#define FEW_ITEMS 200
#define ITEMS_A_RING 100
#define FIRST_RING 100.0f /* metres; all that is nearer counts in full */
#define RING_GROWTH 3.0f
#define RINGS 4
#define THINNING 4u /* from one level to the next */

static float chance_at(const rf_tree_item *item, uint32_t level) {
    float chance = item->size;
    while (level--) chance /= THINNING;
    return RF_MIN(chance, 1);
}

void rf_lit_tree_build(rf_lit_tree *tree, const rf_box *box, const float *size, const uint32_t *item,
                       size_t count) {
    rf_bvh_build(&tree->bvh, box, (uint32_t)count, 1);
    tree->leaf = rf_alloc(count, sizeof *tree->leaf);
    for (size_t leaf = 0; leaf < count; leaf++) {
        const uint32_t i = tree->bvh.item[leaf];
        rf_tree_item *next = &tree->leaf[leaf];
        *next = (rf_tree_item){{(box[i].low.x + box[i].high.x) / 2, (box[i].low.y + box[i].high.y) / 2},
                               item[i],
                               .size = RF_MAX(size[i], 1)};
        rf_rng rng = rf_rng_for(0, RF_RNG_SCATTER, item[i]);
        const double draw = rf_uniform(&rng, 0, 1);
        while (next->level + 1 < RF_TREE_DETAILS && draw < chance_at(next, next->level + 1)) next->level++;
    }
    for (int level = 0; level < RF_TREE_DETAILS; level++)
        tree->marks[level] = rf_zalloc(tree->bvh.nodes, sizeof(rf_node_marks));
}

/* Gives the masts under a node at each level. */
static void mark_node(rf_lit_tree *tree, int32_t number, const uint32_t *masts,
                      uint32_t under[RF_TREE_DETAILS]) {
    const rf_node *node = &tree->bvh.node[number];
    for (int lane = 0; lane < RF_LANES; lane++) {
        const int32_t child = node->child[lane];
        uint32_t own[RF_TREE_DETAILS] = {0};
        const bool is_used = node->bound[0][lane] <= node->bound[1][lane];
        if (is_used && child >= 0) mark_node(tree, child, masts, own);
        if (is_used && child < 0 && rf_leaf_count(child)) {
            const rf_tree_item *item = &tree->leaf[rf_leaf_first(child)];
            for (uint32_t level = 0; level <= item->level; level++) own[level] = masts[item->item];
        }
        for (int level = 0; level < RF_TREE_DETAILS; level++)
            under[level] |= tree->marks[level][number].masts[lane] = own[level];
    }
}

void rf_lit_tree_mark(rf_lit_tree *tree, const uint32_t *masts) {
    uint32_t all[RF_TREE_DETAILS] = {0};
    if (tree->bvh.items) mark_node(tree, 0, masts, all);
}

void rf_lit_tree_free(rf_lit_tree *tree) {
    rf_bvh_free(&tree->bvh);
    free(tree->leaf);
    for (int level = 0; level < RF_TREE_DETAILS; level++) free(tree->marks[level]);
}

typedef struct {
    const rf_lit_tree *tree;
    const rf_sight *sight;
    float least_run;
    rf_marked_leaves *leaves;
    rf_seen_items *out;
} look;

/* An item belongs to the ring that holds its centre. Returns the masts that have more than `most` there. */
static uint32_t look_in(const look *l, uint32_t masts, rf_ring ring, uint32_t level, size_t most) {
    const rf_leaf_query query = {
        &l->tree->bvh, l->tree->marks[level], masts, {RF_MAX(ring.least, l->least_run), ring.most}, most};
    const uint32_t served = RF_ISA_PICK(rf_sight_code)->marked_leaves(l->sight, &query, l->leaves);
    if (!served) return masts;
    RF_EACH(const rf_marked_leaf, leaf, *l->leaves) {
        const rf_tree_item *item = &l->tree->leaf[leaf->item];
        const double x = item->centre.x - l->sight->at.x, y = item->centre.y - l->sight->at.y,
                     squared = x * x + y * y;
        if ((leaf->masts & served) && squared >= ring.least * ring.least && squared < ring.most * ring.most)
            RF_PUSH(*l->out, (rf_seen_item){item->item, leaf->masts & served, 1 / chance_at(item, level)});
    }
    return masts & ~served;
}

void rf_lit_tree_look(const rf_lit_tree *tree, const rf_sight *sight, uint32_t masts, float least_run,
                      rf_marked_leaves *scratch, rf_seen_items *out) {
    const look l = {tree, sight, least_run, scratch, out};
    const uint32_t crowded = look_in(&l, masts, RF_EVERYWHERE, 0, FEW_ITEMS);
    rf_ring ring = {0, FIRST_RING};
    for (int number = 0; crowded && number < RINGS; number++) {
        if (number == RINGS - 1) ring.most = INFINITY;
        for (uint32_t level = 0, left = crowded; left; level++) {
            const bool must_serve = !number || level == RF_TREE_DETAILS - 1;
            left = look_in(&l, left, ring, level, must_serve ? SIZE_MAX : ITEMS_A_RING);
        }
        ring = (rf_ring){ring.most, ring.most * RING_GROWTH};
    }
}
