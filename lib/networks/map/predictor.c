#include "networks/map/predictor.h"

#include "networks/estimate/estimate.h"

static int by_frequency(const void *left, const void *right, void *context) {
    const rf_prediction_job *job = context;
    const uint32_t *a = left, *b = right; /* each a mast, and its first sector */
    const double first = job->mast.at[a[0]].frequency, second = job->mast.at[b[0]].frequency;
    return first != second ? RF_COMPARE(first, second) : RF_COMPARE(a[1], b[1]);
}

static rf_indices masts_of(rf_prediction_job *job, const rf_site_table *table) {
    rf_table seen = {.key_size = sizeof(uint32_t)};
    rf_indices masts = {0};
    for (uint32_t i = 0; i < table->site.n; i++) {
        const uint32_t pair[2] = {
            (uint32_t)rf_job_mast(job, table->site.at[i].at, table->site.at[i].frequency), i};
        if (2 * (size_t)rf_table_add(&seen, pair) == masts.n) RF_APPEND(masts, pair, 2);
    }
    rf_table_free(&seen);
    masts.n /= 2;
    if (masts.n) qsort_r(masts.at, masts.n, 2 * sizeof *masts.at, by_frequency, job);
    for (size_t i = 0; i < masts.n; i++) masts.at[i] = masts.at[2 * i];
    return masts;
}

typedef RF_VEC(rf_mast_prediction *) group;

/* The first mast and the next of its frequency that have no prediction, in groups of even size. */
static void choose_group(rf_prediction_job *job, const uint32_t *mast, size_t count, group *out) {
    const double frequency = job->mast.at[mast[0]].frequency;
    out->n = 0;
    RF_PUSH(*out, &job->mast.at[mast[0]]);
    for (size_t i = 1; i < count && job->mast.at[mast[i]].frequency == frequency; i++)
        if (!job->mast.at[mast[i]].part.n) RF_PUSH(*out, &job->mast.at[mast[i]]);
    const size_t most = rf_masts_at_once(job), groups = (out->n + most - 1) / most;
    if (groups) out->n = (out->n + groups - 1) / groups;
}

static bool trace_group(const rf_predictor *p, const group *masts, rf_tree_cache *tree_cache, bool is_first,
                        rf_error *err) {
    rf_band band;

    rf_job_place_receivers(p->job);
    const bool is_estimated = rf_job_is_estimated(p->job);
    rf_search_settings search = rf_job_search(p->job, masts->at[0]->frequency);
    if (is_estimated) search.rules = rf_rules_for_estimate(search.rules);
    const bool by_tiles = is_estimated && !rf_reflects_behind_walls(&search.rules);
    bool ok = rf_band_open(&band, p->job, &search, tree_cache, is_first, err) &&
              (by_tiles ? rf_estimate_masts : rf_predict_by_links)(&band, masts->at, masts->n, p->range, err);
    rf_band_close(&band);
    for (size_t i = 0; !ok && i < masts->n; i++) rf_mast_prediction_clear(masts->at[i]);
    return ok;
}

bool rf_predict_masts(const rf_predictor *p, const rf_sectors *sectors, rf_error *err) {
    rf_prediction_job *job = p->job;
    const rf_indices masts = masts_of(job, &sectors->table);
    rf_tree_cache *own_cache = p->tree_cache ? NULL : rf_tree_cache_new(RF_TREE_CACHE_MEGABYTES, 0);
    group next = {0};
    double traced = 0; /* the latest frequency */
    bool ok = true;
    for (size_t i = 0; ok && i < masts.n; i++) {
        rf_mast_prediction *mast = &job->mast.at[masts.at[i]];
        if (!mast->part.n) {
            choose_group(job, masts.at + i, masts.n - i, &next);
            ok = trace_group(p, &next, own_cache ? own_cache : p->tree_cache, mast->frequency != traced, err);
            traced = mast->frequency;
        }
        ok = ok && (!p->take || p->take(p->context, masts.at[i], err));
        if (!p->keeps) rf_mast_prediction_clear(mast);
    }
    rf_tree_cache_free(own_cache);
    free((void *)next.at);
    free(masts.at);
    return ok;
}
