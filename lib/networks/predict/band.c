#include "networks/predict/band.h"

#include <stdatomic.h>

/* dB. An antenna that looks away from a link's strongest path may hear a path that is so much fainter. */
#define FRONT_TO_BACK 25.0
#define MOST_FINE_RECEIVERS 4095
#define RECEIVERS_A_PART 8192

rf_search_settings rf_job_search(const rf_prediction_job *job, double frequency) {
    rf_search_settings search = rf_default_search();
    search.rules = job->settings.rules;
    search.rules.frequency = frequency;
    search.method = job->settings.method;
    search.estimates = job->settings.estimates;
    search.on_grid = job->receivers.grid.nx;
    return search;
}

bool rf_job_is_fine(const rf_prediction_job *job) {
    return job->receivers.at.n <= MOST_FINE_RECEIVERS;
}

/* Where the floor prunes an exact search's whole trees, a deeper one costs several times as much. Such
 * searches have paths in every direction already, and pipelines/README.md has what a beam then loses. */
static bool affords_deeper_floor(const rf_search_settings *search, const rf_scene *scene) {
    const rf_rules *rules = &search->rules;
    const bool prunes_trees =
        rf_rules_allow(rules, 1, 0, 1) || (rules->diffractions && rules->extras) || rules->diffractions > 1;
    return !prunes_trees || rf_search_is_learned(search, scene);
}

bool rf_band_open(rf_band *b, const rf_prediction_job *job, const rf_search_settings *search,
                  rf_tree_cache *tree_cache, bool warns, rf_error *err) {
    *b = (rf_band){.job = job,
                   .search = *search,
                   .tree_cache = tree_cache,
                   .plain = rf_plain_antenna(),
                   .resolution = rf_job_is_fine(job) ? &rf_fine_resolution : &rf_usual_resolution};
    if (affords_deeper_floor(search, job->scene)) b->search.rules.within += FRONT_TO_BACK;
    b->radio.tx = &b->plain;
    b->radio.transmitters = 1;
    b->radio.warned = !warns;
    rf_listen_as(&b->radio, &job->settings);
    return rf_environment_open(&b->environment, job->scene, &b->search.rules, search->rules.frequency,
                               &b->radio.warned, err) &&
           rf_corrector_open(&b->corrector, job->settings.calibration, &b->environment, err);
}

void rf_band_close(rf_band *b) {
    free(b->corrector.by_material);
    rf_environment_close(&b->environment);
}

rf_ends rf_band_ends(const rf_band *b, rf_v3 mast, size_t receiver) {
    rf_link link = rf_receiver_link(&b->job->receivers, receiver);
    link.tx = mast;
    rf_ends ends = rf_ends_of(&b->radio, NULL, b->environment.frequency, &link);
    ends.tx.is_unknown = true;
    return ends;
}

/* One mast's links to a run of receivers, which are searched together. */
typedef struct {
    const rf_band *band;
    rf_mast_prediction *mast;
    rf_receiver_range range;
    rf_indices receiver;      /* those of the range that are there */
    rf_prediction_part *link; /* a part for each of the range */
    rf_prediction_part all;
} task;

typedef struct {
    RF_VEC(task) task;
    _Atomic size_t done;
    size_t links;
    _Atomic bool failed;
    rf_error *err; /* of the first task that fails */
} run;

static void antennas_of(const void *context, size_t link, rf_ends_list *out) {
    const task *t = context;
    RF_PUSH(*out, rf_band_ends(t->band, t->mast->at, t->receiver.at[link]));
}

static void take_link(void *context, const rf_found *found) {
    const task *t = context;
    const rf_ends ends = rf_band_ends(t->band, t->mast->at, t->receiver.at[found->link]);
    const rf_listener listener = {&ends.rx, &t->band->corrector, rf_distance(ends.tx_at, ends.rx_at)};
    rf_bins bins = {.resolution = t->band->resolution};
    rf_bins_add_found(&bins, &listener, found, t->band->job->settings.rules.within);
    rf_bins_pack(&bins, &t->link[t->receiver.at[found->link] - t->range.first]);
    free(bins.bin.at);
}

static bool search_task(task *t, rf_error *err) {
    const rf_band *band = t->band;
    const rf_receiver_list *receivers = &band->job->receivers;
    const size_t count = t->receiver.n;
    uint64_t *number = rf_alloc(count, sizeof *number);
    rf_v3 *tx = rf_alloc(count, 2 * sizeof *tx), *rx = tx + count;
    for (size_t i = 0; i < count; i++) {
        number[i] = t->receiver.at[i];
        rx[i] = receivers->at.at[number[i]];
        tx[i] = t->mast->at;
    }
    const bool listens =
        rf_search_is_learned(&band->search, band->job->scene) ||
        (isfinite(band->search.rules.within) && (!rf_radio_is_plain(&band->radio) || receivers->turn.n));
    const rf_link_span links = {.count = count,
                                .number = number,
                                .tx = tx,
                                .rx = rx,
                                .antennas = listens ? antennas_of : NULL,
                                .context = t};
    rf_searcher searcher = {band->search, band->tree_cache, .warned = true};
    searcher.settings.totals = &t->mast->learned;
    const rf_sink sink = {take_link, t, .takes_way_in = true};
    bool ok = rf_search_span(&searcher, band->job->scene, &band->search.rules, &links, &band->environment,
                             sink, err);
    free(number);
    free(tx);
    return ok;
}

static void run_task(void *context, size_t number) {
    run *r = context;
    task *t = &r->task.at[number];
    if (r->failed) return;
    const size_t count = t->range.end - t->range.first;
    t->link = rf_zalloc(count, sizeof *t->link);
    rf_error err;
    if (t->receiver.n && !search_task(t, &err) && !atomic_exchange(&r->failed, true)) *r->err = err;
    for (size_t i = 0; i < count; i++) {
        if (t->link[i].count.n) rf_part_append(&t->all, &t->link[i], 0, 1, 0);
        else rf_bins_pack(&(rf_bins){.resolution = t->band->resolution}, &t->all);
        rf_part_free(&t->link[i]);
    }
    free(t->link);
    const size_t done = atomic_fetch_add(&r->done, t->receiver.n) + t->receiver.n;
    rf_progress("links", (double)done, (double)r->links);
}

bool rf_predict_by_links(const rf_band *band, rf_mast_prediction *const *masts, size_t count,
                         rf_receiver_range range, rf_error *err) {
    const size_t grain = rf_search_grain(&band->search, band->job->scene);
    run r = {.err = err};
    for (size_t m = 0; m < count; m++)
        for (size_t first = range.first; first < range.end;) {
            task t = {band, masts[m], .range = {first, first}};
            for (; t.range.end < range.end && t.receiver.n < grain; t.range.end++)
                if (rf_has_receiver(&band->job->receivers, t.range.end))
                    RF_PUSH(t.receiver, (uint32_t)t.range.end);
            RF_PUSH(r.task, t);
            r.links += t.receiver.n;
            first = t.range.end;
        }
    rf_parallel(r.task.n, run_task, &r);
    RF_EACH(task, t, r.task) {
        rf_mast_prediction *mast = t->mast;
        if (!mast->part.n || mast->part.at[mast->part.n - 1].count.n >= RECEIVERS_A_PART)
            RF_PUSH(mast->part, (rf_prediction_part){.first = t->range.first});
        rf_part_append(&mast->part.at[mast->part.n - 1], &t->all, 0, t->all.count.n, 0);
        rf_part_free(&t->all);
        free(t->receiver.at);
    }
    free(r.task.at);
    return !r.failed;
}
