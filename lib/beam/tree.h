/* Beam trees that grow on demand and are shared: one for each antenna, kept in a forest of bounded
 * size. Past the bound, children are traced again whenever they are needed, with the same result. */
#ifndef RF_BEAM_TREE_H
#define RF_BEAM_TREE_H

#include "beam/mirrors.h"

#define RF_FOREST_MEGABYTES 256

typedef struct rf_forest rf_forest;

/* What a search has worked out for a transmitter, and keeps with its tree. It starts a larger structure. */
typedef struct rf_note {
    uint64_t key;
    void (*release)(struct rf_note *note);
    struct rf_note *next;
} rf_note;

typedef struct {
    rf_forest *forest;
    rf_scene *scene;
    const rf_surfaces *surfaces;
    const rf_mesh *mesh;
    rf_beam root;
    rf_gate gate;      /* for whoever is about to expand much of it, so that no other does the same */
    _Atomic int depth; /* to which a search has expanded it */
    _Atomic size_t passed_over; /* how often a search has started from the other end instead */
    rf_note *notes;
    _Atomic size_t bytes;
    size_t users;
} rf_tree;

/* Beams of orders below `outlined` come with their outlines. */
rf_forest *rf_forest_new(size_t megabytes, int outlined);
void rf_forest_free(rf_forest *forest); /* NULL is allowed */

rf_tree *rf_tree_acquire(rf_forest *forest, rf_scene *scene, rf_v3 tx);
void rf_tree_release(rf_tree *tree);

/* The children of a state of this tree, from any thread. Pass them to rf_children_release when done with
 * them and with their descendants. */
rf_children *rf_tree_children(rf_tree *tree, rf_beam *beam);
void rf_children_release(rf_children *children);

/* A tree that no forest holds, and that keeps no beams. It needs no release. */
rf_tree rf_passing_tree(rf_forest *forest, rf_scene *scene, rf_v3 antenna);

/* The note with this key, which `make` is called to give if the tree has none. `make` must be quick. */
rf_note *rf_tree_note(rf_tree *tree, uint64_t key, rf_note *(*make)(void *context), void *context);
/* Counts memory that a note has taken. */
void rf_tree_charge(rf_tree *tree, size_t bytes);

#endif
