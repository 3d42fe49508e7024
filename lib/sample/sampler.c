#include "sample/sampler.h"

#include "sample/paper/policy.h"
#include "sample/power/sampler.h"
#include "exact/batches.h"
#include "search/groups.h"

#define EXPLORERS_A_TASK 8
#define POWER_LINKS 16 /* of a job */

/* One thread's buffers, kept from task to task. */
typedef struct workspace {
    rf_paper_policy paper;
    rf_guided_pass guided;
    struct workspace *next;
} workspace;

struct rf_sampler {
    rf_strategy strategy;
    const rf_ops *ops;
    bool paper, follows_power;
    _Atomic bool warned;
    int action_mask, distance_weight;
    rf_network network[RF_MAX_ORDER + 1]; /* the paper's by order; any other first */
    rf_forest *forest;
    pthread_mutex_t lock;
    workspace *idle;
};

static bool adopt(rf_sampler *s, const rf_model *model, rf_error *err) {
    size_t slot = model->arch == RF_ARCH_PAPER ? (size_t)model->order : 0;
    if (s->paper != (model->arch == RF_ARCH_PAPER) || (!slot && s->network[0].model))
        return rf_fail(err, "a %s model serves every order; give it alone",
                       rf_arch_names[slot ? s->network[0].model->arch : model->arch]);
    if (s->network[slot].model) return rf_fail(err, "two models are for order %d; give one", model->order);
    return rf_network_open(&s->network[slot], model, s->ops, err);
}

static bool check_orders(const rf_sampler *s, const rf_model *given, rf_error *err) {
    for (int order = RF_MAX(s->strategy.rules.min_order, 1); order <= s->strategy.rules.max_order; order++)
        if (!s->network[order].model)
            return rf_fail(err,
                           "no model is for order %d: the paper's networks serve one order each, and the "
                           "first given is for order %d; add a --model, or use --order %d",
                           order, given->order, given->order);
    return true;
}

rf_sampler *rf_sampler_new(const rf_strategy *strategy, rf_model *const *models, size_t count,
                           const rf_ops *ops, size_t megabytes, rf_error *err) {
    rf_sampler *s = rf_alloc(1, sizeof *s);
    *s = (rf_sampler){.strategy = *strategy,
                      .ops = ops,
                      .paper = count && models[0]->arch == RF_ARCH_PAPER,
                      .follows_power =
                          count ? models[0]->arch == RF_ARCH_POWER : strategy->policy == RF_POLICY_BOUND,
                      .action_mask = -1,
                      .distance_weight = -1};
    pthread_mutex_init(&s->lock, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) ok = adopt(s, models[i], err);
    if (ok && s->paper) ok = check_orders(s, models[0], err);
    if (s->paper && !s->strategy.samples) s->strategy.samples = RF_DEFAULT_SAMPLES;
    s->strategy.model = s->network[0].model;
    if (!s->follows_power && strategy->budget == RF_BUDGET_AUTO) s->strategy.budget = RF_DEFAULT_BUDGET;
    bool outlines =
        !s->follows_power && strategy->policy != RF_POLICY_UNIFORM && strategy->budget != RF_BUDGET_ALL;
    s->forest = rf_forest_new(megabytes, outlines ? strategy->rules.max_order : 0);
    if (ok) return s;
    rf_sampler_free(s);
    return NULL;
}

void rf_sampler_set_switches(rf_sampler *sampler, int action_mask, int distance_weight) {
    sampler->action_mask = action_mask;
    sampler->distance_weight = distance_weight;
}

void rf_sampler_free(rf_sampler *s) {
    if (!s) return;
    for (workspace *w; (w = s->idle); free(w)) {
        s->idle = w->next;
        if (w->paper.net.pass.network) rf_paper_policy_free(&w->paper);
        if (w->guided.pass.network) rf_guided_pass_free(&w->guided);
    }
    for (size_t i = 0; i < RF_COUNT(s->network); i++) rf_network_close(&s->network[i]);
    rf_forest_free(s->forest);
    pthread_mutex_destroy(&s->lock);
    free(s);
}

size_t rf_sampler_grain(const rf_sampler *s, const rf_scene *scene) {
    if (s->follows_power) return POWER_LINKS;
    if (s->strategy.budget == RF_BUDGET_ALL || !s->ops->threads) return RF_BATCH_LINKS;
    return s->paper || scene->triangle.n > 1000 ? 128 : 512;
}

/* A link of one of the batches. */
typedef struct {
    rf_collector *collector;
    uint32_t link;
} member;

typedef struct {
    rf_sampler *sampler;
    RF_VEC(member) members;
    rf_indices task_end;
    bool failed;
    rf_error *err;
} job;

static void draw_order(const rf_sampler *s, rf_paper_policy *policy, const member *members, size_t count,
                       int order) {
    const rf_model *model = s->network[order].model;
    rf_rng *rng = rf_alloc(count, sizeof *rng);
    policy->net.pass.network = &s->network[order];
    policy->action_mask = s->action_mask < 0 ? model->action_mask : s->action_mask;
    policy->distance_weight = s->distance_weight < 0 ? model->distance_weight : s->distance_weight;
    rf_paper_policy_reset(policy);
    for (size_t i = 0; i < count; i++) {
        const rf_batch *b = members[i].collector->batch;
        uint32_t link = members[i].link;
        rf_paper_policy_add_link(policy, (rf_paper_link){b->scene, b->tx.at[link], b->rx.at[link]});
        rng[i] = rf_rng_for(s->strategy.seed, RF_RNG_SAMPLE,
                            b->link.at[link] * (RF_MAX_ORDER + 1) + (uint64_t)order);
        *rf_tried(b, link, order) = s->strategy.samples;
    }
    rf_candidates drawn = {0};
    rf_paper_policy_draw(policy, rng, s->strategy.samples, 0, &drawn);
    for (size_t i = 0; i < drawn.n; i++) {
        const member *m = &members[drawn.at[i].link];
        drawn.at[i].link = m->link;
        rf_collector_add(m->collector, &drawn.at[i], 1);
    }
    free(drawn.at);
    free(rng);
}

