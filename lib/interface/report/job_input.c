#include "interface/report/job_input.h"

void rf_job_input_open(rf_job_input *in) {
    *in = (rf_job_input){.reader.job = &in->job};
}

static void take_header(rf_job_input *in, const rf_header *header) {
    in->grid_scene = 0;
    if (in->streams++) return;
    in->header = (rf_header){.shard = header->shard, .shards = header->shards, .set = header->set};
    for (size_t i = 0; i < header->command.n; i++)
        RF_PUSH(in->header.command, rf_strdup(header->command.at[i]));
}

static bool take_scene(rf_job_input *in, const rf_scene *scene, rf_error *err) {
    if (!scene->grid.nx) return true;
    const uint64_t hash = rf_identity_of(scene).geometry, first = in->grid_scene ? in->grid_scene : hash;
    in->grid_scene = first;
    return hash == first || rf_fail(err, "holds a grid in several scenes, as --motion makes, and each has a "
                                         "map of its own; give scenegen one time of the motion");
}

bool rf_job_input_take(rf_job_input *in, const rf_job *job, rf_error *err) {
    RF_EACH(const rf_item, item, job->item) {
        if (item->header) take_header(in, item->header);
        if ((item->scene && !take_scene(in, item->scene, err)) || !rf_reader_take(&in->reader, item, err))
            return false;
    }
    return true;
}

static void apply_settings(rf_job_input *in, const rf_io *io, const rf_job_options *options, bool unwanted) {
    rf_prediction_job *job = &in->job;
    const rf_prediction_settings settings =
        rf_settings_over(rf_has_predictions(in) ? &job->settings : NULL, options);
    if (rf_has_predictions(in) && !rf_prediction_settings_agree(&settings, &job->settings)) {
        if (!unwanted)
            rf_warn("%s: was predicted with another search, receiver or calibration than these, so every "
                    "mast is traced again; to trace once, give these options to pathmap",
                    rf_input_name(io));
        RF_EACH(rf_mast_prediction, mast, job->mast) rf_mast_prediction_clear(mast);
    }
    rf_prediction_settings_free(&job->settings);
    job->settings = settings;
}

/* Links that join predictions and name no frequency take theirs. */
static double frequency_for_links(const rf_job_input *in, const rf_io *io) {
    const rf_matrix_row *row = in->links.row.at;
    const rf_site *site = rf_scene_site(row->scene, row->number);
    if (io->search.rules.frequency > 0 || (site && site->frequency > 0)) return io->search.rules.frequency;
    return rf_common_frequency(&in->job.sectors.table);
}

bool rf_job_input_settle(rf_job_input *in, const rf_io *io, const rf_job_options *options, bool unwanted,
                         rf_error *err) {
    rf_prediction_job *job = &in->job;
    if ((rf_has_predictions(in) && !rf_reader_finish(&in->reader, io->partial || io->any_shards, err)) ||
        (in->links.row.n && !rf_matrix_join_job(&in->links, job, frequency_for_links(in, io), err)))
        return rf_fail_in(err, "%s", rf_input_name(io));
    if (!job->scene)
        return rf_fail(err, "%s: holds no links and no predictions; check the options of scenegen",
                       rf_input_name(io));
    apply_settings(in, io, options, unwanted);
    RF_EACH(rf_site, site, job->sectors.table.site)
        if (options->search->frequency > 0) site->frequency = options->search->frequency;
    if (!options->sites || !options->sites->sites) return true;
    rf_sectors table = {0};
    const bool ok = rf_read_option_sites(job, options, &table, err);
    rf_sectors_free(&job->sectors);
    job->sectors = table;
    return ok;
}

typedef struct {
    rf_job_input *input;
    const rf_io *io;
} reading;

static bool gather_job(void *context, rf_job *job, rf_error *err) {
    const reading *r = context;
    if (!rf_expect_links(r->io, job, err)) return false;
    bool ok = rf_job_input_take(r->input, job, err);
    for (size_t i = 0; ok && i < job->batch.n; i++)
        ok = rf_matrix_add(&r->input->links, job->batch.at[i], &job->batch.at[i]->scene->grid, err);
    return ok || rf_fail_in(err, "%s", rf_input_name(r->io));
}

bool rf_read_job(rf_job_input *in, const rf_io *io, const rf_job_options *options, rf_error *err) {
    rf_io taking = *io;
    taking.takes_predictions = true;
    if (!rf_sink_run(&taking, (rf_stage){.context = &(reading){in, io}, .collect = gather_job},
                     RF_BARE_LINKS_TOO, err))
        return false;
    if (in->links.row.n && !(options->sites && options->sites->sites) && !rf_matrix_is_whole(&in->links) &&
        !in->links.receivers.grid.nx)
        rf_warn("%s: does not link every transmitter to every receiver, but a prediction does",
                rf_input_name(io));
    return rf_job_input_settle(in, io, options, false, err);
}

void rf_job_input_close(rf_job_input *in) {
    for (size_t i = 0; i < in->header.command.n; i++) free(in->header.command.at[i]);
    free((void *)in->header.command.at);
    rf_matrix_free(&in->links);
    rf_prediction_reader_free(&in->reader);
    rf_job_free(&in->job);
}

bool rf_judge_job(const rf_prediction_job *job, const rf_io *io, rf_error *err) {
    rf_searcher judge = rf_searcher_for(io);
    const size_t receivers = job->receivers.at.n, sectors = job->sectors.table.site.n,
                 present = rf_count_receivers(&job->receivers);
    bool ok = true;
    for (size_t i = 0; ok && i < sectors; i++) {
        const rf_site *site = &job->sectors.table.site.at[i];
        judge.settings.rules.frequency = site->frequency;
        rf_batch *first = rf_batch_new(job->scene);
        const size_t stride = (receivers + RF_BATCH_LINKS - 1) / RF_BATCH_LINKS;
        for (size_t k = 0; k < receivers && !(i && first->link.n); k += stride)
            if (rf_has_receiver(&job->receivers, k))
                rf_batch_add_link(first, k, job->sectors.number.at[i], site->at, job->receivers.at.at[k]);
        ok = rf_searcher_judge(&judge, first, sectors * present, err);
        rf_batch_free(first);
    }
    rf_searcher_close(io, &judge);
    return ok;
}
