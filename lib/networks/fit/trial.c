#include "networks/fit/trial.h"

#include "core/pool.h"
#include "core/quantile.h"
#include "networks/fit/kriging.h"

#define BLOCKS 8 /* along the drive test's longer side */
#define LEAST_FOR_LAYER 10
#define OUTLIER 4.5 /* median residuals, to which larger ones are cut before they are kriged */

/* One mast's samples. */
typedef struct {
    rf_indices sample;
    rf_variogram variogram[RF_KRIGED]; /* of each model's residuals */
} site;

typedef struct {
    const rf_drive_test *drive_test;
    rf_trial *out;
    uint32_t *block;
    RF_VEC(site) site;
} run;

/* A site with no variogram yet gets one. False if it has too few samples. `shift` is as in
 * rf_level_groups. */
static bool layer_of(const run *r, site *s, rf_model_kind kind, const double *predicted, const bool *used,
                     rf_residual_layer *layer, double *shift) {
    RF_VEC(rf_residual) residual = {0};
    rf_floats size = {0};
    RF_EACH(const uint32_t, i, s->sample) {
        if ((used && !used[*i]) || !isfinite(predicted[*i])) continue;
        const rf_sample *sample = &r->drive_test->sample.at[*i];
        double value = sample->measured - predicted[*i];
        RF_PUSH(residual, (rf_residual){sample->rx, value, sample->group});
        RF_PUSH(size, (float)fabs(value));
    }
    bool enough = residual.n >= LEAST_FOR_LAYER;
    if (enough) {
        double median;
        rf_quantiles(size.at, size.n, (const double[]){0.5}, 1, &median);
        for (size_t i = 0; i < residual.n; i++)
            residual.at[i].value = rf_clamp(residual.at[i].value, -OUTLIER * median, OUTLIER * median);
        if (!used) s->variogram[kind] = rf_fit_variogram(residual.at, residual.n);
        rf_level_groups(residual.at, residual.n, s->variogram[kind], shift, r->drive_test->groups);
        const rf_sample *first = &r->drive_test->sample.at[s->sample.at[0]];
        *layer = (rf_residual_layer){first->tx, .boresight = first->boresight};
        RF_EACH(const uint32_t, i, s->sample)
            if (!rf_same(r->drive_test->sample.at[*i].boresight, first->boresight))
                layer->boresight = rf_vec(0, 0, 0);
        rf_krige(residual.at, residual.n, s->variogram[kind], layer);
    }
    free(residual.at);
    free(size.at);
    return enough;
}

static void krige_fold(const run *r, rf_model_kind kind, const double *predicted, const bool *used) {
    RF_EACH(site, s, r->site) {
        rf_residual_layer layer = {.range = 1};
        double *shift = rf_zalloc(r->drive_test->groups, sizeof *shift);
        if (s->variogram[kind].range > 0) layer_of(r, s, kind, predicted, used, &layer, shift);
        RF_EACH(const uint32_t, i, s->sample) {
            const rf_sample *sample = &r->drive_test->sample.at[*i];
            if (!used[*i])
                r->out->held_out[kind == RF_TUNED ? RF_KRIGED : RF_KRIGED_LAW][*i] =
                    predicted[*i] + shift[sample->group] + rf_residual_at(&layer, sample->rx);
        }
        free(shift);
        free(layer.point.at);
        free(layer.weight.at);
    }
}

static void try_fold(void *context, size_t fold) {
    const run *r = context;
    size_t count = r->drive_test->sample.n;
    bool *used = rf_alloc(count, sizeof *used);
    double *predicted = rf_alloc(count, sizeof *predicted);
    for (size_t i = 0; i < count; i++) used[i] = r->block[i] % RF_FOLDS != fold;
    for (int kind = 0; kind < RF_KRIGED; kind++) {
        rf_fitted model = {.kind = (rf_model_kind)kind};
        rf_fit_model(r->drive_test, used, &model);
        rf_predict(r->drive_test, &model, predicted);
        for (size_t i = 0; i < count; i++)
            if (!used[i]) r->out->held_out[kind][i] = predicted[i];
        if (kind != RF_UNTUNED) krige_fold(r, model.kind, predicted, used);
        rf_fitted_free(&model);
    }
    free(used);
    free(predicted);
}

void rf_trial_run(const rf_drive_test *drive_test, rf_trial *t) {
    size_t count = drive_test->sample.n;
    *t = (rf_trial){.tuned.kind = RF_TUNED, .law.kind = RF_DISTANCE_LAW};
    run r = {drive_test, t, rf_alloc(count, sizeof(uint32_t)), {0}};
    t->blocks = rf_drive_test_blocks(drive_test, BLOCKS, r.block);
    for (size_t i = 0; t->blocks < 2 && i < count; i++)
        r.block[i] = (uint32_t)i; /* one receiver, and many transmitters */
    rf_table masts = {.key_size = sizeof(rf_v3)};
    for (uint32_t i = 0; i < count; i++) {
        size_t index = rf_table_add(&masts, &drive_test->sample.at[i].tx);
        if (index >= r.site.n) RF_PUSH(r.site, (site){0});
        RF_PUSH(r.site.at[index].sample, i);
    }
    for (int k = 0; k < RF_PREDICTIONS; k++) t->held_out[k] = rf_alloc(count, sizeof(double));

    rf_fit_model(drive_test, NULL, &t->tuned);
    rf_fit_model(drive_test, NULL, &t->law);
    double *predicted = t->held_out[RF_TUNED]; /* until the folds fill it */
    rf_predict(drive_test, &t->tuned, predicted);
    for (size_t i = 0; i < r.site.n; i++) {
        rf_residual_layer layer;
        if (layer_of(&r, &r.site.at[i], RF_TUNED, predicted, NULL, &layer, NULL)) RF_PUSH(t->layer, layer);
    }
    rf_predict(drive_test, &t->law, predicted);
    for (size_t i = 0; i < r.site.n; i++) {
        rf_residual_layer layer = {.range = 1}; /* only its variogram is wanted */
        layer_of(&r, &r.site.at[i], RF_DISTANCE_LAW, predicted, NULL, &layer, NULL);
        free(layer.point.at);
        free(layer.weight.at);
    }
    rf_parallel(RF_FOLDS, try_fold, &r);
    for (size_t i = 0; i < r.site.n; i++) free(r.site.at[i].sample.at);
    rf_table_free(&masts);
    free(r.site.at);
    free(r.block);
}

void rf_trial_free(rf_trial *t) {
    rf_fitted_free(&t->tuned);
    rf_fitted_free(&t->law);
    for (size_t i = 0; i < t->layer.n; i++) {
        free(t->layer.at[i].point.at);
        free(t->layer.at[i].weight.at);
    }
    free(t->layer.at);
    for (int k = 0; k < RF_PREDICTIONS; k++) free(t->held_out[k]);
}
