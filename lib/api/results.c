/* Channels and maps for the C interface: the tools' own stages, fed from memory. */
#include "api/handles.h"
#include "geom/query.h"
#include "report/covmap.h"
#include "report/pathcir.h"
#include "trace/cpu_device.h"

#define BYTES_A_LINK 600.0
#define BYTES_A_CELL 200.0

/* Links as a stream. */
typedef struct {
    rf_scene *scene;
    const double *tx, *rx;
    const rf_grid *grid; /* in place of rx */
    rf_datum above[2];
    uint64_t receivers, links, next;
    bool paired, started;
} source;

static rf_v3 point_at(const double *points, uint64_t index) {
    return rf_vec(points[3 * index], points[3 * index + 1], points[3 * index + 2]);
}

static bool next_item(void *context, rf_item *item, rf_error *err) {
    source *s = context;
    *item = (rf_item){0};
    if (!s->started) {
        *item = (rf_item){RF_ITEM_HEADER, .header = rf_zalloc(1, sizeof(rf_header))};
        item->header->links = s->links;
        return s->started = true;
    }
    if (s->next == s->links) return true;
    *item = (rf_item){RF_ITEM_BATCH, .batch = rf_batch_new(s->scene)};
    for (; s->next < s->links && item->batch->link.n < RF_BATCH_LINKS; s->next++) {
        uint64_t transmitter = s->paired ? s->next : s->next / s->receivers,
                 receiver = s->next % s->receivers;
        rf_v3 tx = point_at(s->tx, transmitter),
              rx = s->grid ? rf_grid_point(s->grid, receiver) : point_at(s->rx, receiver);
        if (!rf_check_point(tx, err) || !rf_check_point(rx, err)) {
            rf_item_free(item);
            return false;
        }
        rf_batch_add_link(item->batch, s->next, transmitter, rf_raised(s->scene, s->above[0], tx),
                          rf_raised(s->scene, s->above[1], rx));
    }
    return true;
}

static rf_io io_for(const rf_call *call, const rf_tracer *tracer, source *links) {
    return (rf_io){.device = rf_cpu_device(),
                   rf_search_of(&call->options->search, call->options->table),
                   tracer ? tracer->tree_cache : NULL,
                   links ? next_item : NULL,
                   links,
                   .any_shards = true};
}

static rf_result *new_result(void) {
    rf_result *result = rf_zalloc(1, sizeof *result);
    result->columns.in_memory = true;
    return result;
}

static rf_result *end_with(rf_call *call, rf_result *result, bool ok) {
    if (!ok) rf_result_free(result);
    rf_call_end(call);
    return ok ? result : NULL;
}

static bool find_channels(const rf_call *call, const rf_io *io, rf_result *result, rf_scene **scene) {
    rf_options *o = call->options;
    rf_pathcir_request request = {rf_radio_of(&o->radio, o->search.frequency, call->err),
                                  .sampling = o->sampling, &result->columns, scene};
    return request.radio && rf_pathcir(io, &request, call->err);
}

rf_result *rf_tracer_channels(rf_tracer *tracer, const double *tx, size_t transmitters, const double *rx,
                              size_t receivers, rf_options *options, rf_error *err) {
    rf_call call;
    rf_result *result = new_result();
    bool ok = rf_call_begin(&call, RF_CALL_CHANNELS, options, err), paired = call.options->paired;
    const rf_request *request = &call.options->scene.request;
    source links = {tracer->scene,
                    tx,
                    rx,
                    NULL,
                    {request->tx_above, request->rx_above},
                    receivers,
                    paired ? receivers : transmitters * receivers,
                    .paired = paired};
    rf_io io = io_for(&call, tracer, &links);
    ok = ok &&
         (!paired || transmitters == receivers ||
          rf_fail(call.err, "--paired needs as many transmitters as receivers")) &&
         rf_check_memory(BYTES_A_LINK * (double)(paired ? 1 : transmitters) * (double)receivers,
                         "these links", "take fewer at a time", call.err) &&
         find_channels(&call, &io, result, NULL);
    return end_with(&call, result, ok);
}

rf_result *rf_result_read(const char *const *streams, size_t count, rf_tracer **tracer, rf_options *options,
                          rf_error *err) {
    rf_call call;
    rf_result *result = new_result();
    rf_scene *scene = NULL;
    bool ok = rf_call_begin(&call, RF_CALL_CHANNELS, options, err);
    rf_io io = io_for(&call, NULL, NULL);
    io.input = streams;
    io.inputs = count;
    ok = ok && find_channels(&call, &io, result, tracer ? &scene : NULL);
    if (tracer) *tracer = rf_adopt_scene(scene);
    return end_with(&call, result, ok);
}

static const char *const quantity_names[] = {"gain",  "power", "server",      "sinr",
                                             "paths", "kind",  "delay_spread"};

typedef struct {
    const rf_coverage *map;
    float *quantity[RF_COUNT(quantity_names)], *z;
} layers;

static void fill_row(void *context, size_t row) {
    const layers *l = context;
    for (size_t i = row * l->map->grid.nx; i < (row + 1) * l->map->grid.nx; i++) {
        for (size_t k = 0; k < RF_COUNT(l->quantity); k++)
            l->quantity[k][i] = (float)rf_coverage_value(l->map, i, (rf_quantity)k);
        l->z[i] = (float)rf_coverage_point(l->map, i).z;
    }
}

