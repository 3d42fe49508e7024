/* A tree over all of a scene's walls, roofs or wedges, marked with the masts that light each. So a cell walks
 * it once for them all. A mast that has too much in the cell's view gets a sample of what is far: each level
 * of detail keeps about a quarter of the one before, and those stand for the rest. What a mast gets depends
 * on no other. */
#ifndef RF_NETWORKS_ESTIMATE_LIT_TREE_H
#define RF_NETWORKS_ESTIMATE_LIT_TREE_H

#include "paths/beam/sight.h"

#define RF_MOST_OPEN_MASTS 32 /* each has a bit */
#define RF_TREE_DETAILS 5

typedef struct {
    rf_v2 centre;   /* in plan */
    uint32_t item;  /* as the caller numbers them */
    float size;     /* over the usual size, and at least 1: a large item is kept more often */
    uint32_t level; /* the last that keeps it */
} rf_tree_item;

typedef struct {
    rf_bvh bvh;
    rf_tree_item *leaf;
    rf_node_marks *marks[RF_TREE_DETAILS];
} rf_lit_tree;

/* Each item has a box, a size as above, and its number. */
void rf_lit_tree_build(rf_lit_tree *tree, const rf_box *box, const float *size, const uint32_t *item,
                       size_t count);
/* `masts` has a bit for each mast that lights an item, by its number. */
void rf_lit_tree_mark(rf_lit_tree *tree, const uint32_t *masts);
void rf_lit_tree_free(rf_lit_tree *tree);

/* An item that some masts light, and that may be in sight. */
typedef struct {
    uint32_t item, masts;
    float stands_for; /* so many like it */
} rf_seen_item;

typedef RF_VEC(rf_seen_item) rf_seen_items;

/* Appends those of some masts. It leaves out what lies wholly within `least_run` in plan. */
void rf_lit_tree_look(const rf_lit_tree *tree, const rf_sight *sight, uint32_t masts, float least_run,
                      rf_marked_leaves *scratch, rf_seen_items *out);

#endif
