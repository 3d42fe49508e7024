#include "learning/sample/power/sampler.h"

#include <stdatomic.h>

#include "learning/sample/power/search.h"

/* Draws must stay fair, so theirs is a margin that leaves nothing out. */
#define NEVER_DB 1000.0

#define LINKS_A_TASK 12 /* of one group, so that a few groups still keep many threads busy */

typedef struct {
    const rf_power_sampler *sampler;
    _Atomic bool *failed;
    rf_error *err;
} job;

/* Links of one transmitter and one group, which one thread searches in turn. */
typedef struct {
    rf_v3 middle;
    size_t count;
    uint32_t link[LINKS_A_TASK];
} task;

typedef struct {
    const job *job;
    const rf_space *space;
    const rf_link_span *links;
    rf_sink sink;
    RF_VEC(task) task;
} span_plan;

static void sample_link(const span_plan *p, size_t link, rf_link_setting setting, rf_guided_pass *net) {
    const rf_space *space = p->space;
    const rf_v3 rx = p->links->rx[link];
    setting.tree[RF_RX] = rf_tree_acquire(space->tree_cache, space->scene, rx);
    setting.known_reward = p->links->known_reward ? &p->links->known_reward[link] : NULL;
    rf_finder finder = {.space = space};
    rf_finder_start_link(&finder, p->links, link);
    rf_effort effort = rf_follow_power(p->job->sampler->strategy, net, &setting, &finder);
    rf_tree_release(setting.tree[RF_RX]);
    rf_found found = rf_finder_finish(&finder, link, false);
    found.effort = effort;
    p->sink.take(p->sink.context, &found);
    rf_finder_free(&finder);
}

static void sample_receiver_group(void *context, size_t number) {
    const span_plan *p = context;
    const rf_space *space = p->space;
    const task *t = &p->task.at[number];
    const rf_network *network = p->job->sampler->network;
    rf_guided_pass net = {.pass.network = network};
    rf_receiver_group receiver_group = rf_receiver_group_open();
    rf_link_setting setting = {{rf_tree_acquire(space->tree_cache, space->scene, p->links->tx[t->link[0]])},
                               .receiver_group = t->count > 1 ? &receiver_group : NULL};
    if (!rf_same(t->middle, p->links->rx[t->link[0]]) || t->count > 1)
        setting.group_middle = rf_tree_acquire(space->tree_cache, space->scene, t->middle);
    for (size_t i = 0; i < t->count; i++) sample_link(p, t->link[i], setting, network ? &net : NULL);
    if (setting.group_middle) rf_tree_release(setting.group_middle);
    rf_tree_release(setting.tree[RF_TX]);
    rf_receiver_group_close(&receiver_group);
    if (!network) return;
    rf_error err;
    if (!network->ops->finish(&err) && !atomic_exchange(p->job->failed, true)) *p->job->err = err;
    rf_guided_pass_free(&net);
}

static void plan_tasks(span_plan *p) {
    const rf_link_span *links = p->links;
    const bool has_groups = p->job->sampler->network != NULL;
    rf_table receiver_groups = {.key_size = 2 * sizeof(rf_v3)};
    rf_indices latest = {0}; /* the task of each group */
    for (uint32_t link = 0; link < links->count; link++) {
        const rf_v3 tx = links->tx[link], rx = links->rx[link];
        const rf_v3 middle = has_groups ? rf_receiver_group_middle(p->space, tx, rx) : rx;
        const uint32_t receiver_group = rf_table_add(&receiver_groups, (const rf_v3[]){tx, middle});
        if (!has_groups || receiver_group >= latest.n ||
            p->task.at[latest.at[receiver_group]].count == LINKS_A_TASK) {
            RF_RESIZE(latest, receiver_groups.count)[receiver_group] = (uint32_t)p->task.n;
            RF_PUSH(p->task, (task){.middle = middle});
        }
        task *t = &p->task.at[latest.at[receiver_group]];
        t->link[t->count++] = link;
    }
    rf_table_free(&receiver_groups);
    free(latest.at);
}

static void sample_span(const void *context, const rf_space *space, const rf_link_span *links, rf_sink sink) {
    span_plan p = {context, space, links, sink, .task = {0}};
    plan_tasks(&p);
    rf_parallel(p.task.n, sample_receiver_group, &p);
    free(p.task.at);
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
    span.shares_places &=
        !sampler->strategy->samples && !links->antennas; /* each link has draws and beams of its own */
    bool may_swap = rules->physics.reciprocal || !(rules->rooftop || rules->scatter);
    rf_search_pairs(space, &span, may_swap, (rf_span_search){sample_span, &(job){sampler, &failed, err}},
                    sink);
    return !failed;
}
