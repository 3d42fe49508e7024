#include "searcher/searcher.h"

#include "exact/cost.h"

/* Each span walks the transmitter's tree, so spans are as long as the memory of their paths allows. */
#define SPARSE_GRID (32 * RF_BATCH_LINKS)
#define SINGLE_WEDGES 256
#define PAIRS_OF_WEDGES 16
#define DEEP 6

size_t rf_search_grain(const rf_search_settings *settings, const rf_scene *scene) {
    const rf_rules *rules = &settings->rules;
    if (rules->diffractions > 1) return PAIRS_OF_WEDGES;
    if (rules->diffractions && (rules->extras || !rf_rules_weigh(rules))) return SINGLE_WEDGES;
    if (RF_MIN(rules->max_order, rules->reflections) > DEEP || rf_rules_allow(rules, 1, 0, 1))
        return RF_BATCH_LINKS / 4;
    return (scene->grid.nx || settings->on_grid) && scene->triangle.n > RF_LARGE_SCENE &&
                   !rf_rules_have_kinds(rules)
               ? SPARSE_GRID
               : RF_BATCH_LINKS;
}

size_t rf_run_of_links(rf_batch *const *batches, size_t count) {
    size_t run = 0;
    while (run < count && batches[run]->content == RF_LINKS && batches[run]->scene == batches[0]->scene)
        run++;
    return run;
}

bool rf_search_span(rf_searcher *s, rf_scene *scene, const rf_link_span *span, const rf_medium *medium,
                    uint64_t total, rf_sink sink, rf_error *err) {
    const rf_rules *rules = &s->settings.rules;
    rf_medium own = {0};
    bool ok = medium || !rf_rules_weigh(rules) ||
              rf_medium_open(&own, scene, rules, rf_rules_frequency(rules), &s->warned, err);
    if (ok) {
        rf_space space = rf_space_open(s->forest, scene, rules, own.slab ? &own : medium);
        ok = s->settings.force || s->affordable || rf_check_cost(&space, span, total, err);
        if (ok && span->count) s->affordable = true;
        rf_exact_options options = {s->settings.reverse, .repeats = sink.takes_repeats &&
                                                                    !rf_rules_have_kinds(rules) &&
                                                                    !rf_rules_weigh(rules)};
        if (ok) rf_exact_search(&space, span, options, sink);
        rf_space_close(&space);
    }
    rf_medium_close(&own);
    return ok && (!rf_is_cancelled() || rf_fail(err, "cancelled"));
}

bool rf_search_batches(rf_searcher *s, rf_batch *const *batches, size_t count, uint64_t total,
                       rf_error *err) {
    bool ok = true;
    for (size_t i = 0, run; ok && i < count; i += RF_MAX(run, 1)) {
        if (!(run = rf_run_of_links(batches + i, count - i))) continue;
        rf_link_span span = rf_span_of(batches + i, run);
        rf_store store = RF_EMPTY_STORE;
        ok = rf_search_span(s, batches[i]->scene, &span, NULL, total, rf_store_sink(&store), err);
        if (ok) rf_batches_fill(batches + i, run, &s->settings.rules, &store);
        rf_store_free(&store);
        rf_span_free(&span);
    }
    return ok;
}
