#include "exact/batches.h"

rf_batch_links rf_links_of(rf_batch *const *batches, size_t count) {
    rf_batch_links links = {batches, rf_alloc(count, sizeof(size_t)), count};
    for (size_t i = 0, sum = 0; i < count; i++) links.end[i] = sum += batches[i]->link.n;
    return links;
}

rf_link rf_link_among(const rf_batch_links *links, size_t index) {
    size_t low = 0, high = links->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (index < links->end[middle]) high = middle;
        else low = middle + 1;
    }
    return rf_batch_link(links->batch[low], index - (low ? links->end[low - 1] : 0));
}

rf_link_span rf_span_of(rf_batch *const *batches, size_t count) {
    RF_VEC(uint64_t) number = {0};
    rf_points tx = {0}, rx = {0};
    size_t links = 0;
    for (size_t i = 0; i < count; i++) links += batches[i]->link.n;
    RF_RESERVE(number, links);
    RF_RESERVE(tx, links);
    RF_RESERVE(rx, links);
    for (size_t i = 0; i < count; i++) {
        RF_APPEND(number, batches[i]->link.at, batches[i]->link.n);
        RF_APPEND(tx, batches[i]->tx.at, batches[i]->link.n);
        RF_APPEND(rx, batches[i]->rx.at, batches[i]->link.n);
    }
    return (rf_link_span){links, number.at, tx.at, rx.at};
}

void rf_span_free(rf_link_span *span) {
    free((void *)span->number);
    free((void *)span->tx);
    free((void *)span->rx);
}

static void store_found(void *store, const rf_found *found) {
    rf_store_add(store, found->link, found->path, found->count);
}

rf_sink rf_store_sink(rf_store *store) {
    return (rf_sink){store_found, store, true};
}

void rf_batches_fill(rf_batch *const *batches, size_t count, const rf_rules *rules, rf_store *store) {
    size_t links = 0;
    for (size_t i = 0; i < count; i++) links += batches[i]->link.n;
    rf_store_index(store, links);
    for (size_t i = 0, first = 0; i < count; first += batches[i++]->link.n) {
        rf_batch *b = batches[i];
        rf_batch_begin(b, rules, rf_rules_weigh(rules) ? RF_VALIDATED : RF_CANDIDATES);
        for (size_t link = 0; link < b->link.n; link++)
            for (size_t k = 0; k < rf_store_count(store, first + link); k++) {
                rf_path path = rf_store_path(store, first + link, k);
                rf_batch_add_path(b, link, &path, 1);
                ++*rf_tried(b, link, rf_path_depth(&path));
            }
    }
}

void rf_find_reflections(rf_forest *forest, rf_batch *batch, int min_order, int max_order) {
    rf_rules rules = rf_reflections_only(min_order, max_order);
    rf_space space = rf_space_open(forest, batch->scene, &rules, NULL);
    rf_store store = RF_EMPTY_STORE;
    rf_exact_search(&space, &(rf_link_span){batch->link.n, batch->link.at, batch->tx.at, batch->rx.at},
                    (rf_exact_options){.repeats = true}, rf_store_sink(&store));
    rf_batches_fill(&batch, 1, &rules, &store);
    rf_store_free(&store);
    rf_space_close(&space);
}
