#include "sample/power/sampler.h"

#include "sample/power/search.h"
#include "exact/batches.h"

#include <stdatomic.h>

/* Draws must stay fair, so theirs is a margin that leaves nothing out. */
#define NEVER_DB 1000.0

typedef struct {
    const rf_power_sampler *sampler;
    rf_space space;
    rf_batch *batch;
    rf_store store;
    _Atomic bool failed;
    rf_error *err;
} job;

static void sample_link(void *context, size_t link) {
    job *j = context;
    rf_batch *b = j->batch;
    const rf_network *network = j->sampler->network;
    rf_guided_pass net = {.pass.network = network};
    rf_finder finder = {.space = &j->space};
    rf_finder_start(&finder, b->link.at[link], b->tx.at[link], b->rx.at[link]);
    rf_effort effort = rf_follow_power(j->sampler->strategy, network ? &net : NULL, &finder);
    rf_found found = rf_finder_finish(&finder, link, false);
    rf_store_add(&j->store, link, found.path, found.count);
    rf_finder_free(&finder);
    b->expansions.at[link] = (uint32_t)effort.expansions;
    if (b->missing.n) b->missing.at[link] = (float)effort.missing;
    if (!network) return;
    rf_error err;
    if (!network->ops->finish(&err) && !atomic_exchange(&j->failed, true)) *j->err = err;
    rf_guided_pass_free(&net);
}

static bool sample_batch(const rf_power_sampler *sampler, rf_batch *batch, rf_error *err) {
    const rf_strategy *strategy = sampler->strategy;
    rf_rules pruned = strategy->rules;
    if (!isfinite(pruned.within)) pruned.within = strategy->samples ? NEVER_DB : RF_FAINT_DB;
    rf_medium medium = {0};
    job j = {sampler, .batch = batch, .store = RF_EMPTY_STORE, .err = err};
    bool ok =
        rf_medium_open(&medium, batch->scene, &pruned, rf_rules_frequency(&pruned), sampler->warned, err);
    if (ok) {
        j.space = rf_space_open(sampler->forest, batch->scene, &pruned, &medium);
        RF_RESIZE(batch->expansions, batch->link.n);
        if (sampler->network && !strategy->samples) RF_RESIZE(batch->missing, batch->link.n);
        rf_parallel(batch->link.n, sample_link, &j);
        rf_batches_fill(&batch, 1, &strategy->rules, &j.store);
        rf_space_close(&j.space);
    }
    rf_store_free(&j.store);
    rf_medium_close(&medium);
    return ok && !j.failed;
}

bool rf_sample_power(const rf_power_sampler *sampler, rf_batch *const *batches, size_t count, rf_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) ok = sample_batch(sampler, batches[i], err);
    return ok;
}
