#include "stage/io.h"

#include <stdatomic.h>

#include "trace/trace.h"
#include "stream/shards.h"

const char *rf_input_name(const rf_io *io) {
    return io->inputs > 1 || io->read                     ? "the input"
           : io->inputs && strcmp(io->input[0], "-") != 0 ? io->input[0]
                                                          : "standard input";
}

bool rf_expect_links(const rf_io *io, const rf_job *job, rf_error *err) {
    for (size_t i = 0; i < job->batch.n; i++)
        if (job->batch.at[i]->content != RF_LINKS)
            return rf_fail(
                err, "%s: holds %s, but this stage needs links; put it straight after scenegen or canon",
                rf_input_name(io), job->batch.at[i]->content == RF_CANDIDATES ? "candidates" : "paths");
    return true;
}

bool rf_read_run(const rf_io *io, rf_stage stage, rf_error *err) {
    rf_reader reader = {.path = io->input, .paths = io->inputs, .decoder.keep_raw = stage.command != NULL};
    stage.read = io->read ? io->read : rf_reader_next;
    stage.source = io->read ? io->source : &reader;
    bool ok = rf_stage_run(&stage, err);
    rf_reader_close(&reader);
    return ok;
}

bool rf_filter_run(const rf_io *io, rf_stage stage, rf_error *err) {
    rf_output out = {0};
    stage.out = &out;
    stage.command = io->command;
    return rf_output_close(&out, rf_output_open(&out, io->output, err) && rf_read_run(io, stage, err), err);
}

typedef struct {
    const rf_io *io;
    rf_content goal;
    rf_sink_input sees;
    bool is_sink;
    rf_searcher searcher;
    rf_stage inner;
    rf_shards shards;
    _Atomic bool warned;
} finisher;

static size_t grain(void *context, const rf_scene *scene) {
    return rf_search_grain(&((const finisher *)context)->io->search, scene);
}

static bool finish_job(void *context, rf_job *job, rf_error *err) {
    finisher *f = context;
    for (size_t i = 0; i < job->batch.n; i++) {
        rf_batch *batch = job->batch.at[i];
        if (batch->content > RF_LINKS && f->io->search.chosen && !atomic_exchange(&f->warned, true))
            rf_warn("%s: has been searched already, so the options of the search do nothing here; give them "
                    "to the stage before",
                    rf_input_name(f->io));
        if (batch->content == RF_VALIDATED && f->goal == RF_VALIDATED && !f->is_sink)
            batch->content = RF_TRACED; /* validate takes nothing on trust */
    }
    /* A scene arrives while the search upstream is still at work, so this is time gained. */
    for (size_t i = 0; f->goal == RF_VALIDATED && !job->batch.n && i < job->item.n; i++)
        if (job->item.at[i].scene) rf_scene_mesh(job->item.at[i].scene);
    if (f->sees != RF_BARE_LINKS_TOO &&
        !rf_search_batches(&f->searcher, job->batch.at, job->batch.n, job->expected, err))
        return false;
    for (size_t i = 0; i < job->batch.n; i++) {
        if (!rf_batch_trace(job->batch.at[i], f->goal, &f->io->device, err)) return false;
        if (f->sees != RF_FAILED_PATHS_TOO) rf_batch_drop_invalid(job->batch.at[i], f->is_sink);
    }
    return !f->inner.work || f->inner.work(f->inner.context, job, err);
}

static bool collect_job(void *context, rf_job *job, rf_error *err) {
    finisher *f = context;
    for (size_t i = 0; i < job->item.n; i++)
        if (job->item.at[i].header) rf_shards_note(&f->shards, job->item.at[i].header);
    return !f->inner.collect || f->inner.collect(f->inner.context, job, err);
}

bool rf_trace_stage(const rf_io *io, rf_content goal, bool keep, rf_error *err) {
    finisher f = {io, goal, keep ? RF_FAILED_PATHS_TOO : RF_VALID_PATHS, false,
                  .searcher = rf_searcher_for(io)};
    bool ok = rf_filter_run(io, (rf_stage){.context = &f, .work = finish_job}, err);
    rf_searcher_close(io, &f.searcher);
    return ok;
}

bool rf_sink_run(const rf_io *io, rf_stage stage, rf_sink_input sees, rf_error *err) {
    finisher f = {io, RF_VALIDATED, sees, true, rf_searcher_for(io), .inner = stage};
    bool ok =
        rf_read_run(
            io,
            (rf_stage){
                .context = &f, .grain = grain, .work = finish_job, .collect = collect_job, .out = stage.out},
            err) &&
        (io->any_shards || rf_shards_check(&f.shards, io->partial, err) ||
         rf_fail_in(err, "%s", rf_input_name(io)));
    rf_searcher_close(io, &f.searcher);
    free(f.shards.at);
    return ok;
}
