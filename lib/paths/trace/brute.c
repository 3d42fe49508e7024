#include "paths/trace/brute.h"

#include "paths/trace/candidates.h"

/* A reflection and a transmission name a facet, and a diffraction one of its three sides. */
static double count_of(const rf_rules *rules, size_t facets, int order) {
    double count = 0, n = (double)facets;
    if (!rf_rules_have_kinds(rules))
        return !order ? 1 : !facets || order > rules->reflections ? 0 : n * pow(n - 1, order - 1);
    for (int d = 0; d <= RF_MIN(order, rules->diffractions); d++)
        for (int t = 0; t + d <= order; t++)
            if (rf_rules_allow(rules, order - d - t, d, t))
                count +=
                    round(tgamma(order + 1) / tgamma(d + 1) / tgamma(t + 1) / tgamma(order - d - t + 1)) *
                    pow(n, order) * pow(3, d);
    return count;
}

double rf_brute_count(const rf_brute *brute, const rf_scene *scene) {
    double count = 0;
    for (int order = brute->rules.min_order; order <= brute->rules.max_order; order++)
        count += count_of(&brute->rules, scene->triangle.n, order);
    return count;
}

typedef struct {
    rf_collector collector;
    uint32_t link;
} search;

static void pass_on(void *context, const uint32_t *facets, int order) {
    search *s = context;
    rf_candidate candidate = {.link = s->link, .order = (uint32_t)order, .draws = 1};
    memcpy(candidate.facet, facets, (size_t)order * sizeof *facets);
    rf_collector_add(&s->collector, &candidate, 1);
}

static bool search_order(const rf_brute *brute, search *s, int order, rf_error *err) {
    rf_batch *b = s->collector.batch;
    uint64_t count = order ? b->scene->triangle.n : 1;
    for (int k = 1; k < order && count; k++) count *= b->scene->triangle.n - 1;
    *rf_tried(b, s->link, order) = count;
    for (uint64_t number = 0; brute->keep && number < count; number++) {
        rf_route route;
        rf_candidate_at(number, (uint32_t)b->scene->triangle.n, order, &route);
        pass_on(s, route.facet, order);
    }
    rf_enumeration job = {b->tx.at[s->link], b->rx.at[s->link], order, count, pass_on, s};
    return brute->keep || !count ||
           brute->device->enumerate(rf_scene_facets(b->scene), b->scene->serial, &job, err);
}

bool rf_brute_search(const rf_brute *brute, rf_batch *batch, rf_error *err) {
    double count = rf_brute_count(brute, batch->scene);
    if (count > (brute->force ? 1e19 : RF_BRUTE_LIMIT))
        return rf_fail(err,
                       "%s: --brute would try %.0f candidates a link, past the limit of %.0e; leave out "
                       "--brute to find the same paths fast, or lower --order%s",
                       batch->scene->name, count, brute->force ? 1e19 : RF_BRUTE_LIMIT,
                       brute->force ? "" : ", or add --force");
    if (brute->keep && count * (6 + 6 * brute->rules.max_order) > RF_MAX_RECORD - 4096)
        return rf_fail(err,
                       "%s: --keep would pass on %.0f candidates a link, past the limit of %u MiB a record; "
                       "lower --order or leave out --keep",
                       batch->scene->name, count, RF_MAX_RECORD >> 20);
    if (rf_rules_have_kinds(&brute->rules)) {
        rf_brute_kinds(brute, batch);
        return true;
    }
    search s;
    bool ok = true;
    rf_collector_open(&s.collector, batch, &brute->rules);
    rf_collector_add_direct(&s.collector);
    for (s.link = 0; ok && s.link < batch->link.n; s.link++)
        for (int order = RF_MAX(brute->rules.min_order, 1);
             ok && order <= RF_MIN(brute->rules.max_order, brute->rules.reflections); order++)
            ok = search_order(brute, &s, order, err);
    rf_collector_close(&s.collector, false);
    return ok;
}
