#include "interface/report/pathfit.h"

#include "files/import/calibration_file.h"
#include "interface/output/audit_output.h"
#include "interface/output/fit_output.h"
#include "interface/plot/fit.h"
#include "paths/trace/replay.h"

#define LEAST_SHARE 1e-4 /* that a calibration's file can state */
#define SAME_PLACE 1.0   /* metres between a row and its link */
#define LEAST_ROWS (2 * RF_FOLDS)

typedef struct {
    const rf_pathfit_request *request;
    rf_fit_result result;
    rf_scene *scene;
    uint64_t *transmitter; /* for each row, that of its link, plus 1; or 0 if none has come */
    uint64_t links;
    bool site_powers; /* whether the measured powers are taken relative to those of the sites */
} collector;

typedef struct {
    const collector *collector;
    const rf_batch *batch;
    double frequency;
    rf_drive_test *drive_test;
} reader;

static double frequency_of(const collector *c, const rf_batch *batch) {
    return rf_radio_frequency(c->request->radio, rf_batch_rules(batch, &batch->rules).frequency);
}

/* NaN if the link's site states none, or if losses were measured. */
static double site_power(const collector *c, const rf_batch *batch, size_t link) {
    const rf_site *site = rf_scene_site(batch->scene, batch->transmitter.at[link]);
    if (!site || c->result.table.is_loss) return NAN;
    const rf_antenna antenna = rf_transmit_antenna(c->request->radio, batch->transmitter.at[link], site,
                                                   &batch->scene->sites, site->at);
    return rf_power_at_port(site, &antenna);
}

static void take(void *context, const rf_found *found) {
    const reader *r = context;
    const rf_batch *b = r->batch;
    const rf_measurements *table = &r->collector->result.table;
    uint64_t link = b->link.at[found->link];
    if (link >= table->row.n || isnan(table->row.at[link].power)) return;
    rf_ends ends = rf_ends_of(r->collector->request->radio, b->scene, r->frequency,
                              (rf_link[]){rf_batch_link(b, found->link)});
    double sent = site_power(r->collector, b, found->link);
    rf_drive_test_add(r->drive_test,
                      (rf_sample){link, b->transmitter.at[found->link],
                                  .measured = table->row.at[link].power - (isnan(sent) ? 0 : sent),
                                  .group = table->row.at[link].group},
                      &ends, b->scene, found);
}

static void release_drive_test(void *drive_test) {
    rf_drive_test_free(drive_test);
    free(drive_test);
}

static bool drive_test_job(void *context, rf_job *job, rf_error *err) {
    const collector *c = context;
    job->result = rf_zalloc(1, sizeof(rf_drive_test));
    job->release = release_drive_test;
    ((rf_drive_test *)job->result)->keeps_rays = c->request->audit;
    bool ok = true;
    for (size_t i = 0; ok && i < job->batch.n; i++) {
        reader r = {c, job->batch.at[i], frequency_of(c, job->batch.at[i]), job->result};
        rf_environment environment = {0};
        ok = (r.frequency > 0 ||
              rf_fail(err, "the paths have no frequency; give that of the measurements with --freq")) &&
             rf_environment_open(&environment, r.batch->scene, &r.batch->rules, r.frequency,
                                 &c->request->radio->warned, err);
        if (ok) rf_batch_replay(r.batch, &environment, (rf_sink){take, &r, .takes_way_in = true});
        rf_environment_close(&environment);
    }
    return ok;
}

static bool is_in_building(rf_scene *scene, rf_v2 at, rf_v3 receiver) {
    const double z = rf_scene_datum(scene, at.x, at.y) + rf_height_over_ground(scene, receiver);
    return rf_scene_is_indoors(scene, rf_vec(at.x, at.y, z), NULL) ||
           rf_scene_is_indoors(scene, rf_vec(at.x, at.y, receiver.z), NULL);
}

/* Rows are matched to links by their numbers, so a row that states a place must state its link's. */
static bool match_row(collector *c, const rf_batch *b, size_t index, rf_error *err) {
    const rf_measurements *table = &c->result.table;
    unsigned long long link = b->link.at[index];
    if (link >= table->row.n) return true;
    if (c->transmitter[link])
        return rf_fail(err, "link %llu comes twice; give one stream of the table's links, or its shards",
                       link);
    c->transmitter[link] = b->transmitter.at[index] + 1;
    c->site_powers |= !isnan(site_power(c, b, index));
    rf_v2 at = table->row.at[link].at;
    if (isnan(at.x) || (table->in_degrees && !b->scene->placed)) return true;
    if (table->in_degrees) at = rf_scene_point_at(b->scene, (rf_place){at.x, at.y});
    double gap = rf_plan_distance(rf_vec(at.x, at.y, 0), b->rx.at[index]);
    const bool was_moved_outdoors =
        gap > SAME_PLACE && gap <= RF_DEEPEST_INDOORS && is_in_building(b->scene, at, b->rx.at[index]);
    return gap <= SAME_PLACE || was_moved_outdoors ||
           rf_fail(err,
                   "%s: row %llu is %.0f m from the receiver of link %llu; give "
                   "scenegen --links the same table, with its rows in the same order",
                   c->request->table, link + 1, gap, link);
}

