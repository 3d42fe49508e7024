/* Maps for the C interface: covmap's stage, fed from memory. */
#include "interface/api/maps.h"
#include "core/file.h"

#include "interface/output/map_formats.h"
#include "interface/plot/servers.h"
#include "interface/report/covmap.h"
#include "networks/estimate/estimate.h"
#include "networks/map/network.h"
#include "scene/geom/query.h"

#define BYTES_A_CELL 200.0

typedef struct {
    const rf_coverage *map;
    float *quantity[RF_QUANTITIES], *z; /* NULL for those that it lacks */
} layers;

static void fill_row(void *context, size_t row) {
    const layers *l = context;
    for (size_t i = row * l->map->grid.nx; i < (row + 1) * l->map->grid.nx; i++) {
        for (size_t k = 0; k < RF_COUNT(l->quantity); k++)
            if (l->quantity[k]) l->quantity[k][i] = (float)rf_coverage_value(l->map, i, (rf_quantity)k);
        l->z[i] = l->map->cell.at[i].is_absent ? NAN : (float)rf_coverage_point(l->map, i).z;
    }
}

/* As the tools' pictures have them: red, green and blue. */
static void put_colours(rf_result *result) {
    uint32_t *colour = rf_server_colours(&result->map);
    uint8_t *part = rf_columns_make(&result->columns, "tx_colour",
                                    (rf_npy){"|u1", 2, .shape = {result->map.server.n, 3}});
    for (size_t i = 0; i < result->map.server.n; i++)
        for (int shift = 16; shift >= 0; shift -= 8) *part++ = (uint8_t)(colour[i] >> shift);
    free(colour);
}

static void put_servers(rf_result *result) {
    const rf_coverage *map = &result->map;
    rf_v3 *tx = rf_columns_make(&result->columns, "tx", (rf_npy){"<f8", 2, .shape = {map->server.n, 3}});
    rf_v2 *heading =
        rf_columns_make(&result->columns, "tx_heading", (rf_npy){"<f8", 2, .shape = {map->server.n, 2}});
    double *frequency =
        rf_columns_make(&result->columns, "tx_frequency", (rf_npy){"<f8", 1, .shape = {map->server.n}});
    rf_texts names = {0};
    RF_EACH(const rf_server, server, map->server) {
        *tx++ = server->key.at;
        *heading++ = rf_server_heading(server);
        *frequency++ = server->frequency;
        RF_PUSH(names, server->name ? server->name : "");
    }
    rf_put_texts(result, "tx_name", &names);
    put_colours(result);
    free((void *)names.at);
}

static void put_map(rf_result *result) {
    const rf_coverage *map = &result->map;
    rf_columns *out = &result->columns;
    const rf_grid *g = &map->grid;
    const rf_npy layer = g->layers ? (rf_npy){"<f4", 3, .shape = {g->layers, g->ny, g->nx}}
                                   : (rf_npy){"<f4", 2, .shape = {g->ny, g->nx}};
    const rf_npy flag = {"|b1", .axes = 0, .shape = {1}};
    layers l = {.map = map};
    for (size_t k = 0; k < RF_COUNT(l.quantity); k++)
        if (k < RF_SHOW_RSRP || (map->frequency > 0 && rf_map_has(&map->options, (rf_quantity)k)))
            l.quantity[k] = rf_columns_make(out, rf_quantities[k].array, layer);
    l.z = rf_columns_make(out, "z", layer);
    rf_parallel(rf_grid_layers(g) * g->ny, fill_row, &l);
    rf_columns_put(out, "area", (rf_npy){"<f8", 1, .shape = {4}},
                   (const double[]){g->x, g->y, g->x + g->nx * g->step, g->y + g->ny * g->step});
    put_servers(result);
    if (map->sector_power)
        rf_columns_put(out, "tx_power",
                       (rf_npy){"<f4", layer.axes + 1,
                                .shape = {map->server.n, layer.shape[0], layer.shape[1], layer.shape[2]}},
                       map->sector_power);
    rf_columns_put(out, "estimated", flag, &map->is_estimated);
    rf_columns_put(out, "learned", flag, &(bool){map->learned.links > 0});
    rf_columns_put(out, "missing_db", (rf_npy){"<f8", .axes = 0, .shape = {1}}, &map->learned.mean_missing);
}

bool rf_check_map_outputs(const rf_call *call, const rf_scene *scene, const rf_grid *grid) {
    rf_options *o = call->options;
    for (size_t i = 0; i < o->outputs.n; i++)
        if (!rf_check_writable(o->outputs.at[i], call->err) ||
            !rf_map_check_format(o->outputs.at[i], scene, grid, call->err))
            return false;
    return rf_check_writable(o->summary, call->err) && rf_settle_style(&o->map, o->table, call->err) &&
           rf_check_style_files(&o->map.style, call->err) &&
           (call->kind == RF_CALL_SAVE || rf_check_network_options(&o->map, o->table, call->err));
}

static void find_indoors_in_row(void *context, size_t row) {
    rf_coverage *map = context;
    rf_sky_memory sky = {{0}};
    for (size_t i = row * map->grid.nx; i < (row + 1) * map->grid.nx; i++)
        map->cell.at[i].indoors = !map->cell.at[i].is_absent &&
                                  rf_is_indoors(rf_scene_mesh(map->scene), rf_coverage_point(map, i), &sky);
}

