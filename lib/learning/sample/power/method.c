/* The sampler that follows power, and its control, over batches. */
#include "learning/sample/method.h"
#include "learning/sample/power/sampler.h"
#include "paths/exact/batches.h"

#define LINKS_A_JOB 16

static bool prepare(rf_sampler *s, int *outlined, rf_error *err) {
    (void)s, (void)err;
    *outlined = 0;
    return true;
}

static size_t grain(const rf_sampler *s, const rf_scene *scene) {
    (void)s, (void)scene;
    return LINKS_A_JOB;
}

static bool sample_batch(rf_sampler *s, rf_batch *batch, rf_error *err) {
    const rf_rules asked = rf_batch_rules(batch, &s->strategy.rules),
                   rules = rf_power_rules(&s->strategy, asked);
    rf_environment environment = {0};
    rf_store store = RF_EMPTY_STORE;
    store.effort = rf_zalloc(batch->link.n, sizeof(rf_effort));
    bool ok =
        rf_environment_open(&environment, batch->scene, &rules, rf_rules_frequency(&rules), &s->warned, err);
    if (ok) {
        rf_space space = rf_space_open(s->tree_cache, batch->scene, &rules, &environment);
        rf_batch_span links;
        const rf_antenna any = rf_unknown_antenna();
        rf_span_open(&links, &batch, 1, &(rf_radio){.tx = &any, .transmitters = 1, .rx = any}, &rules);
        const rf_power_sampler sampler = {&s->strategy, s->strategy.model ? &s->network[0] : NULL};
        ok = rf_sample_power(&sampler, &space, &links.span, rf_store_sink(&store), err);
        rf_batches_fill(&batch, 1, &asked, &store);
        rf_span_close(&links);
        rf_space_close(&space);
    }
    rf_store_free(&store);
    rf_environment_close(&environment);
    return ok;
}

static bool run(rf_sampler *s, rf_batch *const *batches, size_t count, rf_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) ok = sample_batch(s, batches[i], err);
    return ok;
}

const rf_sampler_method rf_power_method = {prepare, grain, run, NULL};
