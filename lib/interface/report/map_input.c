#include "interface/report/map_input.h"

#include "interface/output/map_formats.h"
#include "interface/report/pathmap.h"
#include "networks/estimate/estimate.h"
#include "networks/map/network.h"
#include "networks/map/settle.h"

#define FEW_CELLS 50 /* one in so many */

typedef struct {
    rf_reception_job receiver;
    rf_coverage *map;
    rf_map_request *request;
    const rf_io *io;
    rf_job_input *input; /* NULL if every link is searched as it comes */
    bool has_checked_formats;
} mapping;

static const rf_grid *grid_of(const mapping *m, const rf_batch *batch) {
    return m->map->options.grid ? m->map->options.grid : &batch->scene->grid;
}

static bool replaces_sites(const rf_map_request *request) {
    return request->options.sites && request->options.sites->sites;
}

/* A map that is not estimated needs no predictions, whose rounding would part its cells from their links. */
static bool is_predicted(const mapping *m, const rf_batch *batch) {
    const rf_search_settings *search = &m->io->search;
    const double frequency =
        rf_radio_frequency(m->request->radio, rf_batch_rules(batch, &search->rules).frequency);
    return rf_is_estimated(search, batch->scene, grid_of(m, batch)) && !m->receiver.coherent && frequency > 0;
}

/* Whether a job's links are put aside, as masts and receivers, until the input ends. */
static bool puts_aside(const mapping *m, const rf_job *job) {
    for (size_t i = 0; m->input && i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        if (batch->content != RF_LINKS) return false;
        if (job->has_predictions || replaces_sites(m->request)) continue;
        if (!(m->request->shard.count || is_predicted(m, batch)) ||
            !rf_links_are_on_grid(batch, grid_of(m, batch)))
            return false;
    }
    return m->input;
}

/* A job that is put aside has no result. */
static bool receive_job(void *context, rf_job *job, rf_error *err) {
    mapping *m = context;
    if (puts_aside(m, job)) return true;
    if (m->input && (m->request->shard.count || replaces_sites(m->request)))
        return rf_fail(
            err, m->request->shard.count
                     ? "--shard needs the links of a grid, straight from scenegen"
                     : "--sites needs predictions, or links straight from scenegen, and the input has paths");
    job->result = rf_receive(&m->receiver, job->batch.at, job->batch.n, err);
    return job->result != NULL;
}

static bool check_formats(mapping *m, const rf_scene *scene, const rf_grid *grid, rf_error *err) {
    for (size_t k = 0; !m->has_checked_formats && k < m->request->outputs; k++)
        if (!rf_map_check_format(m->request->output[k], scene, grid, err)) return false;
    m->has_checked_formats = true;
    return true;
}

static bool add_job(void *context, rf_job *job, rf_error *err) {
    mapping *m = context;
    const rf_received *received = job->result;
    if (m->input && !rf_job_input_take(m->input, job, err))
        return rf_fail_in(err, "%s", rf_input_name(m->io));
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        const rf_rules *rules =
            batch->content == RF_LINKS ? &m->receiver.searcher.settings.rules : &batch->rules;
        if (!check_formats(m, batch->scene, grid_of(m, batch), err)) return false;
        if (received ? !rf_coverage_add(m->map, batch, rules, received + i, err)
                     : m->input && !rf_matrix_add(&m->input->links, batch, grid_of(m, batch), err))
            return false;
    }
    return true;
}

static bool run_stage(mapping *m, const rf_io *io, rf_error *err) {
    m->receiver.searcher = rf_searcher_for(io);
    const bool ok = rf_sink_run(io, (rf_stage){.context = m, .work = receive_job, .collect = add_job},
                                RF_BARE_LINKS_TOO, err);
    rf_searcher_close(io, &m->receiver.searcher);
    return ok;
}

static bool search_links(mapping *m, const rf_io *like, rf_matrix_source source, rf_error *err) {
    rf_io io = *like;
    io.read = rf_matrix_read;
    io.source = &source;
    io.search.expects_masts = false; /* that has been said */
    m->input = NULL;
    m->map->search_was_chosen = io.search.method != RF_SEARCH_EXACT;
    return run_stage(m, &io, err);
}

/* With the job's own search, receiver and calibration. */
static bool search_job(mapping *m, const rf_prediction_job *job, rf_receiver_range strip, rf_error *err) {
    rf_io io = *m->io;
    io.search.rules = job->settings.rules;
    io.search.method = job->settings.method;
    rf_radio radio = *m->request->radio;
    radio.frequency = 0; /* the sectors have theirs */
    rf_listen_as(&radio, &job->settings);
    io.search.radio = m->map->options.radio = m->receiver.radio = &radio;
    rf_link_matrix links = rf_matrix_of_job(job);
    const bool ok = search_links(m, &io, (rf_matrix_source){&links, &job->receivers, .range = strip}, err);
    rf_matrix_free(&links);
    m->map->options.radio = m->receiver.radio = m->request->radio;
    return ok;
}

static bool settle_links(const mapping *m, rf_error *err) {
    return !m->map->scene || rf_coverage_settle(m->map, err) || rf_fail_in(err, "%s", rf_input_name(m->io));
}

