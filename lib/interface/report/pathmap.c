#include "interface/report/pathmap.h"

#include "core/random.h"
#include "networks/estimate/estimate.h"
#include "networks/map/predictor.h"
#include "networks/predict/writer.h"

bool rf_strip_of(const rf_receiver_list *receivers, rf_shard_choice shard, rf_receiver_range *strip,
                 rf_error *err) {
    const size_t count = receivers->at.n, shards = RF_MAX(shard.count, 1);
    if (receivers->grid.layers && shards > 1)
        return rf_fail(
            err, "--shard cuts a grid of one layer into strips; share out the masts or the --area instead");
    *strip = receivers->grid.nx && !receivers->grid.layers
                 ? rf_strip_of_grid(&receivers->grid, shard.index, shards)
                 : (rf_receiver_range){count * shard.index / shards, count * (shard.index + 1) / shards};
    return strip->first < strip->end ||
           rf_fail(err, "--shard: this grid has too few rows for %zu strips; take fewer", shards);
}

typedef struct {
    const rf_prediction_job *job;
    rf_output out;
} saving;

static bool save_mast(void *context, size_t mast, rf_error *err) {
    saving *s = context;
    return rf_write_mast(&s->out, &s->job->mast.at[mast], err);
}

bool rf_save_job(rf_prediction_job *job, const rf_header *header, rf_receiver_range strip, bool keeps,
                 const char *path, rf_error *err) {
    saving s = {.job = job};
    rf_job_place_receivers(job);
    const rf_predictor predictor = {job, strip, .keeps = keeps, .take = save_mast, .context = &s};
    const bool ok = rf_output_open(&s.out, path, err) && rf_write_job(&s.out, header, job, strip, err) &&
                    rf_predict_masts(&predictor, &job->sectors, err) && rf_write_end(&s.out, err);
    return rf_output_close(&s.out, ok, err);
}

/* Strips of a shard of masts are shards of one data set too. */
static bool number_shard(rf_job_input *in, const rf_job_options *options, rf_shard_choice strip,
                         rf_error *err) {
    rf_header *header = &in->header;
    if (in->streams > 1 || options->sites->sites) header->shard = header->shards = 0;
    if (!strip.count) return true;
    const uint64_t shards = (uint64_t)RF_MAX(header->shards, 1) * strip.count;
    if (shards > RF_MAX_SHARDS)
        return rf_fail(err, "--shard: that is past the limit of %u shards in all", RF_MAX_SHARDS);
    uint64_t set = header->shards ? header->set : rf_identity_of(in->job.scene).geometry;
    for (size_t i = 0; !header->shards && i < in->job.sectors.table.site.n; i++)
        set = rf_hash(set, &in->job.sectors.table.site.at[i].at, sizeof(rf_v3));
    header->set = rf_mix(set + strip.count) >> 11; /* exact as a JSON number */
    header->shard = header->shard * strip.count + strip.index;
    header->shards = (uint32_t)shards;
    return true;
}

/* A stream has each mast's predictions for just its own range. */
static bool check_coverage(const rf_prediction_job *job, rf_shard_choice shard, rf_error *err) {
    RF_EACH(const rf_mast_prediction, mast, job->mast) {
        size_t covered = 0;
        RF_EACH(const rf_prediction_part, part, mast->part) covered += part->count.n;
        if (covered && shard.count)
            return rf_fail(err, "--shard needs links, straight from scenegen, and the input has predictions");
        if (covered && covered < job->receivers.at.n)
            return rf_fail(err, "a mast's predictions lack some receivers; give all of its shards");
    }
    return true;
}

bool rf_pathmap(const rf_io *io, const rf_job_options *options, rf_shard_choice shard, rf_error *err) {
    rf_job_input in;
    rf_job_input_open(&in);
    rf_receiver_range strip;
    bool ok = rf_check_writable(io->output, err) &&
              (!options->sites->sites || rf_check_readable(options->sites->sites, err)) &&
              rf_read_job(&in, io, options, err) && rf_expect_frequencies(&in.job.sectors, err) &&
              check_coverage(&in.job, shard, err) && rf_strip_of(&in.job.receivers, shard, &strip, err) &&
              number_shard(&in, options, shard, err);
    if (ok) RF_PUSH(in.header.command, rf_strdup(io->command));
    ok = ok && rf_save_job(&in.job, &in.header, strip, false, io->output, err);
    rf_job_input_close(&in);
    return ok;
}
