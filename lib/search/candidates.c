#include "search/candidates.h"

void rf_harvest_open(rf_harvest *harvest, rf_batch *batch, int min_order, int max_order) {
    *harvest = (rf_harvest){batch, {0}, PTHREAD_MUTEX_INITIALIZER};
    batch->content = RF_CANDIDATES;
    batch->min_order = min_order;
    batch->max_order = max_order;
    memset(RF_RESIZE(batch->tried, batch->link.n * rf_batch_orders(batch)), 0,
           batch->link.n * rf_batch_orders(batch) * sizeof(uint64_t));
    memset(RF_RESIZE(batch->count, batch->link.n), 0, batch->link.n * sizeof(uint32_t));
}

void rf_harvest_add(rf_harvest *harvest, const rf_candidate *candidates, size_t count) {
    if (!count) return;
    pthread_mutex_lock(&harvest->lock);
    RF_APPEND(harvest->list, candidates, count);
    pthread_mutex_unlock(&harvest->lock);
}

void rf_harvest_add_direct(rf_harvest *harvest) {
    for (uint32_t link = 0; !harvest->batch->min_order && link < harvest->batch->link.n; link++) {
        rf_harvest_add(harvest, &(rf_candidate){.link = link, .draws = 1}, 1);
        *rf_tried(harvest->batch, link, 0) = 1;
    }
}

static int lexical(const void *left, const void *right) {
    const rf_candidate *a = *(const rf_candidate *const *)left, *b = *(const rf_candidate *const *)right;
    if (a->order != b->order) return RF_COMPARE(a->order, b->order);
    for (uint32_t k = 0; k < a->order; k++)
        if (a->facet[k] != b->facet[k]) return RF_COMPARE(a->facet[k], b->facet[k]);
    return 0;
}

static void store_link(rf_batch *b, size_t link, const rf_candidate **found, size_t count, bool count_tried) {
    rf_sort((void *)found, count, sizeof(void *), lexical);
    for (size_t i = 0; i < count; i++) {
        const rf_candidate *c = found[i];
        if (i && !lexical(&found[i - 1], &found[i])) {
            if (!count_tried) b->draws.at[b->draws.n - 1] += c->draws;
            continue;
        }
        b->count.at[link]++;
        *rf_tried(b, link, (int)c->order) += count_tried;
        RF_PUSH(b->order, (uint8_t)c->order);
        RF_PUSH(b->draws, count_tried ? 1 : c->draws);
        RF_APPEND(b->facet, c->facet, c->order);
    }
}

void rf_harvest_close(rf_harvest *harvest, bool count_tried) {
    rf_batch *b = harvest->batch;
    const rf_candidates *list = &harvest->list;
    size_t *start = rf_zalloc(b->link.n + 2, sizeof *start);
    const rf_candidate **sorted = rf_alloc(list->n, sizeof(void *));
    for (size_t i = 0; i < list->n; i++) start[list->at[i].link + 2]++;
    for (size_t link = 2; link < b->link.n + 2; link++) start[link] += start[link - 1];
    for (size_t i = 0; i < list->n; i++) sorted[start[list->at[i].link + 1]++] = &list->at[i];
    for (size_t link = 0; link < b->link.n; link++)
        store_link(b, link, sorted + start[link], start[link + 1] - start[link], count_tried);
    memset(RF_RESIZE(b->status, b->order.n), RF_PATH_OK, b->order.n);
    memset(RF_RESIZE(b->kind, b->facet.n), 0, b->facet.n);
    free(start);
    free((void *)sorted);
    free(harvest->list.at);
    pthread_mutex_destroy(&harvest->lock);
}

rf_groups rf_group_by_transmitter(const rf_v3 *tx, size_t links) {
    rf_groups groups = {rf_zalloc(3 * links + 1, sizeof(uint32_t)), NULL, 1};
    uint32_t *group_of = groups.link + links;
    groups.end = group_of + links;
    rf_table places = {.key_size = sizeof(rf_v3)};
    for (size_t i = 0; i < links && links > 1; i++)
        group_of[i] = i && rf_same(tx[i], tx[i - 1]) ? group_of[i - 1] : rf_table_add(&places, &tx[i]);
    groups.count = links > 1 ? places.count : links;
    rf_table_free(&places);
    for (size_t i = 0; i < links; i++) groups.end[group_of[i] + 1]++;
    for (size_t g = 1; g < groups.count; g++) groups.end[g] += groups.end[g - 1];
    for (size_t i = 0; i < links; i++) groups.link[groups.end[group_of[i]]++] = (uint32_t)i;
    return groups;
}
