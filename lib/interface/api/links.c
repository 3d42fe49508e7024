/* From a call's antennas and options to links, by scenegen's own layout. */
#include "interface/api/links.h"
#include "learning/nn/cpu_device.h"

static bool copy_points(const double *from, size_t count, rf_points *to, rf_error *err) {
    for (size_t i = 0; i < count; i++) {
        RF_PUSH(*to, rf_vec(from[3 * i], from[3 * i + 1], from[3 * i + 2]));
        if (!rf_check_point(to->at[i], err)) return false;
    }
    return true;
}

rf_io rf_call_io(const rf_call *call) {
    return (rf_io){.device = rf_cpu_device(),
                   rf_search_of(&call->options->search, call->options->table),
                   .any_shards = true};
}

static bool take_receivers_own(const rf_call *call, size_t receivers, rf_request *request) {
    const rf_antenna_options *rx = &call->options->radio.end[1];
    call->options->radio.takes_receivers_own = true;
    if (rx->turn.n > 1) request->rx_turn = rx->turn;
    if (rx->velocity.n > 1) request->rx_velocity = rx->velocity;
    return ((rx->turn.n < 2 || rx->turn.n == receivers) &&
            (rx->velocity.n < 2 || rx->velocity.n == receivers)) ||
           rf_fail(call->err,
                   "give --rx-velocity and --rx-orientation once, or once for each of the %zu receivers",
                   receivers);
}

bool rf_call_links_open(rf_call_links *links, const rf_call *call, rf_tracer *tracer,
                        rf_given_antennas given) {
    static const char *const family_names[RF_FAMILIES] = {"", "canyon", "city"};
    rf_request *request = &links->request;
    *request = call->options->scene.request;
    request->scene = family_names[tracer->family];
    if (call->options->measured) request->links_file = call->options->measured;
    if (request->links_file && given.receivers + request->rx_geo.n)
        return rf_fail(call->err, "give receivers or --links, but not both");
    if (given.receivers && !take_receivers_own(call, given.receivers + request->rx_geo.n, request))
        return false;
    rf_setting setting = {request, tracer->scene, tracer->region, tracer->sources};
    if (request->has_area) {
        setting.region.low = request->area.low;
        setting.region.high = request->area.high;
    }
    if (!copy_points(given.tx, given.transmitters, &request->tx, call->err) ||
        !copy_points(given.rx, given.receivers, &request->rx, call->err) ||
        !rf_layout_make_in(&links->layout, &setting, given.on_grid, call->err))
        return false;
    links->io = rf_call_io(call);
    links->io.tree_cache = tracer->tree_cache;
    links->io.search.on_grid = given.on_grid;
    links->io.read = rf_generator_read;
    links->io.source = rf_generator_of(&links->layout);
    return true;
}

void rf_call_links_close(rf_call_links *links) {
    free(links->io.source);
    rf_layout_free(&links->layout);
    free(links->request.tx.at);
    free(links->request.rx.at);
}
