#include "beam/tree.h"

#include <pthread.h>
#include <stdatomic.h>

#define MOST_TREES 256
#define ALLOCATOR_OVERHEAD 16

struct rf_forest {
    pthread_mutex_t lock;
    RF_VEC(rf_tree *) trees; /* the most recently used last */
    _Atomic size_t bytes;
    size_t limit;
    int outlined;
};

/* Stands for every kept set of no children. */
static rf_children childless;

rf_forest *rf_forest_new(size_t megabytes, int outlined) {
    rf_forest *forest = rf_zalloc(1, sizeof *forest);
    pthread_mutex_init(&forest->lock, NULL);
    forest->limit = megabytes << 20;
    forest->outlined = outlined;
    return forest;
}

static void free_below(const rf_beam *beam) {
    rf_children *children = atomic_load_explicit(&beam->children, memory_order_relaxed);
    if (!children || children == &childless) return;
    for (size_t i = 0; i < children->count; i++) free_below(&children->child[i]);
    free(children);
}

static void free_tree(rf_tree *tree) {
    free_below(&tree->root);
    for (rf_note *note; (note = tree->notes); note->release(note)) tree->notes = note->next;
    rf_scene_release(tree->scene);
    free(tree);
}

void rf_forest_free(rf_forest *forest) {
    if (!forest) return;
    for (size_t i = 0; i < forest->trees.n; i++) free_tree(forest->trees.at[i]);
    free((void *)forest->trees.at);
    pthread_mutex_destroy(&forest->lock);
    free(forest);
}

static rf_tree *take_out(rf_forest *forest, size_t index) {
    rf_tree *tree = forest->trees.at[index];
    memmove((void *)(forest->trees.at + index), (void *)(forest->trees.at + index + 1),
            (--forest->trees.n - index) * sizeof(void *));
    return tree;
}

/* An idle tree that is worth less than the room it takes, or NULL. Streams seldom go back to a scene. */
static rf_tree *take_stale(rf_forest *forest, const rf_scene *current) {
    bool crowded = forest->bytes > forest->limit / 2 || forest->trees.n > MOST_TREES;
    for (size_t i = 0; i < forest->trees.n; i++)
        if (!forest->trees.at[i]->users && (crowded || forest->trees.at[i]->scene != current)) {
            forest->bytes -= forest->trees.at[i]->bytes;
            return take_out(forest, i);
        }
    return NULL;
}

rf_tree rf_passing_tree(rf_forest *forest, rf_scene *scene, rf_v3 antenna) {
    const rf_surfaces *surfaces = rf_scene_surfaces(scene);
    return (rf_tree){forest, scene, surfaces, rf_scene_mesh(scene), .root = rf_beam_root(antenna)};
}

rf_tree *rf_tree_acquire(rf_forest *forest, rf_scene *scene, rf_v3 tx) {
    const rf_tree fresh = rf_passing_tree(forest, scene, tx);
    rf_tree *tree = NULL;
    pthread_mutex_lock(&forest->lock);
    for (size_t i = forest->trees.n; i-- && !tree;)
        if (forest->trees.at[i]->scene == scene && rf_same(forest->trees.at[i]->root.image, tx))
            tree = take_out(forest, i);
    if (!tree) {
        tree = rf_alloc(1, sizeof *tree);
        *tree = fresh;
        rf_scene_retain(scene);
        tree->root.kept = true;
    }
    tree->users++;
    RF_PUSH(forest->trees, tree);
    for (rf_tree *stale; (stale = take_stale(forest, scene));) {
        pthread_mutex_unlock(&forest->lock);
        free_tree(stale);
        pthread_mutex_lock(&forest->lock);
    }
    pthread_mutex_unlock(&forest->lock);
    return tree;
}

void rf_tree_release(rf_tree *tree) {
    rf_forest *forest = tree->forest;
    pthread_mutex_lock(&forest->lock);
    tree->users--;
    pthread_mutex_unlock(&forest->lock);
}

rf_children *rf_tree_children(rf_tree *tree, rf_beam *beam) {
    rf_children *children = atomic_load_explicit(&beam->children, memory_order_acquire), *rival = NULL;
    if (children) return children;
    children = rf_beam_children(tree->surfaces, beam, beam->order + 1 < tree->forest->outlined);
    size_t bytes = children->count ? children->bytes + ALLOCATOR_OVERHEAD : 0;
    if (!bytes) {
        free(children);
        children = &childless;
    }
    /* The root's children are always kept: every link needs them. */
    if (!beam->kept || (beam->parent && tree->forest->bytes + bytes > tree->forest->limit)) return children;
    for (size_t i = 0; i < children->count; i++) children->child[i].kept = true;
    if (!atomic_compare_exchange_strong(&beam->children, &rival, children)) {
        if (bytes) free(children);
        return rival;
    }
    rf_tree_charge(tree, bytes);
    return children;
}

void rf_children_release(rf_children *children) {
    if (children->count && !children->child[0].kept) free(children);
}

rf_note *rf_tree_note(rf_tree *tree, uint64_t key, rf_note *(*make)(void *context), void *context) {
    pthread_mutex_lock(&tree->forest->lock);
    rf_note *note = tree->notes;
    while (note && note->key != key) note = note->next;
    if (!note) {
        note = make(context);
        note->key = key;
        note->next = tree->notes;
        tree->notes = note;
    }
    pthread_mutex_unlock(&tree->forest->lock);
    return note;
}

void rf_tree_charge(rf_tree *tree, size_t bytes) {
    tree->bytes += bytes;
    tree->forest->bytes += bytes;
}
