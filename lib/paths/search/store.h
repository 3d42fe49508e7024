/* Paths of many links, as threads find them in any order. */
#ifndef RF_PATHS_SEARCH_STORE_H
#define RF_PATHS_SEARCH_STORE_H

#include <pthread.h>

#include "paths/search/sink.h"
#include "physics/path/list.h"

/* Paths, each with its link. Empty when zeroed. */
typedef struct {
    rf_path_list list;
    rf_indices link;
} rf_linked_paths;

void rf_linked_add(rf_linked_paths *paths, size_t link, const rf_path *path);
void rf_linked_free(rf_linked_paths *paths);

typedef struct {
    rf_linked_paths all;
    pthread_mutex_t lock;
    uint32_t *first, *sorted; /* once indexed, link l has paths sorted[first[l]] up to sorted[first[l + 1]] */
    rf_effort *effort;        /* for each link, if a sampler fills it; or NULL */
} rf_store;

#define RF_EMPTY_STORE ((rf_store){.lock = PTHREAD_MUTEX_INITIALIZER})

/* From any thread. The first empties what it is given; the second takes the paths of one link. */
void rf_store_take(rf_store *store, rf_linked_paths *paths);
void rf_store_add(rf_store *store, size_t link, const rf_path *paths, size_t count);

/* Keeps each link's paths in the order of their arrival. */
void rf_store_index(rf_store *store, size_t links);
void rf_store_free(rf_store *store);

static inline size_t rf_store_count(const rf_store *store, size_t link) {
    return store->first[link + 1] - store->first[link];
}

/* Its antennas are not set. */
static inline rf_path rf_store_path(const rf_store *store, size_t link, size_t index) {
    return rf_list_path(&store->all.list, store->sorted[store->first[link] + index]);
}

#endif
