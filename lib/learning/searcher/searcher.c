#include "learning/searcher/searcher.h"

#include "learning/sample/power/search.h"
#include "learning/searcher/learned.h"
#include "paths/exact/cost.h"
#include "paths/search/pairs.h"

/* Each span walks the transmitter's tree, so spans are as long as the memory of their paths allows. */
#define SPARSE_GRID (32 * RF_BATCH_LINKS)
#define SINGLE_WEDGES 256
#define PAIRS_OF_WEDGES 16
#define DEEP 6

/* Measured in towns; see pipelines/README.md. With fewer interactions or triangles, the sampler saves too
 * little to be worth its misses. */
#define LEARNED_FROM_ORDER 4
#define LEARNED_FROM_TRIANGLES 500

/* A transmitter is under the roofs if buildings this near stop most of its level rays. */
#define AROUND 100.0 /* metres */
#define BEARINGS 16
#define MOST_OPEN 4

bool rf_search_is_learned(const rf_search_settings *settings, const rf_scene *scene) {
    if (settings->method != RF_SEARCH_AUTO) return settings->method == RF_SEARCH_LEARNED;
    return scene->triangle.n >= LEARNED_FROM_TRIANGLES &&
           rf_rules_allow(&settings->rules, LEARNED_FROM_ORDER - 2, 2, 0);
}

static bool is_under_roofs(rf_scene *scene, rf_v3 antenna) {
    rf_crossings walls = {0};
    int open = 0;
    for (int k = 0; k < BEARINGS && open <= MOST_OPEN; k++) {
        double bearing = 2 * RF_PI * (k + 0.5) / BEARINGS;
        rf_facets_between(rf_scene_mesh(scene), antenna,
                          rf_step(antenna, AROUND, rf_vec(cos(bearing), sin(bearing), 0)), &walls);
        open += !walls.n || (rf_scene_ground_facets(scene)->flags[walls.at->facet] & RF_FACET_GROUND);
    }
    free(walls.at);
    return open <= MOST_OPEN && !rf_scene_is_indoors(scene, antenna, NULL);
}

static void advise(rf_searcher *s, const rf_batch *links) {
    rf_v3 tx = links->tx.at[0], rx = links->rx.at[0];
    if (s->advised || !s->settings.expects_masts || !is_under_roofs(links->scene, tx)) return;
    if (rx.z > tx.z && !links->scene->grid.nx && !is_under_roofs(links->scene, rx)) return; /* an uplink */
    s->advised = true;
    rf_warn("transmitter %llu is under the roofs around it, so power comes round corners by paths that "
            "--preset outdoor leaves out; use --preset street",
            (unsigned long long)links->transmitter.at[0]);
}

bool rf_searcher_judge(rf_searcher *s, rf_batch *links, uint64_t total, rf_error *err) {
    if (!links->link.n) return true;
    advise(s, links);
    const rf_rules rules = rf_batch_rules(links, &s->settings.rules);
    if (s->judged || s->settings.force || !rf_may_take_long(&rules) ||
        rf_search_is_learned(&s->settings, links->scene))
        return true;
    s->judged = true;
    _Atomic bool warned = true; /* the search itself will */
    rf_environment environment = {0};
    bool ok = !rf_rules_weigh(&rules) || rf_environment_open(&environment, links->scene, &rules,
                                                             rf_rules_frequency(&rules), &warned, err);
    if (ok) {
        rf_space space =
            rf_space_open(s->tree_cache, links->scene, &rules, environment.slab ? &environment : NULL);
        rf_batch_span span;
        rf_span_open(&span, &links, 1, s->settings.radio, &rules);
        ok = rf_check_cost(&space, &span.span, total, rf_search_grain(&s->settings, links->scene), err);
        rf_span_close(&span);
        rf_space_close(&space);
    }
    rf_environment_close(&environment);
    return ok;
}

size_t rf_search_grain(const rf_search_settings *settings, const rf_scene *scene) {
    const rf_rules *rules = &settings->rules;
    if (rf_search_is_learned(settings, scene)) return PAIRS_OF_WEDGES;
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
    while (run < count && batches[run]->content == RF_LINKS && batches[run]->scene == batches[0]->scene &&
           rf_batch_site_frequency(batches[run]) == rf_batch_site_frequency(batches[0]))
        run++;
    return run;
}

static void run_exact(const void *options, const rf_space *space, const rf_link_span *links, rf_sink sink) {
    rf_exact_search(space, links, *(const rf_exact_options *)options, sink);
}

static bool exact_search(rf_searcher *s, rf_scene *scene, const rf_rules *rules, const rf_link_span *links,
                         const rf_environment *environment, rf_sink sink, rf_error *err) {
    rf_environment own = {0};
    bool ok = environment || !rf_rules_weigh(rules) ||
              rf_environment_open(&own, scene, rules, rf_rules_frequency(rules), &s->warned, err);
    if (ok) {
        rf_space space = rf_space_open(s->tree_cache, scene, rules, own.slab ? &own : environment);
        bool candidates = sink.takes_repeats && !rf_rules_have_kinds(rules) && !rf_rules_weigh(rules);
        rf_search_pairs(&space, links, rf_rules_orient(rules),
                        (rf_span_search){run_exact, &(rf_exact_options){s->settings.reverse, candidates}},
                        sink);
        rf_space_close(&space);
    }
    rf_environment_close(&own);
    return ok;
}

bool rf_search_span(rf_searcher *s, rf_scene *scene, const rf_rules *rules, const rf_link_span *links,
                    const rf_environment *environment, rf_sink sink, rf_error *err) {
    bool ok = rf_search_is_learned(&s->settings, scene)
                  ? rf_learned_search(s, scene, rules, links, sink, err)
                  : exact_search(s, scene, rules, links, environment, sink, err);
    return ok && (!rf_is_cancelled() || rf_fail(err, "cancelled"));
}

bool rf_search_run(rf_searcher *s, rf_batch *const *batches, size_t count, const rf_environment *environment,
                   rf_sink sink, rf_error *err) {
    const rf_rules rules = rf_batch_rules(batches[0], &s->settings.rules);
    rf_batch_span links;
    rf_rules pruned = rules;
    if (rf_search_is_learned(&s->settings, batches[0]->scene))
        pruned.within = fmin(rules.within, RF_FAINT_DB);
    rf_span_open(&links, batches, count, s->settings.radio, &pruned);
    bool ok = rf_search_span(s, batches[0]->scene, &rules, &links.span, environment, sink, err);
    rf_span_close(&links);
    return ok;
}

bool rf_search_batches(rf_searcher *s, rf_batch *const *batches, size_t count, rf_error *err) {
    bool ok = true;
    for (size_t i = 0, run; ok && i < count; i += RF_MAX(run, 1)) {
        if (!(run = rf_run_of_links(batches + i, count - i))) continue;
        const rf_rules rules = rf_batch_rules(batches[i], &s->settings.rules);
        rf_store store = RF_EMPTY_STORE;
        if (rf_search_is_learned(&s->settings, batches[i]->scene))
            store.effort = rf_zalloc(rf_count_links(batches + i, run), sizeof(rf_effort));
        ok = rf_search_run(s, batches + i, run, NULL, rf_store_sink(&store), err);
        if (ok) rf_batches_fill(batches + i, run, &rules, &store);
        for (size_t k = 0; k < run; k++) batches[i + k]->is_heard = true;
        rf_store_free(&store);
    }
    return ok;
}