/* Rows that name different cells were not sent by one transmitter. */
static void warn_of_mixed_cells(const collector *c) {
    const rf_measurements *table = &c->result.table;
    rf_table cells = {.key_size = 2 * sizeof(uint64_t)}, transmitters = {.key_size = sizeof(uint64_t)};
    for (size_t i = 0; table->cells > 1 && i < table->row.n; i++) {
        if (!c->transmitter[i] || isnan(table->row.at[i].power) || table->row.at[i].cell == RF_ABSENT)
            continue;
        rf_table_add(&cells, (const uint64_t[]){c->transmitter[i], table->row.at[i].cell});
        rf_table_add(&transmitters, &c->transmitter[i]);
    }
    if (cells.count > transmitters.count)
        rf_warn("%s: names %zu cells, but its links have %zu transmitter%s, so several cells are fitted as "
                "one; give scenegen --sites with each cell's name or identity, or keep one cell's rows",
                c->request->table, table->cells, transmitters.count, transmitters.count == 1 ? "" : "s");
    rf_table_free(&cells);
    rf_table_free(&transmitters);
}

static bool collect_job(void *context, rf_job *job, rf_error *err) {
    collector *c = context;
    rf_environment *environment = &c->result.environment;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *b = job->batch.at[i];
        if (!c->scene && !rf_environment_open(environment, c->scene = rf_scene_retain(b->scene), &b->rules,
                                              frequency_of(c, b), &c->request->radio->warned, err))
            return false;
        if (frequency_of(c, b) != environment->frequency ||
            (b->scene != c->scene && rf_identity_of(b->scene).geometry != rf_identity_of(c->scene).geometry))
            return rf_fail(err,
                           "a calibration is for one scene and one frequency, but the input has several");
        for (size_t k = 0; k < b->link.n; k++, c->links++)
            if (!match_row(c, b, k, err)) return false;
    }
    rf_drive_test_append(&c->result.drive_test, job->result);
    return true;
}

static int by_link(const void *a, const void *b) {
    return RF_COMPARE(((const rf_sample *)a)->link, ((const rf_sample *)b)->link);
}

static bool read_drive_test(const rf_io *io, collector *c, rf_error *err) {
    rf_fit_result *r = &c->result;
    rf_source_file source = {.path = c->request->table};
    bool ok = rf_read_file(source.path, &source.bytes, err) &&
              rf_parse_measurements(&r->table, &source, c->request->decimal, err);
    free(source.bytes.at);
    c->transmitter = rf_zalloc(r->table.row.n, sizeof *c->transmitter);
    rf_io heard = *io;
    heard.search.radio = c->request->radio;
    if (!ok || !rf_sink_run(&heard, (rf_stage){.context = c, .work = drive_test_job, .collect = collect_job},
                            RF_VALID_PATHS, err))
        return false;
    /* scenegen makes no link of a row that has no place, or whose cell is not among the sites. */
    size_t matched = 0, excused = 0;
    for (size_t i = 0; i < r->table.row.n; i++) {
        matched += c->transmitter[i] != 0;
        excused +=
            !c->transmitter[i] && (isnan(r->table.row.at[i].power) || (c->scene && c->scene->sites.site.n));
    }
    if (matched != c->links || matched + excused != r->table.row.n)
        return rf_fail(err, "%s: has %zu rows, but %s has %llu links; give scenegen --links the same table",
                       source.path, r->table.row.n, rf_input_name(io), (unsigned long long)c->links);
    if (r->drive_test.sample.n < (size_t)LEAST_ROWS)
        return rf_fail(err, "%s: has %zu rows with a value, and a fit needs %d", source.path,
                       r->drive_test.sample.n, LEAST_ROWS);
    rf_sort(r->drive_test.sample.at, r->drive_test.sample.n, sizeof(rf_sample), by_link);
    r->drive_test.outdoors = !rf_is_indoors(rf_scene_mesh(c->scene), r->drive_test.sample.at->tx, NULL) &&
                             r->environment.rules.rooftop;
    RF_EACH(const rf_sample, s, r->drive_test.sample)
        r->indoors += r->drive_test.outdoors && rf_scene_is_indoors(c->scene, s->rx, NULL);
    r->drive_test.wall_loss = rf_alloc(c->scene->material.n, sizeof(double));
    for (size_t m = 0; m < c->scene->material.n; m++) {
        double complex through[2];
        rf_slab_transmit(&r->environment.slab[m], 1, through);
        r->drive_test.wall_loss[m] = -rf_decibels(rf_power_of(through[0]));
    }
    warn_of_mixed_cells(c);
    r->drive_test.distrust = r->environment.rules.physics.distrust;
    r->drive_test.groups = r->table.group.n;
    r->drive_test.factors = rf_material_factor((uint32_t)c->scene->material.n, false);
    return true;
}

/* The mean offset is a correction of measured losses, or of the sites' powers; otherwise it is the transmit
 * power. */
