#include "interface/stage/io.h"

#include <stdatomic.h>

#include "files/stream/shards.h"
#include "paths/trace/trace.h"
#include "physics/radio/calibration.h"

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

typedef struct {
    const rf_io *io;
    rf_reader reader;
    uint64_t announced; /* links */
    bool warned;
} input;

/* What was pruned for one frequency, or for plain antennas, may lack paths that matter otherwise. */
static void warn_of_pruning(input *in, const rf_batch *batch) {
    const rf_radio *radio = in->io->search.radio;
    const rf_rules rules = rf_batch_rules(batch, &batch->rules);
    if (in->warned || !radio || !(rf_rules_weigh(&rules) || batch->missing.n)) return;
    double searched = rf_rules_frequency(&rules);
    if ((in->warned = radio->frequency > 0 && fabs(radio->frequency / searched - 1) > RF_SAME_FREQUENCY))
        rf_warn("%s: its paths were chosen and pruned at %g GHz, and others may matter at %g GHz; give the "
                "search --freq %gGHz",
                rf_input_name(in->io), searched / 1e9, radio->frequency / 1e9, radio->frequency / 1e9);
    else if ((in->warned = batch->missing.n && !rf_radio_is_plain(radio)))
        rf_warn("%s: was sampled without these antennas, so paths that matter to their beams may be missing; "
                "leave out flowsample, and give this stage --search learned",
                rf_input_name(in->io));
    else if ((in->warned = isfinite(rules.within) && !rf_radio_is_plain(radio)))
        rf_warn("%s: was pruned by --within %g for other antennas than these, so paths that matter to them "
                "may be missing; search in this stage, or give the search --within none",
                rf_input_name(in->io), rules.within);
}

static bool read_item(void *context, rf_item *item, rf_error *err) {
    input *in = context;
    const rf_io *io = in->io;
    if (!(io->read ? io->read(io->source, item, err) : rf_reader_next(&in->reader, item, err))) return false;
    if (item->header) in->announced += item->header->links;
    if (!item->batch || !io->judge) return true;
    if (item->batch->content != RF_LINKS) warn_of_pruning(in, item->batch);
    else if (!rf_searcher_judge(io->judge, item->batch, in->announced, err)) {
        rf_item_free(item);
        return false;
    }
    return true;
}

bool rf_read_run(const rf_io *io, rf_stage stage, rf_error *err) {
    input in = {
        io, .reader = {.path = io->input, .paths = io->inputs, .decoder.keep_raw = stage.command != NULL}};
    stage.read = read_item;
    stage.source = &in;
    bool ok = rf_stage_run(&stage, err);
    rf_reader_close(&in.reader);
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
    if (job->has_predictions && f->is_sink && !f->io->takes_predictions)
        return rf_fail(err,
                       "%s: holds predictions, which have no paths; give them to covmap, and give this stage "
                       "the links from scenegen",
                       rf_input_name(f->io));
    for (size_t i = 0; i < job->batch.n; i++) {
        rf_batch *batch = job->batch.at[i];
        if (batch->content > RF_LINKS && f->io->search.chosen && !atomic_exchange(&f->warned, true))
            rf_warn("%s: has been searched already, so the options of the search do nothing here; give them "
                    "to the stage before",
                    rf_input_name(f->io));
        if (batch->content > RF_LINKS) rf_physics_apply(&batch->rules.physics, &f->io->search.physics);
        if (batch->content == RF_VALIDATED && f->goal == RF_VALIDATED && !f->is_sink)
            batch->content = RF_TRACED; /* validate takes nothing on trust */
    }
    /* A scene arrives while the search upstream is still at work, so this is time gained. */
    for (size_t i = 0;
         f->goal == RF_VALIDATED && !job->batch.n && !f->io->takes_predictions && i < job->item.n; i++)
        if (job->item.at[i].scene) rf_scene_mesh(job->item.at[i].scene);
    if (f->sees != RF_BARE_LINKS_TOO && !rf_search_batches(&f->searcher, job->batch.at, job->batch.n, err))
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
    rf_io judged = *io;
    judged.judge = &f.searcher;
    bool ok = rf_filter_run(&judged, (rf_stage){.context = &f, .work = finish_job}, err);
    rf_searcher_close(io, &f.searcher);
    return ok;
}

bool rf_sink_run(const rf_io *io, rf_stage stage, rf_sink_input sees, rf_error *err) {
    finisher f = {io, RF_VALIDATED, sees, true, rf_searcher_for(io), .inner = stage};
    rf_io judged = *io;
    judged.judge = &f.searcher;
    bool ok =
        rf_read_run(
            &judged,
            (rf_stage){
                .context = &f, .grain = grain, .work = finish_job, .collect = collect_job, .out = stage.out},
            err) &&
        (io->any_shards || rf_shards_check(&f.shards, io->partial, err) ||
         rf_fail_in(err, "%s", rf_input_name(io)));
    rf_searcher_close(io, &f.searcher);
    free(f.shards.at);
    return ok;
}