static bool write_outputs(const rf_call *call, rf_result *result) {
    const rf_options *o = call->options;
    if (!o->outputs.n && !o->summary && !o->map.style.zone_table && !o->map.style.floor_table) return true;
    rf_gate_enter(&result->saving);
    if (!result->knows_indoors)
        rf_parallel(rf_grid_layers(&result->map.grid) * result->map.grid.ny, find_indoors_in_row,
                    &result->map);
    result->knows_indoors = true;
    rf_gate_leave(&result->saving);
    const rf_covmap_request request = {.input = {.output = o->outputs.at, .outputs = o->outputs.n},
                                       .servers = o->summary};
    rf_bytes unread = {0};
    rf_coverage map = result->map;
    if (o->map.style.power_threshold.n) map.options.threshold = *o->map.style.power_threshold.at;
    const bool ok = rf_write_map_files(&request, &(rf_map_result){.style = &o->map.style, .map = &map},
                                       &unread, call->err);
    free(unread.at);
    return ok;
}

bool rf_finish_map(const rf_call *call, rf_result *result) {
    rf_coverage *map = &result->map;
    /* The map outlives the call, and what it borrowed from that. */
    map->options.power = NULL;
    map->options.grid = NULL;
    map->options.radio = NULL;
    rf_warn_if_empty(map);
    put_map(result);

    return write_outputs(call, result);
}

bool rf_job_of_call(const rf_call *call, rf_call_links *links, rf_prediction_job *job) {
    const rf_link_layout *layout = &links->layout;
    rf_options *o = call->options;
    if (!rf_radio_of(&o->radio, o->search.frequency, call->err)) return false;
    job->scene = rf_scene_retain(layout->scene);
    job->settings = rf_settings_over(
        NULL, &(rf_job_options){.table = o->table, .search = &o->search, .radio = &o->radio});
    job->receivers.grid = layout->grid;
    rf_link link = {0};
    for (link.number = 0; link.number < layout->group; link.number++) {
        if (!rf_layout_rx(layout, layout->scene, &layout->region, &link, call->err)) return false;
        rf_receiver_list_add(&job->receivers, &link);
    }
    for (link.transmitter = 0; link.transmitter < layout->transmitters; link.transmitter++) {
        link.number = link.transmitter * layout->group;
        if (!rf_layout_tx(layout, layout->scene, &layout->region, &link, call->err)) return false;
        rf_sectors_add(&job->sectors, layout->scene, link.transmitter, link.tx, o->search.frequency);
    }
    job->sectors.table.conventions = rf_request_conventions(&links->request, layout->scene);
    return rf_expect_frequencies(&job->sectors, call->err) && rf_judge_job(job, &links->io, call->err);
}

static bool map_by_predictions(const rf_call *call, rf_call_links *links, rf_result *result) {
    rf_prediction_job job = {0};
    bool ok = rf_job_of_call(call, links, &job);
    const rf_radio *radio = &call->options->radio.radio;
    result->map.options = rf_coverage_of(&call->options->map, radio);
    const rf_network_request request = {&job, &job.sectors, rf_all_receivers(&job),
                                        job.settings.rules.physics.distrust,
                                        .tree_cache = links->io.tree_cache};
    ok = ok && rf_map_network(&request, &result->map, call->err);
    if (ok) rf_warn_of_spare_options(&result->map, radio);
    result->knows_indoors = true;
    rf_job_free(&job);
    return ok;
}

static bool find_map(const rf_call *call, rf_call_links *links, rf_result *result) {
    rf_options *o = call->options;
    const rf_link_layout *layout = &links->layout;
    const bool has_frequency = o->search.frequency > 0 ||
                               (layout->scene->sites.site.n && layout->scene->sites.site.at->frequency > 0);
    const rf_option *needy = has_frequency ? NULL : rf_first_given(o->table, RF_NEED_FREQUENCY);
    if (needy) return rf_fail(call->err, "--%s needs --freq", needy->name);
    if (has_frequency && rf_is_estimated(&links->io.search, layout->scene, &layout->grid) && !o->map.coherent)
        return map_by_predictions(call, links, result);
    rf_map_request request = {.radio = rf_radio_of(&o->radio, o->search.frequency, call->err),
                              .options = {.table = o->table, .search = &o->search, .radio = &o->radio}};
    if (!request.radio) return false;
    result->map.options = rf_coverage_of(&o->map, request.radio);
    result->map.options.grid = &layout->grid;
    if (!rf_read_map(&links->io, &request, &result->map, call->err)) return false;
    if (!has_frequency)
        rf_warn("without --freq, a map holds the sum of 1/length^2 over reflections, which is no radio gain");
    return true;
}

bool rf_grid_links_open(rf_call_links *links, const rf_call *call, rf_tracer *tracer, const double *tx,
                        size_t transmitters) {
    return rf_call_links_open(links, call, tracer,
                              (rf_given_antennas){tx, .transmitters = transmitters, .on_grid = true}) &&
           rf_check_memory(BYTES_A_CELL * (double)links->layout.group, "this map",
                           "raise --grid or narrow --area", call->err);
}

rf_result *rf_tracer_map(rf_tracer *tracer, const double *tx, size_t transmitters, rf_options *options,
                         rf_error *err) {
    rf_call call;
    rf_call_links links = {0};
    rf_result *result = rf_new_result();
    bool ok = rf_call_begin(&call, RF_CALL_MAP, options, err) &&
              rf_grid_links_open(&links, &call, tracer, tx, transmitters) &&
              rf_check_map_outputs(&call, links.layout.scene, &links.layout.grid) &&
              find_map(&call, &links, result) && rf_finish_map(&call, result);
    rf_call_links_close(&links);
    return rf_call_end_with(&call, result, ok);
}

int rf_result_save(rf_result *map, rf_options *options, rf_error *err) {
    rf_call call;
    bool ok = rf_call_begin(&call, RF_CALL_SAVE, options, err) &&
              (map->map.scene || rf_fail(call.err, "this result is no map")) &&
              rf_check_map_outputs(&call, map->map.scene, &map->map.grid) && write_outputs(&call, map);
    rf_call_end(&call);
    return ok;
}
