#include "paths/search/store.h"

void rf_linked_add(rf_linked_paths *paths, size_t link, const rf_path *path) {
    rf_list_add(&paths->list, path);
    RF_PUSH(paths->link, (uint32_t)link);
}

void rf_linked_free(rf_linked_paths *paths) {
    rf_list_free(&paths->list);
    free(paths->link.at);
}

void rf_store_take(rf_store *store, rf_linked_paths *paths) {
    if (!paths->link.n) return;
    pthread_mutex_lock(&store->lock);
    for (size_t i = 0; i < paths->link.n; i++) {
        rf_path path = rf_list_path(&paths->list, i);
        rf_linked_add(&store->all, paths->link.at[i], &path);
    }
    pthread_mutex_unlock(&store->lock);
    rf_list_reset(&paths->list, paths->list.tx, paths->list.rx);
    paths->link.n = 0;
}

void rf_store_add(rf_store *store, size_t link, const rf_path *paths, size_t count) {
    if (!count) return;
    pthread_mutex_lock(&store->lock);
    for (size_t i = 0; i < count; i++) rf_linked_add(&store->all, link, &paths[i]);
    pthread_mutex_unlock(&store->lock);
}

void rf_store_index(rf_store *store, size_t links) {
    const rf_indices *link = &store->all.link;
    uint32_t *first = store->first = rf_zalloc(links + 2 + link->n, sizeof *first);
    store->sorted = first + links + 2;
    for (size_t i = 0; i < link->n; i++) first[link->at[i] + 2]++;
    for (size_t l = 2; l < links + 2; l++) first[l] += first[l - 1];
    for (uint32_t i = 0; i < link->n; i++) store->sorted[first[link->at[i] + 1]++] = i;
}

void rf_store_free(rf_store *store) {
    rf_linked_free(&store->all);
    free(store->first);
    free(store->effort);
    pthread_mutex_destroy(&store->lock);
}
