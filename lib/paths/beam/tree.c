#include "paths/beam/tree.h"

#include <pthread.h>
#include <stdatomic.h>

#define MOST_TREES 256
#define ALLOCATOR_OVERHEAD 16

struct rf_tree_cache {
    pthread_mutex_t lock;
    RF_VEC(rf_tree *) trees; /* the most recently used last */
    _Atomic size_t bytes;
    size_t limit;
    int outlined;
};

/* Stands for every kept set of no children. */
static rf_children childless;

rf_tree_cache *rf_tree_cache_new(size_t megabytes, int outlined) {
    rf_tree_cache *tree_cache = rf_zalloc(1, sizeof *tree_cache);
    pthread_mutex_init(&tree_cache->lock, NULL);
    tree_cache->limit = megabytes << 20;
    tree_cache->outlined = outlined;
    return tree_cache;
}

static void free_below(const rf_beam *beam) {
    rf_children *children = atomic_load_explicit(&beam->children, memory_order_relaxed);
    if (!children || children == &childless) return;
    for (size_t i = 0; i < children->count; i++) free_below(&children->child[i]);
    free(children);
}

static void free_tree(rf_tree *tree) {
    free_below(&tree->root);
    for (rf_attachment *attachment; (attachment = tree->attachments); attachment->release(attachment))
        tree->attachments = attachment->next;
    rf_scene_release(tree->scene);
    free(tree);
}

void rf_tree_cache_free(rf_tree_cache *tree_cache) {
    if (!tree_cache) return;
    for (size_t i = 0; i < tree_cache->trees.n; i++) free_tree(tree_cache->trees.at[i]);
    free((void *)tree_cache->trees.at);
    pthread_mutex_destroy(&tree_cache->lock);
    free(tree_cache);
}

static rf_tree *take_out(rf_tree_cache *tree_cache, size_t index) {
    rf_tree *tree = tree_cache->trees.at[index];
    memmove((void *)(tree_cache->trees.at + index), (void *)(tree_cache->trees.at + index + 1),
            (--tree_cache->trees.n - index) * sizeof(void *));
    return tree;
}

/* An idle tree that is worth less than the room it takes, or NULL. Streams seldom go back to a scene. */
static rf_tree *take_stale(rf_tree_cache *tree_cache, const rf_scene *current) {
    bool crowded = tree_cache->bytes > tree_cache->limit / 2 || tree_cache->trees.n > MOST_TREES;
    for (size_t i = 0; i < tree_cache->trees.n; i++)
        if (!tree_cache->trees.at[i]->users && (crowded || tree_cache->trees.at[i]->scene != current)) {
            tree_cache->bytes -= tree_cache->trees.at[i]->bytes;
            return take_out(tree_cache, i);
        }
    return NULL;
}

rf_tree rf_passing_tree(rf_tree_cache *tree_cache, rf_scene *scene, rf_v3 antenna) {
    const rf_surfaces *surfaces = rf_scene_surfaces(scene);
    return (rf_tree){tree_cache, scene, surfaces, rf_scene_mesh(scene), .root = rf_beam_root(antenna)};
}

rf_tree *rf_tree_acquire(rf_tree_cache *tree_cache, rf_scene *scene, rf_v3 tx) {
    const rf_tree fresh = rf_passing_tree(tree_cache, scene, tx);
    rf_tree *tree = NULL;
    pthread_mutex_lock(&tree_cache->lock);
    for (size_t i = tree_cache->trees.n; i-- && !tree;)
        if (tree_cache->trees.at[i]->scene == scene && rf_same(tree_cache->trees.at[i]->root.image, tx))
            tree = take_out(tree_cache, i);
    if (!tree) {
        tree = rf_alloc(1, sizeof *tree);
        *tree = fresh;
        rf_scene_retain(scene);
        tree->root.kept = true;
    }
    tree->users++;
    RF_PUSH(tree_cache->trees, tree);
    for (rf_tree *stale; (stale = take_stale(tree_cache, scene));) {
        pthread_mutex_unlock(&tree_cache->lock);
        free_tree(stale);
        pthread_mutex_lock(&tree_cache->lock);
    }
    pthread_mutex_unlock(&tree_cache->lock);
    return tree;
}

void rf_tree_release(rf_tree *tree) {
    rf_tree_cache *tree_cache = tree->tree_cache;
    pthread_mutex_lock(&tree_cache->lock);
    tree->users--;
    pthread_mutex_unlock(&tree_cache->lock);
}

rf_children *rf_tree_children(rf_tree *tree, rf_beam *beam) {
    rf_children *children = atomic_load_explicit(&beam->children, memory_order_acquire), *rival = NULL;
    if (children) return children;
    children = rf_beam_children(tree->surfaces, beam, beam->order + 1 < tree->tree_cache->outlined);
    size_t bytes = children->count ? children->bytes + ALLOCATOR_OVERHEAD : 0;
    if (!bytes) {
        free(children);
        children = &childless;
    }
    /* The root's children are always kept: every link needs them. */
    if (!beam->kept || (beam->parent && tree->tree_cache->bytes + bytes > tree->tree_cache->limit))
        return children;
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

rf_attachment *rf_tree_attach(rf_tree *tree, uint64_t key, rf_attachment *(*make)(void *context),
                              void *context) {
    pthread_mutex_lock(&tree->tree_cache->lock);
    rf_attachment *attachment = tree->attachments;
    while (attachment && attachment->key != key) attachment = attachment->next;
    if (!attachment) {
        attachment = make(context);
        attachment->key = key;
        attachment->next = tree->attachments;
        tree->attachments = attachment;
    }
    pthread_mutex_unlock(&tree->tree_cache->lock);
    return attachment;
}

void rf_tree_charge(rf_tree *tree, size_t bytes) {
    tree->bytes += bytes;
    tree->tree_cache->bytes += bytes;
}
