#include "interface/stage/search.h"

static void reverse_if(bool wanted, const rf_job *job) {
    for (size_t i = 0; wanted && i < job->batch.n; i++) rf_batch_reverse(job->batch.at[i]);
}

typedef struct {
    const rf_io *io;
    rf_searcher searcher;
    const rf_brute *brute;
} enumeration;

static bool exact_job(void *context, rf_job *job, rf_error *err) {
    enumeration *e = context;
    return rf_expect_links(e->io, job, err) &&
           rf_search_batches(&e->searcher, job->batch.at, job->batch.n, err);
}

static size_t exact_grain(void *context, const rf_scene *scene) {
    return rf_search_grain(&((const enumeration *)context)->io->search, scene);
}

bool rf_exact_stage(const rf_io *io, rf_error *err) {
    enumeration e = {io, .searcher = rf_searcher_for(io)};
    rf_io judged = *io;
    judged.judge = &e.searcher;
    bool ok = rf_filter_run(&judged, (rf_stage){.context = &e, .grain = exact_grain, .work = exact_job}, err);
    rf_searcher_close(io, &e.searcher);
    return ok;
}

static bool brute_job(void *context, rf_job *job, rf_error *err) {
    const enumeration *e = context;
    bool ok = rf_expect_links(e->io, job, err);
    for (size_t i = 0; ok && i < job->batch.n; i++) ok = rf_brute_search(e->brute, job->batch.at[i], err);
    return ok;
}

static size_t brute_grain(void *context, const rf_scene *scene) {
    const rf_brute *brute = ((const enumeration *)context)->brute;
    return (size_t)fmin(RF_BATCH_LINKS, (brute->keep ? 2e5 : 2e7) / (rf_brute_count(brute, scene) + 1));
}

bool rf_brute_stage(const rf_io *io, bool keep, rf_error *err) {
    rf_brute brute = {io->search.rules, keep, io->search.force, &io->device};
    return rf_filter_run(
        io,
        (rf_stage){.context = &(enumeration){io, .brute = &brute}, .grain = brute_grain, .work = brute_job},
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
            total->unexplored += batch->unexplored.at[link];
        }
        for (size_t link = 0; link < batch->missing.n; link++) {
            total->weighed++;
            total->missing += batch->missing.at[link];
            total->most_missing = fmax(total->most_missing, batch->missing.at[link]);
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
