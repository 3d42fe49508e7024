#include "interface/report/covmap.h"

#include "core/npy.h"
#include "interface/output/map_formats.h"
#include "interface/output/map_panels.h"
#include "interface/output/map_summary.h"
#include "networks/map/estimate.h"
#include "scene/model/roles.h"

#define FEW_CELLS 50 /* one in so many */

typedef struct {
    rf_reception_job receiver;
    rf_coverage *map;
    const rf_covmap_request *request;
    rf_deferred_links deferred;
} mapping;

static const rf_grid *grid_of(const mapping *m, const rf_batch *batch) {
    return m->map->options.grid ? m->map->options.grid : &batch->scene->grid;
}

static bool defers(const mapping *m, const rf_job *job) {
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        const rf_grid *grid = grid_of(m, batch);
        if (!(m->request->shard.count || rf_map_is_estimated(&m->receiver, batch, grid)) ||
            !rf_can_defer(batch, grid))
            return false;
    }
    return true;
}

/* A job that is put aside has no result. */
static bool receive_job(void *context, rf_job *job, rf_error *err) {
    mapping *m = context;
    if (defers(m, job)) return true;
    if (m->request->shard.count)
        return rf_fail(err, "--shard needs the links of a grid, straight from scenegen");
    job->result = rf_receive(&m->receiver, job->batch.at, job->batch.n, err);
    return job->result != NULL;
}

static bool add_job(void *context, rf_job *job, rf_error *err) {
    mapping *m = context;
    const rf_received *received = job->result;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        bool is_first = !m->map->scene && !m->deferred.transmitter.n;
        for (size_t k = 0; is_first && k < m->request->outputs; k++)
            if (!rf_map_check_format(m->request->output[k], batch->scene, grid_of(m, batch), err))
                return false;
        const rf_rules *rules =
            batch->content == RF_LINKS ? &m->receiver.searcher.settings.rules : &batch->rules;
        if (!(received ? rf_coverage_add(m->map, batch, rules, received + i, err)
                       : rf_defer(&m->deferred, batch, grid_of(m, batch), err)))
            return false;
    }
    return true;
}

/* Works out the links that were put aside, and settles the map. */
static bool finish_map(mapping *m, const char *input, rf_error *err) {
    const rf_deferred_links *links = &m->deferred;
    const rf_shard_choice shard = m->request->shard;
    rf_rows rows = rf_rows_of_shard(&links->grid, shard.index, RF_MAX(shard.count, 1));
    if (shard.count && rows.first >= rows.end)
        return rf_fail(err, "--shard: this grid has too few rows for %llu strips; take fewer",
                       (unsigned long long)shard.count);
    bool estimates = links->transmitter.n && !m->map->scene && rf_deferred_are_whole(links) &&
                     rf_map_is_estimated(&m->receiver, links->transmitter.at->first, &links->grid);
    bool ok = estimates ? rf_estimate_map(links, rows, &m->receiver, m->map, err)
                        : rf_deferred_replay(links, rows, &m->receiver, m->map, err) &&
                              (rf_coverage_settle(m->map, err) || rf_fail_in(err, "%s", input));
    if (ok && shard.count && m->map->scene) rf_coverage_crop(m->map, rows);
    return ok;
}

static bool summarises(const rf_covmap_request *request) {
    const rf_map_style *style = request->style;
    bool has_table = request->servers && !strcmp(request->servers, "-");
    for (size_t i = 0; i < request->outputs; i++) has_table |= !strcmp(request->output[i], "-");
    return !has_table &&
           (!request->outputs || request->truth || style->power_threshold.n || style->sinr_threshold.n);
}

static bool shows_indoors(const rf_covmap_request *request) {
    bool shows = summarises(request) || request->servers;
    for (size_t i = 0; i < request->outputs; i++) shows |= !rf_has_suffix(request->output[i], ".npy");
    return shows;
}

bool rf_read_map(const rf_io *io, rf_covmap_request *request, rf_coverage *map, rf_error *err) {
    rf_io heard = *io;
    heard.search.radio = request->radio;
    rf_learned_totals totals = {0};
    heard.search.totals = &totals;
    io = &heard;
    mapping m = {{request->radio, request->coverage.coherent, request->needs_frequency, request->asks_indoors,
                  .searcher = rf_searcher_for(io)},
                 map,
                 .request = request};
    bool ok = rf_sink_run(io, (rf_stage){.context = &m, .work = receive_job, .collect = add_job},
                          RF_BARE_LINKS_TOO, err);
    ok = ok && (!(map->scene || m.deferred.transmitter.n) || finish_map(&m, rf_input_name(io), err));
    map->search_was_chosen = io->search.method != RF_SEARCH_EXACT;
    map->learned = rf_learned_outcome_of(&totals);
    if (ok && map->server.n && !io->partial)
        rf_warn_of_spare_settings(RF_MAX(request->radio->transmitters, request->coverage.powers),
                                  map->server.at[map->server.n - 1].key.number + 1);
    rf_deferred_free(&m.deferred);
    rf_searcher_close(io, &m.receiver.searcher);
    request->lacked_frequency =
        m.receiver.lacked_frequency || (!map->scene && !(request->radio->frequency > 0));
    if (ok && !map->scene)
        return rf_fail(err, "%s: holds no links, so there is no map; check the options of scenegen",
                       rf_input_name(io));
    return ok;
}