static void make_calibration(rf_fit_result *r, const rf_scene *scene, bool over_sites) {
    const rf_fitted *fit = &r->trial.tuned;
    double offset = 0;
    for (size_t i = 0; i < r->drive_test.sample.n; i++)
        offset += fit->offset[r->drive_test.sample.at[i].group] / (double)r->drive_test.sample.n;
    rf_calibration *c = &r->calibration;
    const bool is_relative = r->table.is_loss || over_sites;
    *c = (rf_calibration){.frequency = r->environment.frequency,
                          .scene = rf_identity_of(scene).geometry,
                          .kinds = rf_kinds_allowed(&r->environment.rules),
                          .has_scene = true,
                          .over_sites = over_sites,
                          .knows_phone_height = true,
                          .has_trust = true,
                          .offset = is_relative ? offset : 0,
                          .power = is_relative ? NAN : offset,
                          .clutter = fit->slope,
                          .floor = fit->floor,
                          .distrust = fit->distrust < LEAST_SHARE ? 0 : fit->distrust,
                          .more_antenna = fabs(fit->more_antenna) < LEAST_SHARE ? 0 : fit->more_antenna,
                          .more_foliage = fit->more_foliage,
                          .more_entry = fit->more_entry};
    c->error = rf_held_out_error(r, RF_KRIGED).deviation;
    memcpy(c->kind, fit->factor, sizeof c->kind);
    for (uint32_t m = 0; m < scene->material.n; m++) {
        const double *factor = fit->factor + rf_material_factor(m, false);
        if (factor[0] != 0 || factor[1] != 0)
            RF_PUSH(c->material,
                    (rf_material_correction){rf_strdup(scene->material.at[m].name), factor[0], factor[1]});
    }
    RF_APPEND(c->layer, r->trial.layer.at, r->trial.layer.n);
    r->trial.layer.n = 0;
}

static void audit_antennas(collector *c) {
    rf_fit_result *r = &c->result;
    rf_table seen = {.key_size = sizeof(uint64_t)};
    RF_EACH(const rf_sample, s, r->drive_test.sample) {
        if (rf_table_add(&seen, &s->transmitter) < r->audit.sector.n) continue;
        const rf_antenna antenna =
            rf_transmit_antenna(c->request->radio, s->transmitter, rf_scene_site(c->scene, s->transmitter),
                                &c->scene->sites, s->tx);
        rf_audit_add(&r->audit, s->transmitter, s->tx, &antenna);
    }
    rf_table_free(&seen);
    r->audit.fits_widths = c->request->audits_widths;
    rf_audit_run(&r->audit, &r->drive_test);
}

static bool write_text(const rf_fit_result *r, void (*put)(const rf_fit_result *, rf_bytes *),
                       const char *path, rf_error *err) {
    rf_bytes text = {0};
    put(r, &text);
    bool ok = rf_write_file(path, text.at, text.n, err);
    free(text.at);
    return ok;
}

bool rf_pathfit(const rf_io *io, const rf_pathfit_request *request, rf_error *err) {
    collector c = {.request = request};
    rf_fit_result *r = &c.result;
    bool ok = true, reports = true;
    for (size_t i = 0; ok && i < request->outputs; i++) ok = rf_check_writable(request->output[i], err);
    for (size_t i = 0; ok && request->audit && i < request->outputs; i++)
        ok = !rf_is_same_output(request->output[i], request->audit) ||
             rf_fail(err, "-o and --audit both name %s; give each its own file", request->audit);
    reports = !request->audit || strcmp(request->audit, "-") != 0;
    if ((ok = ok && rf_check_writable(request->audit, err) && read_drive_test(io, &c, err))) {
        if (request->audit) audit_antennas(&c);
        rf_trial_run(&r->drive_test, &r->trial);
        make_calibration(r, c.scene, c.site_powers);
    }
    for (size_t i = 0; ok && i < request->outputs; i++) {
        const char *path = request->output[i];
        reports &= strcmp(path, "-") != 0;
        ok = rf_has_suffix(path, ".png")
                 ? rf_plot_fit(&r->drive_test, &r->trial, &r->audit, c.scene, r->table.is_loss, path, err)
             : rf_has_suffix(path, ".json")
                 ? rf_write_calibration(&r->calibration, r->table.group.at, r->trial.tuned.offset,
                                        r->table.group.n, path, err)
                 : write_text(r, rf_fit_rows, path, err);
    }
    ok = ok && (!request->audit || rf_write_audit(&r->audit, c.scene, request->audit, err));
    if (ok && request->report) rf_fit_summary(r, request->report);
    ok = ok && (!reports || request->report || write_text(r, rf_fit_summary, NULL, err));
    rf_calibration_free(&r->calibration);
    rf_trial_free(&r->trial);
    rf_audit_free(&r->audit);
    rf_drive_test_free(&r->drive_test);
    rf_measurements_free(&r->table);
    rf_environment_close(&r->environment);
    rf_scene_release(c.scene);
    free(c.transmitter);
    return ok;
}
