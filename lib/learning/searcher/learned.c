#include "learning/searcher/learned.h"

#include "learning/nn/cpu.h"
#include "learning/nn/load.h"
#include "learning/sample/power/sampler.h"

typedef struct {
    rf_sink sink;
    rf_learned_totals *totals;
} counter;

static void count_and_pass_on(void *context, const rf_found *found) {
    const counter *c = context;
    if (c->totals) {
        const uint64_t missing = (uint64_t)llround(1000 * fmin(found->effort.missing, 1000));
        rf_learned_totals_add(c->totals,
                              &(rf_learned_totals){.links = 1, .missing = missing, .most_missing = missing});
    }
    c->sink.take(c->sink.context, found);
}

bool rf_learned_search(rf_searcher *s, rf_scene *scene, const rf_rules *asked, const rf_link_span *links,
                       rf_sink sink, rf_error *err) {
    rf_model *model = rf_model_open(RF_BUILTIN_POWER, err);
    if (!model) return false;
    const rf_strategy strategy = {RF_POLICY_LEARNED, model, *asked, .budget = RF_BUDGET_AUTO};
    const rf_rules rules = rf_power_rules(&strategy, *asked);
    rf_network network = {0};
    rf_environment environment = {0};
    bool ok = rf_network_open(&network, model, rf_cpu_ops(), err) &&
              rf_environment_open(&environment, scene, &rules, rf_rules_frequency(&rules), &s->warned, err);
    if (ok) {
        rf_space space = rf_space_open(s->tree_cache, scene, &rules, &environment);
        const rf_sink counting = {count_and_pass_on, &(counter){sink, s->settings.totals}, false,
                                  sink.takes_way_in};
        ok = rf_sample_power(&(rf_power_sampler){&strategy, &network}, &space, links, counting, err);
        rf_space_close(&space);
    }
    rf_environment_close(&environment);
    rf_network_close(&network);
    rf_model_free(model);
    return ok;
}