/* A map with no signal outdoors, or none at all, is nearly always a misplaced antenna. */
void rf_warn_if_empty(const rf_coverage *map) {
    size_t lit = 0, buried = 0;
    for (size_t i = 0; i < map->cell.n; i++) lit += map->cell.at[i].best > 0;
    if (lit > map->cell.n / FEW_CELLS) return;
    size_t samples = RF_MIN(map->cell.n, (size_t)FEW_CELLS);
    for (size_t i = 0; i < samples; i++) {
        rf_v3 point = rf_coverage_point(map, i * map->cell.n / samples);
        buried += point.z < rf_scene_ground(map->scene, point.x, point.y);
    }
    if (2 * buried > samples)
        rf_warn(
            "most receivers are under the ground; leave out scenegen's --height, or add --rx-above ground");
    else if (!lit)
        rf_warn("no cell has signal%s; try --preset outdoor or --preset indoor, or move the transmitter",
                rf_is_indoors(rf_scene_mesh(map->scene), map->server.at->key.at, NULL)
                    ? ", and the transmitter is indoors or under the ground"
                    : "");
}

static bool truth_from_array(const rf_coverage *map, const char *path, double *gain, rf_error *err) {
    rf_bytes bytes = {0};
    rf_npy array = {0};
    bool ok = rf_read_file(path, &bytes, err);
    ok = ok &&
         ((rf_npy_read(&(const char *){bytes.at}, bytes.at + bytes.n, &array) && rf_npy_is_real(&array)) ||
          rf_fail(err, "%s: is not a whole array of floats; make it with covmap -o", path));
    ok = ok && ((array.count == map->cell.n && (array.axes < 2 || array.shape[1] == map->grid.nx)) ||
                rf_fail(err, "%s: has another shape than this map; make both from the same scenegen command",
                        path));
    for (size_t i = 0; ok && i < array.count; i++) {
        gain[i] = rf_npy_real(&array, i);
        if (gain[i] < 0)
            ok = rf_fail(
                err,
                "%s: holds negative values, but the truth is linear gains; make it with covmap --show gain",
                path);
    }
    free(bytes.at);
    return ok;
}

static bool read_truth(const rf_io *io, rf_covmap_request *request, const rf_coverage *map, double *gain,
                       rf_error *err) {
    const char *path = request->truth;
    if (rf_has_suffix(path, ".npy")) return truth_from_array(map, path, gain, err);
    rf_coverage truth = {.options = map->options};
    rf_io from = {&path, 1, .device = io->device, .search = io->search, .partial = io->partial};
    from.search.chosen = false;
    request->radio->frequency = from.search.rules.frequency = map->frequency;
    bool ok = rf_read_map(&from, request, &truth, err) &&
              (truth.frequency == map->frequency ||
               rf_fail(err, "%s: was searched at a frequency, and %s was not; add --freq", path,
                       rf_input_name(io)));
    for (size_t i = 0; ok && i < map->cell.n; i++) {
        if (truth.cell.n != map->cell.n ||
            rf_distance(rf_coverage_point(&truth, i), rf_coverage_point(map, i)) > RF_RIM)
            ok = rf_fail(err, "%s: has other receivers than %s; make both from the same scenegen command",
                         path, rf_input_name(io));
        else gain[i] = rf_coverage_value(&truth, i, RF_SHOW_GAIN);
    }
    rf_coverage_free(&truth);
    return ok;
}

bool rf_write_map_files(const rf_covmap_request *request, const rf_map_result *r, rf_error *err) {
    for (size_t i = 0; i < request->outputs; i++)
        if (!rf_map_write(r, request->output[i], err)) return false;
    return !request->servers || rf_map_write_servers(r->map, request->servers, err);
}

static bool write_all(const rf_covmap_request *request, const rf_map_result *r, rf_error *err) {
    if (!rf_write_map_files(request, r, err)) return false;
    if (!summarises(request)) return true;
    rf_bytes text = {0};
    if (request->preview_columns && !request->outputs) {
        rf_map_panels panels = rf_map_picture(r);
        rf_preview_map(r->map, panels.at, request->preview_columns, &text);
        rf_map_panels_free(&panels);
    }
    rf_map_summary(r, &text);
    bool ok = rf_write_file(NULL, text.at, text.n, err);
    free(text.at);
    return ok;
}

/* So that a mistyped name does not cost the search. */
static bool check_files(const rf_covmap_request *request, rf_error *err) {
    for (size_t i = 0; i < request->outputs; i++)
        if (!rf_check_writable(request->output[i], err)) return false;
    return (!request->servers || rf_check_writable(request->servers, err)) &&
           (!request->truth || rf_check_readable(request->truth, err));
}

bool rf_covmap(const rf_io *io, rf_covmap_request *request, rf_error *err) {
    request->asks_indoors = shows_indoors(request);
    rf_coverage map = {.options = request->coverage};
    bool ok = check_files(request, err) && rf_read_map(io, request, &map, err);
    double *truth = ok && request->truth ? rf_alloc(map.cell.n, sizeof *truth) : NULL;
    if (truth) ok = read_truth(io, request, &map, truth, err);
    if (ok) rf_warn_if_empty(&map);
    if (ok && map.many_scenes && request->outputs)
        rf_warn("%s: holds several scenes, and a picture shows only the first", rf_input_name(io));
    ok = ok && write_all(request, &(rf_map_result){request->style, &map, truth}, err);
    rf_coverage_free(&map);
    free(truth);
    return ok;
}
