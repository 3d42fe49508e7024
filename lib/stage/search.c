#include "stage/search.h"

#include "search/exact.h"

static void reverse_if(bool wanted, const rf_job *job) {
    for (size_t i = 0; wanted && i < job->batch.n; i++) rf_batch_reverse(job->batch.at[i]);
}

typedef struct {
    const rf_io *io;
    rf_brute settings; /* the exact search uses only its orders */
    rf_forest *forest;
    bool reverse;
} enumeration;

static bool enumerate_job(void *context, rf_job *job, rf_error *err) {
    const enumeration *e = context;
    if (!rf_expect_links(e->io, job, err)) return false;
    reverse_if(e->reverse, job);
    for (size_t i = 0; i < job->batch.n; i++)
        if (e->forest)
            rf_exact_search(e->forest, job->batch.at[i], e->settings.min_order, e->settings.max_order);
        else if (!rf_brute_search(&e->settings, job->batch.at[i], err)) return false;
    reverse_if(e->reverse, job);
    return true;
}

/* A link's paths, and so a job's memory, grow with the square of the order. */
static size_t exact_grain(void *context, const rf_scene *scene) {
    const enumeration *e = context;
    (void)scene;
    return e->settings.max_order > 6 ? RF_BATCH_LINKS / 4 : RF_BATCH_LINKS;
}

bool rf_exact_stage(const rf_io *io, int min_order, int max_order, size_t megabytes, bool reverse,
                    rf_error *err) {
    enumeration e = {
        io, {.min_order = min_order, .max_order = max_order}, rf_forest_new(megabytes, 0), reverse};
    bool ok = rf_filter_run(io, (rf_stage){.context = &e, .grain = exact_grain, .work = enumerate_job}, err);
    rf_forest_free(e.forest);
    return ok;
}

static size_t brute_grain(void *context, const rf_scene *scene) {
    const enumeration *e = context;
    return (size_t)fmin(RF_BATCH_LINKS,
                        (e->settings.keep ? 2e5 : 2e7) / (rf_brute_count(&e->settings, scene) + 1));
}

bool rf_brute_stage(const rf_io *io, const rf_brute *brute, rf_error *err) {
    return rf_filter_run(io,
                         (rf_stage){.context = &(enumeration){io, *brute, NULL, false},
                                    .grain = brute_grain,
                                    .work = enumerate_job},
                         err);
}

typedef struct {
    const rf_io *io;
    rf_sampler *sampler;
    bool reverse;
    rf_completeness *completeness;
} sampling;

static size_t sample_grain(void *context, const rf_scene *scene) {
    return rf_sampler_grain(((const sampling *)context)->sampler, scene);
}

static bool sample_job(void *context, rf_job *job, rf_error *err) {
    const sampling *s = context;
    if (!rf_expect_links(s->io, job, err)) return false;
    reverse_if(s->reverse, job);
    bool ok = rf_sampler_run(s->sampler, job->batch.at, job->batch.n, err);
    reverse_if(s->reverse, job);
    return ok;
}

static bool add_estimates(void *context, rf_job *job, rf_error *err) {
    rf_completeness *total = ((const sampling *)context)->completeness;
    (void)err;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        for (size_t link = 0; link < batch->unexplored.n; link++) {
            total->links++;
            total->found += batch->count.at[link];
            total->expansions += batch->expansions.at[link];
            total->unexplored += batch->unexplored.at[link];
        }
    }
    return true;
}

bool rf_sample_stage(const rf_io *io, rf_sampler *sampler, bool reverse, rf_completeness *completeness,
                     rf_error *err) {
    *completeness = (rf_completeness){0};
    return rf_filter_run(io,
                         (rf_stage){.context = &(sampling){io, sampler, reverse, completeness},
                                    .grain = sample_grain,
                                    .work = sample_job,
                                    .collect = add_estimates},
                         err);
}