/* A map of some strip keeps only that. */
static bool crop(const mapping *m, rf_receiver_range strip) {
    const size_t width = m->map->grid.nx;
    if (m->request->shard.count > 1 && m->map->scene)
        rf_coverage_crop(m->map, (rf_rows){strip.first / width, strip.end / width});
    return true;
}

static bool choose_strip(const mapping *m, const rf_receiver_list *receivers, rf_receiver_range *strip,
                         rf_error *err) {
    if (m->request->shard.count && !receivers->grid.nx)
        return rf_fail(err, "--shard needs the links of a grid, straight from scenegen");
    return rf_strip_of(receivers, m->request->shard, strip, err);
}

static bool estimates_links(const mapping *m, const rf_link_matrix *links) {
    return links->row.n && rf_is_estimated(&m->io->search, links->row.at->scene, &links->receivers.grid);
}

static bool map_job(mapping *m, rf_job_input *in, rf_error *err) {
    const rf_job_options *options = &m->request->options;
    rf_prediction_job *job = &in->job;
    const bool by_links = options->search->exact_cells || m->receiver.coherent ||
                          !(rf_has_predictions(in) || estimates_links(m, &in->links));
    if (m->map->scene)
        return rf_fail(err,
                       "%s: holds predictions beside paths or links that make no prediction; put the "
                       "predictions first, or run pathmap on all",
                       rf_input_name(m->io));
    if (m->receiver.coherent && rf_has_predictions(in))
        rf_warn("%s: predictions have no phases, so --coherent searches every link again",
                rf_input_name(m->io));
    rf_receiver_range strip;
    if (!rf_job_input_settle(in, m->io, options, by_links, err) ||
        !check_formats(m, job->scene, &job->receivers.grid, err) ||
        !choose_strip(m, &job->receivers, &strip, err))
        return false;
    if (by_links) return search_job(m, job, strip, err) && settle_links(m, err) && crop(m, strip);
    const rf_network_request network = {job, &job->sectors, strip, job->settings.rules.physics.distrust,
                                        .tree_cache = m->io->tree_cache};
    return rf_expect_frequencies(&job->sectors, err) && rf_map_network(&network, m->map, err) &&
           crop(m, strip);
}

/* Works out whatever was put aside, and settles the map. */
static bool finish_map(mapping *m, rf_job_input *in, rf_error *err) {
    const rf_link_matrix *links = &in->links;
    if (rf_has_predictions(in) || (links->row.n && replaces_sites(m->request))) return map_job(m, in, err);
    if (!links->row.n) return settle_links(m, err);
    const bool predicts =
        estimates_links(m, links) && !m->receiver.coherent && !m->map->scene && rf_matrix_is_whole(links);
    if (predicts) return map_job(m, in, err);
    rf_receiver_range strip;
    return choose_strip(m, &links->receivers, &strip, err) &&
           search_links(m, m->io, (rf_matrix_source){links, &links->receivers, .range = strip}, err) &&
           settle_links(m, err) && crop(m, strip);
}

bool rf_read_map(const rf_io *io, rf_map_request *request, rf_coverage *map, rf_error *err) {
    rf_learned_totals totals = {0};
    rf_io heard = *io;
    heard.search.radio = request->radio;
    heard.search.totals = &totals;
    heard.takes_predictions = true;
    rf_job_input input;
    rf_job_input_open(&input);
    mapping m = {.receiver = {request->radio, map->options.coherent, request->needs_frequency,
                              .asks_indoors = request->asks_indoors, .gives_field = map->options.gives_field},
                 .map = map,
                 .request = request,
                 .io = &heard,
                 .input = &input};
    map->search_was_chosen = io->search.method != RF_SEARCH_EXACT;
    const bool ok = run_stage(&m, &heard, err) && finish_map(&m, &input, err);
    const bool is_empty = !rf_has_predictions(&input) && !input.links.row.n && !map->scene;
    request->lacked_frequency = m.receiver.lacked_frequency || (is_empty && !(request->radio->frequency > 0));
    rf_job_input_close(&input);
    if (totals.links) map->learned = rf_learned_outcome_of(&totals);
    if (ok && map->server.n && !io->partial) rf_warn_of_spare_options(map, request->radio);

    return ok && (map->scene ||
                  rf_fail(err, "%s: holds no links, so there is no map; check the options of scenegen",
                          rf_input_name(io)));
}

void rf_warn_of_spare_options(const rf_coverage *map, const rf_radio *radio) {
    rf_warn_of_spare_settings(RF_MAX(radio->transmitters, map->options.powers),
                              map->server.at[map->server.n - 1].key.number + 1);
}

/* A map with no signal outdoors, or none at all, is nearly always a misplaced antenna. */
void rf_warn_if_empty(const rf_coverage *map) {
    size_t lit = 0, buried = 0, present = 0;
    RF_EACH(const rf_cell, cell, map->cell) present += !cell->is_absent;
    for (size_t i = 0; i < map->cell.n; i++) lit += map->cell.at[i].best > 0;
    if (lit > present / FEW_CELLS) return;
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
