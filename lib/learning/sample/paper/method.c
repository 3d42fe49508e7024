/* The paper's sampler: a network for each order draws sequences of facets. */
#include "learning/sample/paper/policy.h"
#include "learning/sample/sampler.h"
#include "learning/sample/tasks.h"

#define LINKS_A_JOB 128
#define BATCHES_A_TASK 6 /* of the device's rows */

static bool prepare(rf_sampler *s, int *outlined, rf_error *err) {
    *outlined = 0;
    if (!s->strategy.samples) s->strategy.samples = RF_DEFAULT_SAMPLES;
    int given = 1;
    while (!s->network[given].model) given++;
    for (int order = RF_MAX(s->strategy.rules.min_order, 1); order <= rf_deepest_order(&s->strategy.rules);
         order++)
        if (!s->network[order].model)
            return rf_fail(err,
                           "no model is for order %d: the paper's networks serve one order each, and the "
                           "first given is for order %d; add a --model, or use --order %d",
                           order, given, given);
    return true;
}

static size_t grain(const rf_sampler *s, const rf_scene *scene) {
    (void)scene;
    return s->ops->threads ? LINKS_A_JOB : RF_BATCH_LINKS;
}

static void draw_order(const rf_sampler *s, rf_paper_policy *policy, const rf_task_link *links, size_t count,
                       int order) {
    const rf_model *model = s->network[order].model;
    rf_rng *rng = rf_alloc(count, sizeof *rng);
    policy->net.pass.network = &s->network[order];
    policy->action_mask = s->action_mask < 0 ? model->action_mask : s->action_mask;
    policy->distance_weight = s->distance_weight < 0 ? model->distance_weight : s->distance_weight;
    rf_paper_policy_reset(policy);
    for (size_t i = 0; i < count; i++) {
        const rf_batch *b = links[i].collector->batch;
        uint32_t link = links[i].link;
        rf_paper_policy_add_link(policy, (rf_paper_link){b->scene, b->tx.at[link], b->rx.at[link]});
        rng[i] = rf_rng_for(s->strategy.seed, RF_RNG_SAMPLE,
                            b->link.at[link] * (RF_MAX_ORDER + 1) + (uint64_t)order);
        *rf_tried(b, link, order) = s->strategy.samples;
    }
    rf_candidates drawn = {0};
    rf_paper_policy_draw(policy, rng, s->strategy.samples, 0, &drawn);
    for (size_t i = 0; i < drawn.n; i++) {
        const rf_task_link *owner = &links[drawn.at[i].link];
        drawn.at[i].link = owner->link;
        rf_collector_add(owner->collector, &drawn.at[i], 1);
    }
    free(drawn.at);
    free(rng);
}

static void draw(const rf_sampler *s, void *policy, const rf_task_link *links, size_t count) {
    for (int order = RF_MAX(s->strategy.rules.min_order, 1); order <= rf_deepest_order(&s->strategy.rules);
         order++)
        draw_order(s, policy, links, count, order);
}

static double open_batch(const rf_sampler *s, rf_collector *collector) {
    size_t facets = collector->batch->scene->triangle.n;
    rf_collector_add_direct(collector);
    return facets ? (double)(facets + s->strategy.samples) / (double)(BATCHES_A_TASK * s->ops->rows) : 0;
}

static bool run(rf_sampler *s, rf_batch *const *batches, size_t count, rf_error *err) {
    return rf_run_in_tasks(s, batches, count, &(rf_task_work){open_batch, draw, sizeof(rf_paper_policy)},
                           err);
}

static void release(void *buffers) {
    rf_paper_policy *policy = buffers;
    if (policy->net.pass.network) rf_paper_policy_free(policy);
}

const rf_sampler_method rf_paper_method = {prepare, grain, run, release};
