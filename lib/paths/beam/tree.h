/* Beam trees that grow on demand and are shared: one for each antenna, kept in a cache of bounded
 * size. Past the bound, children are traced again whenever they are needed, with the same result. */
#ifndef RF_PATHS_BEAM_TREE_H
#define RF_PATHS_BEAM_TREE_H

#include "paths/beam/mirrors.h"

#define RF_TREE_CACHE_MEGABYTES 256

typedef struct rf_tree_cache rf_tree_cache;

/* What a search has worked out for a transmitter, and keeps with its tree. It starts a larger structure. */
typedef struct rf_attachment {
    uint64_t key;
    void (*release)(struct rf_attachment *attachment);
    struct rf_attachment *next;
} rf_attachment;

typedef struct {
    rf_tree_cache *tree_cache;
    rf_scene *scene;
    const rf_surfaces *surfaces;
    const rf_mesh *mesh;
    rf_beam root;
    rf_gate gate;      /* for whoever is about to expand much of it, so that no other does the same */
    _Atomic int depth; /* to which a search has expanded it */
    _Atomic size_t passed_over; /* how often a search has started from the other end instead */
    rf_attachment *attachments;
    _Atomic size_t bytes;
    size_t users;
} rf_tree;

/* Beams of orders below `outlined` come with their outlines. */
rf_tree_cache *rf_tree_cache_new(size_t megabytes, int outlined);
void rf_tree_cache_free(rf_tree_cache *tree_cache); /* NULL is allowed */

rf_tree *rf_tree_acquire(rf_tree_cache *tree_cache, rf_scene *scene, rf_v3 tx);
void rf_tree_release(rf_tree *tree);

/* The children of a state of this tree, from any thread. Pass them to rf_children_release when done with
 * them and with their descendants. */
rf_children *rf_tree_children(rf_tree *tree, rf_beam *beam);
void rf_children_release(rf_children *children);

/* A tree that no cache holds, and that keeps no beams. It needs no release. */
rf_tree rf_passing_tree(rf_tree_cache *tree_cache, rf_scene *scene, rf_v3 antenna);

/* The attachment with this key, which `make` is called to give if the tree has none. `make` must be quick. */
rf_attachment *rf_tree_attach(rf_tree *tree, uint64_t key, rf_attachment *(*make)(void *context),
                              void *context);
/* Counts memory that an attachment has taken. */
void rf_tree_charge(rf_tree *tree, size_t bytes);

#endif
