#include "networks/map/reception.h"

#include "core/pool.h"

#include "paths/trace/replay.h"
#include "scene/geom/query.h"

#define FLOAT_UNIT 1e15 /* keeps the faintest link within a float */

void rf_reception_add(rf_reception *sum, double share, const rf_reception *more) {
    sum->gain += share * more->gain;
    sum->incident += share * more->incident;
    sum->field += sqrt(share) * more->field;
    sum->paths += more->paths;
    for (int k = 0; k < 2; k++) sum->length[k] += share * more->length[k];
    for (int kind = 0; kind <= RF_KINDS; kind++) sum->by_kind[kind] += (float)(share * more->by_kind[kind]);
}

/* Batches of one scene and one search. */
typedef struct {
    const rf_reception_job *receiver;
    rf_batch *const *batch;
    rf_received *out;
    const rf_environment *environment; /* NULL without a frequency */
    rf_batch_links links;
    rf_corrector corrector;
} run;

static void add_path(rf_reception *sum, const rf_path *path, double power, double length) {
    const double excess = length - rf_distance(path->tx, path->rx);
    sum->gain += power;
    sum->length[0] += power * excess;
    sum->length[1] += power * excess * excess;
    sum->by_kind[rf_path_main_kind(path)] += (float)(power * FLOAT_UNIT);
    sum->paths++;
}

/* The sums over a link's paths, with their own corrections but not yet the link's. */
static rf_reception reception_of(const rf_ends *ends, const rf_found *found, const rf_reception_job *job) {
    rf_reception sum = {0};
    for (size_t i = 0; i < found->count; i++) {
        double complex gain = rf_path_gain(ends, &found->transfer[i]);
        add_path(&sum, &found->path[i], rf_power_of(gain), found->transfer[i].length);
        if (job->gives_field) sum.incident += rf_incident_power(&ends->tx, &found->transfer[i]);
        if (job->coherent) sum.field += gain * rf_carrier(ends->frequency, found->transfer[i].length);
    }
    return sum;
}

/* Scales the sums to what the link has once it is corrected. */
static void correct(rf_reception *sum, const rf_corrector *corrector, const rf_ends *ends,
                    const rf_way_in *way_in) {
    if (!rf_corrects_links(corrector, way_in)) return;
    const rf_reception traced = *sum;
    double power = rf_link_power(corrector, ends, rf_least_power_of(corrector, ends, way_in), traced.gain,
                                 rf_phone_height_for(corrector, ends));
    *sum = (rf_reception){0};
    if (traced.gain > 0) rf_reception_add(sum, power / traced.gain, &traced);
    else {
        *sum = (rf_reception){power, power, sqrt(power), .paths = traced.paths};
        sum->by_kind[way_in ? RF_TRANSMISSION : RF_SCATTERING] = (float)(power * FLOAT_UNIT);
    }
}

/* The same corrections, for a receiver that takes all that arrives. */
static double incident_power(const rf_corrector *corrector, rf_ends ends, const rf_way_in *way_in,
                             double traced) {
    if (!rf_corrects_links(corrector, way_in)) return traced;
    ends.rx = rf_plain_antenna();
    rf_least_power least = rf_least_power_of(corrector, &ends, way_in);
    if (way_in)
        least.power =
            rf_incident_power(&ends.tx, &way_in->transfer) *
            rf_from_decibels(rf_absorption_correction(corrector->calibration, way_in->transfer.foliage_loss,
                                                      way_in->transfer.entry_loss));
    return rf_link_power(corrector, &ends, least, traced, rf_phone_height_for(corrector, &ends));
}

