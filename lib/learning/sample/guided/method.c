/* The guided sampler, and its controls: they expand a transmitter's beams in the order of their promise. */
#include "learning/sample/guided/explorer.h"
#include "learning/sample/tasks.h"
#include "paths/exact/batches.h"

#define LINKS_A_CPU_TASK 8
#define LINKS_A_GPU_TASK 256
#define CITY_LINKS_A_JOB 128
#define LINKS_A_JOB 512

static bool prepare(rf_sampler *s, int *outlined, rf_error *err) {
    (void)err;
    rf_strategy *strategy = &s->strategy;
    if (strategy->budget == RF_BUDGET_AUTO) strategy->budget = RF_DEFAULT_BUDGET;
    *outlined = strategy->policy != RF_POLICY_UNIFORM && strategy->budget != RF_BUDGET_ALL
                    ? strategy->rules.max_order
                    : 0;
    return true;
}

static size_t grain(const rf_sampler *s, const rf_scene *scene) {
    if (s->strategy.budget == RF_BUDGET_ALL || !s->ops->threads) return RF_BATCH_LINKS;
    return scene->triangle.n > RF_CITY_FACETS ? CITY_LINKS_A_JOB : LINKS_A_JOB;
}

static void record(const rf_task_link *owner, rf_explorer *e) {
    rf_batch *b = owner->collector->batch;
    for (size_t k = 0; k < e->found.n; k++) e->found.at[k].link = owner->link;
    rf_collector_add(owner->collector, e->found.at, e->found.n);
    for (int order = b->rules.min_order; order <= b->rules.max_order; order++)
        *rf_tried(b, owner->link, order) = e->tried[order];
    b->expansions.at[owner->link] = (uint32_t)e->expansions;
    if (b->unexplored.n) b->unexplored.at[owner->link] = (float)e->unexplored;
    free(e->found.at);
    rf_tree_release(e->tree);
}

static void explore(const rf_sampler *s, void *buffers, const rf_task_link *links, size_t count) {
    rf_guided_pass *net = buffers;
    rf_strategy strategy = s->strategy;
    strategy.rules.max_order = rf_deepest_order(&strategy.rules);
    rf_explorer *explorers = rf_zalloc(count, sizeof *explorers);
    if (s->network[0].model) net->pass.network = &s->network[0];
    for (size_t i = 0; i < count; i++) {
        const rf_batch *b = links[i].collector->batch;
        uint32_t link = links[i].link;
        explorers[i] = (rf_explorer){.strategy = &strategy,
                                     .tree = rf_tree_acquire(s->tree_cache, b->scene, b->tx.at[link]),
                                     .rx = b->rx.at[link],
                                     .number = b->link.at[link]};
    }
    if (strategy.rules.max_order >= strategy.rules.min_order) rf_explore(explorers, count, net);
    for (size_t i = 0; i < count; i++) record(&links[i], &explorers[i]);
    free(explorers);
}

static double open_batch(const rf_sampler *s, rf_collector *collector) {
    rf_batch *b = collector->batch;
    RF_RESIZE(b->expansions, b->link.n);
    if (s->strategy.model && s->strategy.policy == RF_POLICY_LEARNED) RF_RESIZE(b->unexplored, b->link.n);
    return 1.0 / (s->ops->threads ? LINKS_A_CPU_TASK : LINKS_A_GPU_TASK);
}

static bool run(rf_sampler *s, rf_batch *const *batches, size_t count, rf_error *err) {
    if (s->strategy.budget != RF_BUDGET_ALL)
        return rf_run_in_tasks(s, batches, count,
                               &(rf_task_work){open_batch, explore, sizeof(rf_guided_pass)}, err);
    /* With every state expanded, their order is of no account. */
    for (size_t i = 0; i < count; i++) rf_find_reflections(s->tree_cache, batches[i], &s->strategy.rules);
    return true;
}

static void release(void *buffers) {
    rf_guided_pass *net = buffers;
    if (net->pass.network) rf_guided_pass_free(net);
}

const rf_sampler_method rf_guided_method = {prepare, grain, run, release};
