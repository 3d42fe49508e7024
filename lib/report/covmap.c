#include "report/covmap.h"

#include "core/npy.h"
#include "output/map_panels.h"
#include "scene/roles.h"

#define FEW_CELLS 50 /* one in so many */

typedef struct {
    rf_reception_job receiver;
    rf_coverage *map;
} mapping;

static bool receive_job(void *context, rf_job *job, rf_error *err) {
    return (job->result = rf_receive(&((mapping *)context)->receiver, job->batch.at, job->batch.n, err)) !=
           NULL;
}

static bool add_job(void *context, rf_job *job, rf_error *err) {
    mapping *m = context;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        if (!rf_coverage_add(m->map, batch,
                             batch->content == RF_LINKS ? &m->receiver.searcher.settings.rules
                                                        : &batch->rules,
                             (const rf_received *)job->result + i, err))
            return false;
    }
    return true;
}

static bool shows_indoors(const rf_covmap_request *request) {
    bool shows = !request->outputs || request->truth;
    for (size_t i = 0; i < request->outputs; i++) shows |= !rf_has_suffix(request->output[i], ".npy");
    return shows;
}

bool rf_read_map(const rf_io *io, rf_covmap_request *request, rf_coverage *map, rf_error *err) {
    rf_io heard = *io;
    heard.search.radio = request->radio;
    io = &heard;
    mapping m = {{request->radio, request->coverage.coherent, request->needs_frequency, request->asks_indoors,
                  .searcher = rf_searcher_for(io)},
                 map};
    bool ok = rf_sink_run(io, (rf_stage){.context = &m, .work = receive_job, .collect = add_job},
                          RF_BARE_LINKS_TOO, err);
    rf_searcher_close(io, &m.receiver.searcher);
    request->lacked_frequency =
        m.receiver.lacked_frequency || (!map->scene && !(request->radio->frequency > 0));
    if (ok && !map->scene)
        return rf_fail(err, "%s: holds no links, so there is no map; check the options of scenegen",
                       rf_input_name(io));
    return ok && (rf_coverage_settle(map, err) || rf_fail_in(err, "%s", rf_input_name(io)));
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

static bool truth_from_array(rf_map_result *r, const char *path, rf_error *err) {
    rf_bytes bytes = {0};
    rf_npy array = {0};
    bool ok = rf_read_file(path, &bytes, err);
    ok = ok && ((rf_npy_read(&(const char *){bytes.at}, bytes.at + bytes.n, &array) &&
                 (!strcmp(array.type, "<f4") || !strcmp(array.type, "<f8"))) ||
                rf_fail(err, "%s: is not a whole array of floats; make it with covmap -o", path));
    ok = ok && ((array.count == r->map.cell.n && (array.axes < 2 || array.shape[1] == r->map.grid.nx)) ||
                rf_fail(err, "%s: has another shape than this map; make both from the same scenegen command",
                        path));
    for (size_t i = 0; ok && i < array.count; i++) {
        float single = 0;
        memcpy(array.item_size == 4 ? (void *)&single : &r->truth[i], array.data + i * array.item_size,
               array.item_size);
        if (array.item_size == 4) r->truth[i] = single;
        if (r->truth[i] < 0)
            ok = rf_fail(
                err,
                "%s: holds negative values, but the truth is linear gains; make it with covmap --show gain",
                path);
    }
    free(bytes.at);
    return ok;
}

static bool read_truth(const rf_io *io, rf_covmap_request *request, rf_map_result *r, rf_error *err) {
    const char *path = r->request->truth;
    r->truth = rf_alloc(r->map.cell.n, sizeof *r->truth);
    if (rf_has_suffix(path, ".npy")) return truth_from_array(r, path, err);
    rf_coverage truth = {.options = r->map.options};
    rf_io from = {&path, 1, .device = io->device, .search = io->search, .partial = io->partial};
    from.search.chosen = false;
    request->radio->frequency = from.search.rules.frequency = r->map.frequency;
    bool ok = rf_read_map(&from, request, &truth, err) &&
              (truth.frequency == r->map.frequency ||
               rf_fail(err, "%s: was searched at a frequency, and %s was not; add --freq", path,
                       rf_input_name(io)));
    for (size_t i = 0; ok && i < r->map.cell.n; i++) {
        if (truth.cell.n != r->map.cell.n ||
            rf_distance(rf_coverage_point(&truth, i), rf_coverage_point(&r->map, i)) > RF_RIM)
            ok = rf_fail(err, "%s: has other receivers than %s; make both from the same scenegen command",
                         path, rf_input_name(io));
        else r->truth[i] = rf_coverage_value(&truth, i, RF_SHOW_GAIN);
    }
    rf_coverage_free(&truth);
    return ok;
}

static bool draw(const rf_map_result *r, const char *path, rf_bytes *preview, rf_error *err) {
    rf_map_panel panels[RF_MOST_PANELS];
    size_t count = rf_map_panels(r, panels);
    if (preview) rf_preview_map(&r->map, panels, r->request->preview_columns, preview);
    bool ok = !path || rf_plot_map(&r->map, panels, count, path, err);
    for (size_t i = 0; i < count; i++) free(panels[i].value);
    return ok;
}

static bool write_all(const rf_map_result *r, rf_error *err) {
    const rf_covmap_request *request = r->request;
    bool summarise = !request->outputs || r->truth, ok = true;
    for (size_t i = 0; ok && i < request->outputs; i++) {
        const char *path = request->output[i];
        summarise &= strcmp(path, "-") != 0;
        ok = rf_has_suffix(path, ".png")
                 ? draw(r, path, NULL, err)
                 : (rf_has_suffix(path, ".npy") ? rf_map_write_npy : rf_map_write_csv)(r, path, err);
    }
    if (!ok || !summarise) return ok;
    rf_bytes text = {0};
    if (request->preview_columns && !request->outputs) draw(r, NULL, &text, err);
    rf_map_summary(r, &text);
    ok = rf_write_file(NULL, text.at, text.n, err);
    free(text.at);
    return ok;
}

bool rf_covmap(const rf_io *io, rf_covmap_request *request, rf_error *err) {
    request->asks_indoors = shows_indoors(request);
    rf_map_result r = {request, {.options = request->coverage}, NULL};
    bool ok = true;
    for (size_t i = 0; ok && i < request->outputs; i++) ok = rf_check_writable(request->output[i], err);
    ok = ok && rf_read_map(io, request, &r.map, err) && (!request->truth || read_truth(io, request, &r, err));
    if (ok) rf_warn_if_empty(&r.map);
    if (ok && r.map.many_scenes && request->outputs)
        rf_warn("%s: holds several scenes, and a picture shows only the first", rf_input_name(io));
    ok = ok && write_all(&r, err);
    rf_coverage_free(&r.map);
    free(r.truth);
    return ok;
}