static void take(void *context, const rf_found *found) {
    const run *r = context;
    rf_reception *sum = &r->out->link[found->link];
    if (!r->environment) {
        for (const rf_path *path = found->path; path != found->path + found->count; path++) {
            double length = rf_path_length(path);
            add_path(sum, path, path->weight * rf_power_of(1 / length), length);
        }
        return;
    }
    rf_ends ends = rf_ends_of(r->receiver->radio, r->environment->scene, r->environment->frequency,
                              (rf_link[]){rf_link_among(&r->links, found->link)});
    rf_correct_paths(&r->corrector, found->path, found->transfer, found->count);
    *sum = reception_of(&ends, found, r->receiver);
    const double incident = sum->incident;
    correct(sum, &r->corrector, &ends, found->way_in);
    if (r->receiver->gives_field)
        sum->incident = incident_power(&r->corrector, ends, found->way_in, incident);
}

/* A calibration's floor reaches links that no path does. */
static void fill_shadows(void *context, size_t number) {
    const run *r = context;
    const rf_batch *b = r->batch[number];
    for (size_t i = 0; i < b->link.n; i++) {
        rf_reception *sum = &r->out[number].link[i];
        if (sum->gain > 0) continue;
        rf_ends ends = rf_ends_of(r->receiver->radio, b->scene, r->environment->frequency,
                                  (rf_link[]){rf_batch_link(b, i)});
        correct(sum, &r->corrector, &ends, NULL);
    }
}

static void find_indoors(void *context, size_t number) {
    const run *r = context;
    const rf_batch *batch = r->batch[number];
    rf_find_indoors(rf_scene_mesh(batch->scene), batch->rx.at, batch->link.n, r->out[number].indoors);
}

static bool receive_run(rf_reception_job *receiver, rf_batch *const *batches, size_t count, rf_received *out,
                        rf_error *err) {
    rf_scene *scene = batches[0]->scene;
    bool bare = batches[0]->content == RF_LINKS;
    const rf_rules own = rf_batch_rules(batches[0], &receiver->searcher.settings.rules), *rules = &own;
    double frequency = rf_radio_frequency(receiver->radio, rules->frequency);
    if (!(frequency > 0) && (receiver->needs_frequency || rf_rules_have_kinds(rules))) {
        receiver->lacked_frequency = true;
        return rf_fail(err, "paths that diffract, scatter or cross walls have no gain without a frequency; "
                            "add --freq, such as --freq 3.5GHz");
    }
    rf_environment environment = {0};
    run r = {receiver, batches, out, frequency > 0 ? &environment : NULL, rf_links_of(batches, count), {0}};
    for (size_t i = 0; i < count; i++) out[i].frequency = frequency;
    bool ok =
        r.environment
            ? rf_environment_open(&environment, scene, rules, frequency, &receiver->radio->warned, err) &&
                  rf_corrector_open(&r.corrector, receiver->radio->calibration, &environment, err)
            : rf_expect_metres(scene, err);
    const rf_sink sink = {take, &r, .takes_way_in = true};
    if (ok && bare) ok = rf_search_run(&receiver->searcher, batches, count, r.environment, sink, err);
    else if (ok) rf_batch_replay(batches[0], r.environment, sink);
    if (ok && rf_corrects_links(&r.corrector, NULL)) rf_parallel(count, fill_shadows, &r);
    free(r.corrector.by_material);
    if (ok && receiver->asks_indoors) rf_parallel(count, find_indoors, &r);
    rf_environment_close(&environment);
    free(r.links.end);
    return ok;
}

rf_received *rf_receive(rf_reception_job *receiver, rf_batch *const *batches, size_t count, rf_error *err) {
    size_t links = rf_count_links(batches, count);
    rf_received *out = rf_zalloc(1, count * sizeof *out + links * (sizeof(rf_reception) + sizeof(bool)));
    rf_reception *reception = (rf_reception *)(out + count);
    bool *indoors = (bool *)(reception + links);
    for (size_t i = 0, first = 0; i < count; first += batches[i++]->link.n)
        out[i] = (rf_received){0, reception + first, indoors + first};
    for (size_t i = 0, length; i < count; i += length) {
        length = RF_MAX(rf_run_of_links(batches + i, count - i), 1);
        if (receive_run(receiver, batches + i, length, out + i, err)) continue;
        free(out);
        return NULL;
    }
    return out;
}
