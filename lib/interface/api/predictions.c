/* Predictions, for the C interface. */
#include "interface/api/maps.h"
#include "interface/report/map_input.h"
#include "interface/report/pathmap.h"
#include "networks/map/network.h"
#include "networks/map/predictor.h"

struct rf_prediction {
    rf_prediction_job job;
    rf_signal_memory signals;
    rf_gate gate;
};

void rf_prediction_free(rf_prediction *p) {
    if (!p) return;
    rf_signal_memory_free(&p->signals);
    rf_job_free(&p->job);
    free(p);
}

/* Traces the masts that have no prediction yet, and ends the call. */
static rf_prediction *finish(rf_call *call, rf_prediction *p, rf_tree_cache *tree_cache, bool ok) {
    const rf_predictor predictor = {&p->job, rf_all_receivers(&p->job), tree_cache, .keeps = true};
    ok = ok && rf_predict_masts(&predictor, &p->job.sectors, call->err);
    if (!ok) rf_prediction_free(p);
    rf_call_end(call);
    return ok ? p : NULL;
}

rf_prediction *rf_tracer_predict(rf_tracer *tracer, const double *tx, size_t transmitters,
                                 rf_options *options, rf_error *err) {
    rf_call call;
    rf_call_links links = {0};
    rf_prediction *p = rf_zalloc(1, sizeof *p);
    const bool ok = rf_call_begin(&call, RF_CALL_PREDICT, options, err) &&
                    rf_grid_links_open(&links, &call, tracer, tx, transmitters) &&
                    rf_job_of_call(&call, &links, &p->job);
    rf_call_links_close(&links);
    return finish(&call, p, tracer->tree_cache, ok);
}

static bool read_streams(const rf_call *call, const char *const *streams, size_t count,
                         rf_prediction_job *job) {
    rf_options *o = call->options;
    const rf_option *refused =
        rf_first_given(o->table, "tx-geo sites decimal tx-above rx-above grid height area");
    if (refused) return rf_fail(call->err, "--%s is no option of stored predictions", refused->name);
    if (!count) return rf_fail(call->err, "name a stream");
    rf_io io = rf_call_io(call);
    io.input = streams;
    io.inputs = count;
    io.any_shards = false;
    rf_job_input in;
    rf_job_input_open(&in);
    const bool ok =
        rf_radio_of(&o->radio, o->search.frequency, call->err) &&
        rf_read_job(&in, &io, &(rf_job_options){.table = o->table, .search = &o->search, .radio = &o->radio},
                    call->err) &&
        rf_expect_frequencies(&in.job.sectors, call->err) &&
        (in.job.receivers.grid.nx ||
         rf_fail(call->err, "%s: its receivers are no grid; map it with covmap", rf_input_name(&io)));
    *job = in.job;
    in.job = (rf_prediction_job){0};
    rf_job_input_close(&in);
    return ok;
}

rf_prediction *rf_prediction_read(const char *const *streams, size_t count, rf_options *options,
                                  rf_error *err) {
    rf_call call;
    rf_prediction *p = rf_zalloc(1, sizeof *p);
    const bool ok =
        rf_call_begin(&call, RF_CALL_PREDICT, options, err) && read_streams(&call, streams, count, &p->job);
    return finish(&call, p, NULL, ok);
}

int rf_prediction_save(rf_prediction *p, const char *path, rf_error *err) {
    rf_error unread;
    char *command = "librayflow";
    const rf_header header = {.command = {&command, 1, 1}};
    rf_gate_enter(&p->gate);
    const bool ok = rf_save_job(&p->job, &header, rf_all_receivers(&p->job), true, path, err ? err : &unread);
    rf_gate_leave(&p->gate);
    return ok;
}

static bool map_again(const rf_call *call, rf_prediction *p, rf_result *result) {
    rf_options *o = call->options;
    const rf_request *asked = &o->scene.request;
    const rf_site_options sites = {asked->sites_file, asked->tx_above == RF_ABOVE_ROOF, o->scene.decimal};
    rf_sectors table = {0};
    const rf_radio *radio = rf_radio_of(&o->radio, 0, call->err);
    bool ok = radio && rf_check_map_outputs(call, p->job.scene, &p->job.receivers.grid) &&
              (!sites.sites ||
               rf_read_option_sites(&p->job, &(rf_job_options){o->table, &o->search, &o->radio, &sites},
                                    &table, call->err));
    const rf_network_request request = {.job = &p->job,
                                        .sectors = sites.sites ? &table : &p->job.sectors,
                                        .range = rf_all_receivers(&p->job),
                                        .distrust = rf_first_given(o->table, "trust")
                                                        ? 1 - o->search.trust
                                                        : p->job.settings.rules.physics.distrust,
                                        .gives_sector_powers = o->per_transmitter,
                                        .memory = &p->signals};
    result->map.options = rf_coverage_of(&o->map, radio);
    result->knows_indoors = true;
    ok = ok && rf_map_network(&request, &result->map, call->err);
    if (ok) rf_warn_of_spare_options(&result->map, radio);
    rf_sectors_free(&table);
    return ok;
}

rf_result *rf_prediction_map(rf_prediction *p, rf_options *options, rf_error *err) {
    rf_call call;
    rf_result *result = rf_new_result();
    bool ok = rf_call_begin(&call, RF_CALL_REMAP, options, err);
    rf_gate_enter(&p->gate);
    ok = ok && map_again(&call, p, result);
    rf_gate_leave(&p->gate);
    return rf_call_end_with(&call, result, ok && rf_finish_map(&call, result));
}

rf_result *rf_prediction_sites(rf_prediction *p) {
    enum { X, Y, Z, AZIMUTH, TILT, ELECTRICAL_TILT, POWER, FREQUENCY, NUMBERS };
    static const char *const headings[NUMBERS] = {
        "x", "y", "z", "azimuth", "tilt", "electrical_tilt", "power_dbm", "frequency_mhz"};
    const rf_site_table *table = &p->job.sectors.table;
    rf_result *result = rf_new_result();
    rf_texts names = {0}, antennas = {0};
    RF_EACH(const rf_site, site, table->site) {
        RF_PUSH(names, site->name);
        RF_PUSH(antennas, site->antenna && *site->antenna ? site->antenna : rf_pattern_names[site->pattern]);
    }
    rf_put_texts(result, "name", &names);
    double *column[NUMBERS];
    for (int k = 0; k < NUMBERS; k++)
        column[k] =
            rf_columns_make(&result->columns, headings[k], (rf_npy){"<f8", 1, .shape = {table->site.n}});
    for (size_t i = 0; i < table->site.n; i++) {
        const rf_site *site = &table->site.at[i];
        const double azimuth = rf_true_north(p->job.scene, site->at) - site->turn.x;
        const double row[NUMBERS] = {site->at.x,   site->at.y,
                                     site->at.z,   azimuth,
                                     site->turn.y, site->electrical_tilt + rf_tilt_of_pattern(table, site),
                                     site->power,  site->frequency / 1e6};
        for (int k = 0; k < NUMBERS; k++) column[k][i] = row[k];
    }
    rf_put_texts(result, "antenna", &antennas);
    free((void *)names.at);
    free((void *)antennas.at);
    return result;
}

rf_tracer *rf_prediction_tracer(rf_prediction *p) {
    rf_scene *scene = rf_scene_copy(p->job.scene);
    scene->grid = (rf_grid){0};
    return rf_adopt_scene(scene, NULL);
}
