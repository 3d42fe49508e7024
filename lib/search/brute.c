#include "search/brute.h"

#include "search/candidates.h"

static double count_of(size_t facets, int order) {
    return !order ? 1 : !facets ? 0 : (double)facets * pow((double)facets - 1, order - 1);
}

double rf_brute_count(const rf_brute *brute, const rf_scene *scene) {
    double count = 0;
    for (int order = brute->min_order; order <= brute->max_order; order++)
        count += count_of(scene->triangle.n, order);
    return count;
}

typedef struct {
    rf_harvest harvest;
    uint32_t link;
} search;

static void pass_on(void *context, const uint32_t *facets, int order) {
    search *s = context;
    rf_candidate candidate = {.link = s->link, .order = (uint32_t)order, .draws = 1};
    memcpy(candidate.facet, facets, (size_t)order * sizeof *facets);
    rf_harvest_add(&s->harvest, &candidate, 1);
}

static bool search_order(const rf_brute *brute, search *s, int order, rf_error *err) {
    rf_batch *b = s->harvest.batch;
    uint64_t count = order ? b->scene->triangle.n : 1;
    for (int k = 1; k < order && count; k++) count *= b->scene->triangle.n - 1;
    *rf_tried(b, s->link, order) = count;
    for (uint64_t number = 0; brute->keep && number < count; number++) {
        uint32_t facets[RF_MAX_ORDER];
        rf_candidate_at(number, (uint32_t)b->scene->triangle.n, order, facets);
        pass_on(s, facets, order);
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
    if (brute->keep && count * (6 + 5 * brute->max_order) > RF_MAX_RECORD - 4096)
        return rf_fail(err,
                       "%s: --keep would pass on %.0f candidates a link, past the limit of %u MiB a record; "
                       "lower --order or leave out --keep",
                       batch->scene->name, count, RF_MAX_RECORD >> 20);
    search s;
    bool ok = true;
    rf_harvest_open(&s.harvest, batch, brute->min_order, brute->max_order);
    rf_harvest_add_direct(&s.harvest);
    for (s.link = 0; ok && s.link < batch->link.n; s.link++)
        for (int order = RF_MAX(brute->min_order, 1); ok && order <= brute->max_order; order++)
            ok = search_order(brute, &s, order, err);
    rf_harvest_close(&s.harvest, false);
    return ok;
}