static void record(const member *m, rf_explorer *e) {
    rf_batch *b = m->collector->batch;
    for (size_t k = 0; k < e->found.n; k++) e->found.at[k].link = m->link;
    rf_collector_add(m->collector, e->found.at, e->found.n);
    for (int order = b->rules.min_order; order <= b->rules.max_order; order++)
        *rf_tried(b, m->link, order) = e->tried[order];
    b->expansions.at[m->link] = (uint32_t)e->expansions;
    if (b->unexplored.n) b->unexplored.at[m->link] = (float)e->unexplored;
    free(e->found.at);
    rf_tree_release(e->tree);
}

static void explore(const rf_sampler *s, rf_guided_pass *net, const member *members, size_t count) {
    rf_explorer *explorers = rf_zalloc(count, sizeof *explorers);
    if (s->network[0].model) net->pass.network = &s->network[0];
    for (size_t i = 0; i < count; i++) {
        const rf_batch *b = members[i].collector->batch;
        uint32_t link = members[i].link;
        rf_tree *tree = rf_tree_acquire(s->forest, b->scene, b->tx.at[link]);
        explorers[i] = (rf_explorer){
            .strategy = &s->strategy, .tree = tree, .rx = b->rx.at[link], .number = b->link.at[link]};
    }
    rf_explore(explorers, count, net);
    for (size_t i = 0; i < count; i++) record(&members[i], &explorers[i]);
    free(explorers);
}

static void run_task(void *context, size_t task) {
    job *j = context;
    rf_sampler *s = j->sampler;
    size_t first = task ? j->task_end.at[task - 1] : 0, count = j->task_end.at[task] - first;
    pthread_mutex_lock(&s->lock);
    workspace *w = s->idle ? s->idle : rf_zalloc(1, sizeof *w);
    s->idle = w->next;
    pthread_mutex_unlock(&s->lock);
    for (int order = RF_MAX(s->strategy.rules.min_order, 1); s->paper && order <= s->strategy.rules.max_order;
         order++)
        draw_order(s, &w->paper, j->members.at + first, count, order);
    if (!s->paper) explore(s, &w->guided, j->members.at + first, count);
    rf_error err;
    bool ok = s->ops->finish(&err);
    pthread_mutex_lock(&s->lock);
    w->next = s->idle;
    s->idle = w;
    if (!ok) *j->err = err;
    j->failed |= !ok;
    pthread_mutex_unlock(&s->lock);
}

/* Tasks are as large as suits the device. In a city, a CPU's task keeps to one transmitter. */
static void plan(job *j, rf_collector *collector, double *load) {
    const rf_sampler *s = j->sampler;
    const rf_batch *b = collector->batch;
    size_t facets = b->scene->triangle.n;
    double cost = s->paper          ? (double)(facets + s->strategy.samples) / (double)(6 * s->ops->rows)
                  : s->ops->threads ? 1.0 / EXPLORERS_A_TASK
                                    : 1.0 / 256;
    if (s->paper && !facets) return;
    rf_groups groups = rf_group_by_antenna(b->tx.at, b->link.n);
    for (size_t g = 0, i = 0; g < groups.count; g++)
        for (; i < groups.end[g]; i++) {
            RF_PUSH(j->members, (member){collector, groups.link[i]});
            if ((*load += cost) < 1 && (i + 1 < groups.end[g] || facets < 1000 || !s->ops->threads)) continue;
            RF_PUSH(j->task_end, (uint32_t)j->members.n);
            *load = 0;
        }
    free(groups.link);
}

bool rf_sampler_run(rf_sampler *s, rf_batch *const *batches, size_t count, rf_error *err) {
    const rf_strategy *strategy = &s->strategy;
    if (s->follows_power) {
        const rf_power_sampler power = {strategy, strategy->model ? &s->network[0] : NULL, s->forest,
                                        &s->warned};
        return rf_sample_power(&power, batches, count, err);
    }
    if (strategy->budget == RF_BUDGET_ALL) { /* with every state expanded, their order is of no account */
        for (size_t i = 0; i < count; i++)
            rf_find_reflections(s->forest, batches[i], strategy->rules.min_order, strategy->rules.max_order);
        return true;
    }
    job j = {.sampler = s, .err = err};
    rf_collector *collectors = rf_alloc(count, sizeof *collectors);
    double load = 0;
    for (size_t i = 0; i < count; i++) {
        rf_batch *b = batches[i];
        rf_collector_open(&collectors[i], b, &strategy->rules);
        if (s->paper) rf_collector_add_direct(&collectors[i]);
        else RF_RESIZE(b->expansions, b->link.n);
        if (strategy->model && strategy->policy == RF_POLICY_LEARNED) RF_RESIZE(b->unexplored, b->link.n);
        plan(&j, &collectors[i], &load);
    }
    if (load > 0) RF_PUSH(j.task_end, (uint32_t)j.members.n);
    rf_parallel(j.task_end.n, run_task, &j);
    for (size_t i = 0; i < count; i++) rf_collector_close(&collectors[i], !strategy->samples);
    free(collectors);
    free(j.members.at);
    free(j.task_end.at);
    return !j.failed;
}
