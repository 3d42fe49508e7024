/* Beam trees that grow on demand and are shared: one for each transmitter, kept in a forest of bounded
 * size. Past the bound, children are traced again whenever they are needed, with the same result. */
#ifndef RF_SEARCH_TREE_H
#define RF_SEARCH_TREE_H

#include "search/beam.h"

#define RF_FOREST_MEGABYTES 256

typedef struct rf_forest rf_forest;

typedef struct {
    rf_forest *forest;
    rf_scene *scene;
    const rf_surfaces *surfaces;
    const rf_mesh *mesh;
    rf_beam root;
    rf_gate gate; /* for whoever is about to expand much of it, so that no other does the same */
    _Atomic size_t bytes;
    size_t users;
} rf_tree;

/* Beams of orders below `outlined` come with their outlines. */
rf_forest *rf_forest_new(size_t megabytes, int outlined);
void rf_forest_free(rf_forest *forest); /* NULL is allowed */

rf_tree *rf_tree_acquire(rf_forest *forest, rf_scene *scene, rf_v3 tx);
void rf_tree_release(rf_tree *tree);

/* The children of a state of this tree, from any thread. Pass them to rf_brood_release when done with
 * them and with their descendants. */
rf_brood *rf_tree_children(rf_tree *tree, rf_beam *beam);
void rf_brood_release(rf_brood *brood);

#endif
