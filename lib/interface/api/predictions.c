/* Predictions, for the C interface. */
#include "interface/api/maps.h"
#include "interface/report/map_input.h"
#include "interface/report/netplan.h"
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
        rf_first_given(o->table, "tx-geo sites decimal tx-above rx-above " RF_GRID_NAMES);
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

/* With the call's table of sites, which `table` then owns, and its trust. */
static bool network_of(const rf_call *call, rf_prediction *p, rf_sectors *table,
                       rf_network_request *request) {
    rf_options *o = call->options;
    const rf_request *asked = &o->scene.request;
    const rf_site_options sites = {asked->sites_file, asked->tx_above == RF_ABOVE_ROOF, o->scene.decimal};
    *request = (rf_network_request){.job = &p->job,
                                    .sectors = sites.sites ? table : &p->job.sectors,
                                    .range = rf_all_receivers(&p->job),
                                    .distrust = rf_first_given(o->table, "trust")
                                                    ? 1 - o->search.trust
                                                    : p->job.settings.rules.physics.distrust,
                                    .memory = &p->signals};
    return rf_radio_of(&o->radio, 0, call->err) &&
           rf_check_map_outputs(call, p->job.scene, &p->job.receivers.grid) &&
           (!sites.sites ||
            rf_read_option_sites(&p->job, &(rf_job_options){o->table, &o->search, &o->radio, &sites}, table,
                                 call->err));
}

static bool map_again(const rf_call *call, rf_prediction *p, rf_result *result) {
    const rf_radio *radio = &call->options->radio.radio;
    rf_sectors table = {0};
    rf_network_request request;
    bool ok = network_of(call, p, &table, &request);
    result->map.options = rf_coverage_of(&call->options->map, radio);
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

static void put_plan(rf_result *result, const rf_planned *planned) {
    const rf_plan *plan = &planned->plan;
    const char *const names[] = {"figures", "unseen_figures", "distrusted_figures"};
    const rf_plan_gain *gain[] = {&plan->all, &plan->unseen, &plan->distrusted};
    for (size_t k = 0; k < RF_COUNT(names); k++) {
        const rf_plan_figures *a = &gain[k]->before, *b = &gain[k]->after;
        rf_columns_put(
            &result->columns, names[k], (rf_npy){"<f8", 2, .shape = {2, 3}},
            (const double[]){a->efficiency, a->edge, a->coverage, b->efficiency, b->edge, b->coverage});
    }
    rf_columns_put(&result->columns, "table", (rf_npy){"|u1", 1, .shape = {planned->table.n}},
                   planned->table.at);
    rf_columns_put(&result->columns, "report", (rf_npy){"|u1", 1, .shape = {planned->report.n}},
                   planned->report.at);
}

rf_result *rf_prediction_plan(rf_prediction *p, rf_options *options, rf_error *err) {
    rf_call call;
    rf_result *result = rf_new_result();
    rf_sectors table = {0};
    rf_network_request network;
    rf_planned planned = {0};
    bool ok = rf_call_begin(&call, RF_CALL_PLAN, options, err);
    rf_options *o = call.options;
    rf_gate_enter(&p->gate);
    ok = ok && rf_settle_plan(&o->plan, &o->map.style, o->table, "power-range", call.err) &&
         network_of(&call, p, &table, &network) &&
         rf_plan_and_write(&(rf_plan_request){&o->plan, &o->map, &o->radio.radio, &o->outputs}, network,
                           &planned, call.err);
    rf_gate_leave(&p->gate);
    if (ok) put_plan(result, &planned);
    rf_planned_free(&planned);
    rf_sectors_free(&table);
    return rf_call_end_with(&call, result, ok);
}

/* A column that has a `usual` value is left out unless some site differs from it. */
static void put_site_column(rf_result *result, const char *heading, const rf_numbers *values,
                            const double *usual) {
    bool is_needed = !usual;
    RF_EACH(const double, value, *values) is_needed |= usual && !isnan(*value) && *value != *usual;
    if (is_needed)
        rf_columns_put(&result->columns, heading, (rf_npy){"<f8", 1, .shape = {values->n}}, values->at);
}

rf_result *rf_prediction_sites(rf_prediction *p) {
    enum { ALWAYS = 8, NUMBERS = 15 };
    static const char *const headings[NUMBERS] = {"x",
                                                  "y",
                                                  "z",
                                                  "azimuth",
                                                  "tilt",
                                                  "electrical_tilt",
                                                  "power_dbm",
                                                  "frequency_mhz",
                                                  "gain_dbi",
                                                  "beamwidth",
                                                  "vertical_beamwidth",
                                                  "load",
                                                  "loss_db",
                                                  "active",
                                                  "fixed"};
    static const double usual[NUMBERS - ALWAYS] = {NAN, NAN, NAN, NAN, 0, 1, 0};
    const rf_site_table *table = &p->job.sectors.table;
    rf_result *result = rf_new_result();
    rf_texts names = {0}, antennas = {0}, polarisations = {0};
    rf_numbers column[NUMBERS] = {{0}};
    bool is_polarised = false;
    RF_EACH(const rf_site, site, table->site) {
        RF_PUSH(names, site->name);
        RF_PUSH(antennas, site->antenna && *site->antenna ? site->antenna : rf_pattern_names[site->pattern]);
        RF_PUSH(polarisations, site->polarisation);
        is_polarised |= *site->polarisation != 0;
        const rf_main_lobe beam = site->pattern == RF_PANEL ? site->beam : (rf_main_lobe){NAN, NAN, NAN};
        const double row[NUMBERS] = {
            site->at.x,        site->at.y,
            site->at.z,        rf_true_north(p->job.scene, site->at) - site->turn.x,
            site->turn.y,      site->electrical_tilt + rf_tilt_of_pattern(table, site),
            site->power,       site->frequency / 1e6,
            beam.gain,         beam.width,
            beam.height,       site->has_load ? site->load : NAN,
            site->feeder_loss, !site->is_off,
            site->is_fixed};
        for (int k = 0; k < NUMBERS; k++) RF_PUSH(column[k], row[k]);
    }
    rf_put_texts(result, "name", &names);
    for (int k = 0; k < NUMBERS; k++) {
        if (k == ALWAYS) rf_put_texts(result, "antenna", &antennas);
        put_site_column(result, headings[k], &column[k], k < ALWAYS ? NULL : &usual[k - ALWAYS]);
        free(column[k].at);
    }
    if (is_polarised) rf_put_texts(result, "polarization", &polarisations);
    free((void *)names.at);
    free((void *)antennas.at);
    free((void *)polarisations.at);
    return result;
}

rf_tracer *rf_prediction_tracer(rf_prediction *p) {
    rf_scene *scene = rf_scene_copy(p->job.scene);
    scene->grid = (rf_grid){0};
    return rf_adopt_scene(scene, NULL);
}
