#include "learning/sample/sampler.h"

#include "learning/sample/method.h"

static const rf_sampler_method *method_for(const rf_strategy *strategy, const rf_model *model) {
    if (!model) return strategy->policy == RF_POLICY_BOUND ? &rf_power_method : &rf_guided_method;
    return model->arch == RF_ARCH_PAPER   ? &rf_paper_method
           : model->arch == RF_ARCH_POWER ? &rf_power_method
                                          : &rf_guided_method;
}

static bool adopt(rf_sampler *s, const rf_model *model, rf_error *err) {
    size_t slot = model->arch == RF_ARCH_PAPER ? (size_t)model->order : 0;
    if ((s->method == &rf_paper_method) != (model->arch == RF_ARCH_PAPER) || (!slot && s->network[0].model))
        return rf_fail(err, "a %s model serves every order; give it alone",
                       rf_arch_names[slot ? s->network[0].model->arch : model->arch]);
    if (s->network[slot].model) return rf_fail(err, "two models are for order %d; give one", model->order);
    return rf_network_open(&s->network[slot], model, s->ops, err);
}

rf_sampler *rf_sampler_new(const rf_strategy *strategy, rf_model *const *models, size_t count,
                           const rf_ops *ops, size_t megabytes, rf_error *err) {
    rf_sampler *s = rf_alloc(1, sizeof *s);
    *s = (rf_sampler){method_for(strategy, count ? models[0] : NULL), *strategy, ops, .action_mask = -1,
                      .distance_weight = -1};
    pthread_mutex_init(&s->lock, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) ok = adopt(s, models[i], err);
    s->strategy.model = s->network[0].model;
    int outlined;
    if (ok && s->method->prepare(s, &outlined, err)) {
        s->tree_cache = rf_tree_cache_new(megabytes, outlined);
        return s;
    }
    rf_sampler_free(s);
    return NULL;
}

void rf_sampler_set_switches(rf_sampler *sampler, int action_mask, int distance_weight) {
    sampler->action_mask = action_mask;
    sampler->distance_weight = distance_weight;
}

void rf_sampler_free(rf_sampler *s) {
    if (!s) return;
    for (size_t i = 0; i < s->idle.n; i++) {
        s->method->release(s->idle.at[i]);
        free(s->idle.at[i]);
    }
    free((void *)s->idle.at);
    for (size_t i = 0; i < RF_COUNT(s->network); i++) rf_network_close(&s->network[i]);
    rf_tree_cache_free(s->tree_cache);
    pthread_mutex_destroy(&s->lock);
    free(s);
}

size_t rf_sampler_grain(const rf_sampler *s, const rf_scene *scene) {
    return s->method->grain(s, scene);
}

bool rf_sampler_run(rf_sampler *s, rf_batch *const *batches, size_t count, rf_error *err) {
    return s->method->run(s, batches, count, err);
}
