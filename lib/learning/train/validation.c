#include "learning/train/validation.h"

#include "learning/nn/cpu_device.h"
#include "learning/sample/sampler.h"
#include "learning/score/power_score.h"
#include "learning/score/score.h"
#include "paths/trace/trace.h"

#define VALIDATION_BUDGET 100 /* of any model but the paper's */

const char *rf_measure_names(rf_arch arch) {
    return arch == RF_ARCH_POWER ? "power_found,strongest_found" : "accuracy,hit_rate";
}

typedef struct {
    rf_model *model;
    const rf_settings *settings;
    const rf_device *device;
    rf_score score;
    rf_power_score power;
} trial;

static rf_batch *links_of(const rf_batch *truth) {
    rf_batch *batch = rf_batch_new(truth->scene);
    for (size_t k = 0; k < truth->link.n; k++)
        rf_batch_add_link(batch, truth->link.at[k], 0, truth->tx.at[k], truth->rx.at[k]);
    return batch;
}

static bool score_batch(trial *t, rf_batch *batch, const rf_batch *truth, rf_error *err) {
    rf_device cpu = rf_cpu_device();
    bool ok = rf_batch_trace(batch, RF_VALIDATED, &cpu, err);
    rf_batch_drop_invalid(batch, true);
    for (rf_cursor at = {0}, truth_at = {0}; ok && at.link < batch->link.n;) {
        if (t->model->arch == RF_ARCH_POWER) ok = rf_score_power(&t->power, batch, at, truth, truth_at, err);
        rf_score_link(&t->score, batch, &at, truth, &truth_at);
    }
    return ok;
}

/* The batches were all searched by the same rules. */
static bool try_batches(trial *t, rf_batch *const *truth, size_t count, rf_error *err) {
    rf_strategy strategy = {RF_POLICY_LEARNED, NULL, truth[0]->rules, VALIDATION_BUDGET,
                            .seed = t->settings->seed};
    rf_sampler *sampler =
        rf_sampler_new(&strategy, &t->model, 1, t->device->ops, RF_TREE_CACHE_MEGABYTES, err);
    rf_batch **batches = (rf_batch **)rf_alloc(count, sizeof(void *));
    for (size_t i = 0; i < count; i++) batches[i] = links_of(truth[i]);
    bool ok = sampler && rf_sampler_run(sampler, batches, count, err);
    for (size_t i = 0; i < count; i++) {
        ok = ok && score_batch(t, batches[i], truth[i], err);
        rf_batch_free(batches[i]);
    }
    free((void *)batches);
    rf_sampler_free(sampler);
    return ok;
}

bool rf_validate_model(const rf_link_set *set, rf_model *model, const rf_settings *settings,
                       const rf_device *device, double measure[2], rf_error *err) {
    trial t = {model, settings, .device = device};
    bool power = model->arch == RF_ARCH_POWER, ok = true;
    for (size_t i = 0, run = power ? 1 : set->truth.n; ok && i < set->truth.n; i += run)
        ok = try_batches(&t, set->truth.at + i, run, err);
    const rf_tally *all = &t.score.order[RF_ALL_ORDERS];
    measure[0] = power ? t.power.power_found / (double)t.power.links : all->accuracy / (double)all->scored;
    measure[1] =
        power ? t.power.strongest_found / (double)t.power.links : all->hit_rate / (double)all->scored;
    return ok;
}
