#include "sample/power/sampler.h"

#include <stdatomic.h>

#include "sample/power/search.h"

/* Draws must stay fair, so theirs is a margin that leaves nothing out. */
#define NEVER_DB 1000.0

typedef struct {
    const rf_power_sampler *sampler;
    const rf_space *space;
    const rf_link_span *links;
    rf_sink sink;
    _Atomic bool *failed;
    rf_error *err;
} job;

static void sample_link(void *context, size_t link) {
    const job *j = context;
    const rf_network *network = j->sampler->network;
    rf_guided_pass net = {.pass.network = network};
    rf_finder finder = {.space = j->space};
    rf_finder_start_link(&finder, j->links, link);
    rf_effort effort = rf_follow_power(j->sampler->strategy, network ? &net : NULL, &finder);
    rf_found found = rf_finder_finish(&finder, link, false);
    found.effort = effort;
    j->sink.take(j->sink.context, &found);
    rf_finder_free(&finder);
    if (!network) return;
    rf_error err;
    if (!network->ops->finish(&err) && !atomic_exchange(j->failed, true)) *j->err = err;
    rf_guided_pass_free(&net);
}

static void sample_span(const void *context, const rf_space *space, const rf_link_span *links, rf_sink sink) {
    const job *outer = context;
    rf_parallel(links->count, sample_link,
                &(job){outer->sampler, space, links, sink, outer->failed, outer->err});
}

rf_rules rf_power_rules(const rf_strategy *strategy, rf_rules asked) {
    if (!isfinite(asked.within)) asked.within = strategy->samples ? NEVER_DB : RF_FAINT_DB;
    return asked;
}

bool rf_sample_power(const rf_power_sampler *sampler, const rf_space *space, const rf_link_span *links,
                     rf_sink sink, rf_error *err) {
    const rf_rules *rules = space->rules;
    _Atomic bool failed = false;
    rf_link_span span = *links;
    span.shares_places &= !sampler->strategy->samples; /* each link has draws of its own */
    bool may_swap = rules->physics.reciprocal || !(rules->rooftop || rules->scatter);
    rf_search_pairs(space, &span, may_swap,
                    (rf_span_search){sample_span, &(job){sampler, .failed = &failed, .err = err}}, sink);
    return !failed;
}