static void put_map(const rf_coverage *map, rf_columns *out) {
    const rf_grid *g = &map->grid;
    const rf_npy layer = {"<f4", 2, .shape = {g->ny, g->nx}};
    layers l = {.map = map};
    for (size_t k = 0; k < RF_COUNT(l.quantity); k++)
        l.quantity[k] = rf_columns_make(out, quantity_names[k], layer);
    l.z = rf_columns_make(out, "z", layer);
    rf_parallel(g->ny, fill_row, &l);
    rf_columns_put(out, "area", (rf_npy){"<f8", 1, .shape = {4}},
                   (const double[]){g->x, g->y, g->x + g->nx * g->step, g->y + g->ny * g->step});
    rf_columns_put(out, "tx", (rf_npy){"<f8", 2, .shape = {0, 3}}, NULL);
    for (size_t i = 0; i < map->server.n; i++)
        rf_column_add(&out->at[out->n - 1], &map->server.at[i].key.at, 1);
}

static bool find_map(const rf_call *call, const rf_tracer *tracer, source *links, rf_result *result) {
    rf_options *o = call->options;
    rf_covmap_request request = {.radio = rf_radio_of(&o->radio, o->search.frequency, call->err)};
    if (!request.radio) return false;
    const rf_option *needy = o->search.frequency > 0 ? NULL : rf_first_given(o->table, RF_NEED_FREQUENCY);
    if (needy) return rf_fail(call->err, "--%s needs --freq", needy->name);
    request.coverage = rf_coverage_of(&o->map, request.radio);
    request.coverage.grid = links->grid;
    rf_io io = io_for(call, tracer, links);
    io.search.on_grid = true;
    rf_coverage map = {.options = request.coverage};
    bool ok = rf_read_map(&io, &request, &map, call->err);
    if (ok) rf_warn_if_empty(&map);
    if (ok) put_map(&map, &result->columns);
    rf_coverage_free(&map);
    return ok;
}

rf_result *rf_tracer_map(rf_tracer *tracer, const double *tx, size_t transmitters, rf_options *options,
                         rf_error *err) {
    rf_call call;
    rf_result *result = new_result();
    bool ok = rf_call_begin(&call, RF_CALL_MAP, options, err);
    rf_request request = call.options->scene.request;
    request.scene = tracer->family;
    rf_setting setting = {&request, tracer->scene, tracer->region};
    if (request.has_area) {
        setting.region.low = request.area.low;
        setting.region.high = request.area.high;
    }
    rf_grid grid;
    rf_datum rx_above = request.rx_above;
    if (!ok || !rf_lay_grid(&setting, &grid, &rx_above, call.err)) return end_with(&call, result, false);
    uint64_t cells = (uint64_t)grid.nx * grid.ny;
    if (!rf_check_memory(BYTES_A_CELL * (double)cells, "this map", "raise --grid or narrow --area", call.err))
        return end_with(&call, result, false);
    rf_v3 usual = transmitters ? point_at(tx, 0) : rf_default_tx(&setting);
    source links = {tracer->scene,
                    transmitters ? tx : (const double[]){usual.x, usual.y, usual.z},
                    NULL,
                    &grid,
                    {transmitters ? request.tx_above : RF_ABOVE_ZERO, rx_above},
                    cells,
                    .links = RF_MAX(transmitters, 1) * cells};
    return end_with(&call, result, find_map(&call, tracer, &links, result));
}

rf_result *rf_tracer_mesh(rf_tracer *tracer) {
    const rf_scene *scene = tracer->scene;
    rf_result *result = new_result();
    rf_columns_put(&result->columns, "vertices", (rf_npy){"<f8", 2, .shape = {scene->vertex.n, 3}},
                   scene->vertex.at);
    rf_columns_put(&result->columns, "triangles", (rf_npy){"<u4", 2, .shape = {scene->triangle.n, 3}},
                   scene->triangle.at);
    return result;
}

rf_result *rf_tracer_indoors(rf_tracer *tracer, const double *points, size_t count, rf_error *err) {
    rf_error unread;
    for (size_t i = 0; i < count; i++)
        if (!rf_check_point(point_at(points, i), err ? err : &unread)) return NULL;
    rf_result *result = new_result();
    bool *indoors = rf_columns_make(&result->columns, "indoors", (rf_npy){"|b1", 1, .shape = {count}});
    rf_find_indoors(rf_scene_mesh(tracer->scene), (const rf_v3 *)points, count, indoors);
    return result;
}

const char *rf_result_name(const rf_result *result, size_t index) {
    return index < result->columns.n ? result->columns.at[index].name : NULL;
}

const void *rf_result_array(const rf_result *result, const char *name, const char **type, size_t *axes,
                            const size_t **shape) {
    RF_EACH(const rf_column, c, result->columns) {
        if (strcmp(c->name, name) != 0) continue;
        if (type) *type = c->array.type;
        if (axes) *axes = c->array.axes;
        if (shape) *shape = c->array.shape;
        return c->bytes.at ? (const void *)c->bytes.at : c;
    }
    return NULL;
}

void rf_result_free(rf_result *result) {
    for (size_t i = 0; result && i < result->columns.n; i++) free(result->columns.at[i].bytes.at);
    free(result);
}
