#include "paths/trace/candidates.h"

void rf_collector_open(rf_collector *collector, rf_batch *batch, const rf_rules *rules) {
    *collector = (rf_collector){batch, {0}, PTHREAD_MUTEX_INITIALIZER};
    rf_batch_begin(batch, rules, RF_CANDIDATES);
}

void rf_collector_add(rf_collector *collector, const rf_candidate *candidates, size_t count) {
    if (!count) return;
    pthread_mutex_lock(&collector->lock);
    RF_APPEND(collector->list, candidates, count);
    pthread_mutex_unlock(&collector->lock);
}

void rf_collector_add_direct(rf_collector *collector) {
    for (uint32_t link = 0; !collector->batch->rules.min_order && link < collector->batch->link.n; link++) {
        rf_collector_add(collector, &(rf_candidate){.link = link, .draws = 1}, 1);
        *rf_tried(collector->batch, link, 0) = 1;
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
        static const uint8_t reflections[RF_MAX_ORDER];
        *rf_tried(b, link, (int)c->order) += count_tried;
        rf_batch_add_path(b, link,
                          &(rf_path){.order = (int)c->order, c->facet, reflections, reflections, NULL, 1, 1},
                          count_tried ? 1 : c->draws);
    }
}

void rf_collector_close(rf_collector *collector, bool count_tried) {
    rf_batch *b = collector->batch;
    const rf_candidates *list = &collector->list;
    size_t *start = rf_zalloc(b->link.n + 2, sizeof *start);
    const rf_candidate **sorted = rf_alloc(list->n, sizeof(void *));
    for (size_t i = 0; i < list->n; i++) start[list->at[i].link + 2]++;
    for (size_t link = 2; link < b->link.n + 2; link++) start[link] += start[link - 1];
    for (size_t i = 0; i < list->n; i++) sorted[start[list->at[i].link + 1]++] = &list->at[i];
    for (size_t link = 0; link < b->link.n; link++)
        store_link(b, link, sorted + start[link], start[link + 1] - start[link], count_tried);

    free(start);
    free((void *)sorted);
    free(collector->list.at);
    pthread_mutex_destroy(&collector->lock);
}
