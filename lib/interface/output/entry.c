#include "interface/output/entry.h"

#include "files/stream/csv.h"
#include "paths/trace/replay.h"
#include "physics/radio/calibration.h"

static void put_row(rf_bytes *out, uint64_t link, const rf_scene *scene, const rf_path *path,
                    rf_entry_path *stored) {
    const rf_tap *tap = &stored->tap;
    size_t start = out->n;
    rf_csv_count(out, link);
    rf_csv_count(out, (uint64_t)path->order);
    rf_csv_number(out, tap->length, RF_METRE_DECIMALS);
    rf_csv_number(out, 1e9 * tap->delay, 6);
    rf_csv_real(out, creal(tap->gain));
    rf_csv_real(out, cimag(tap->gain));
    rf_csv_number(out, rf_decibels(rf_power_of(tap->gain)), 4);
    rf_csv_number(out, carg(tap->gain + 0.0 * I) / RF_DEGREE, 4);
    for (int k = 0; k < 4; k++) rf_csv_number(out, tap->angle[k] / RF_DEGREE, 5);
    stored->gap = (uint32_t)(out->n - start);
    rf_csv_points(out, path->point, path->order);
    rf_bytes names = {0};
    for (int k = 0; k < path->order; k++)
        rf_bytes_printf(&names, "%s%s", k ? "|" : "", rf_facet_material(scene, path->facet[k])->name);
    rf_put_csv_text(out, names.at ? names.at : "");
    free(names.at);
    RF_PUSH(*out, ',');
    stored->doppler_at = (uint32_t)(out->n - start);
    rf_csv_kinds(out, path);
    rf_csv_end(out);
    stored->text = (uint32_t)(out->n - start);
}

void rf_entry_add_path(rf_entry_maker *m, uint64_t link, const rf_path *path, const rf_transfer *transfer,
                       rf_tap tap, const rf_scene *scene) {
    rf_entry_path stored = {tap,
                            *transfer,
                            (uint64_t)path->order,
                            .depth = (uint8_t)rf_path_depth(path),
                            .main_kind = (uint8_t)rf_path_main_kind(path),
                            .weight = path->weight,
                            .shadow = path->shadow};
    if (scene) put_row(&m->text, link, scene, path, &stored);
    RF_APPEND(m->facet, path->facet, stored.order);
    rf_copy(stored.kind, path->kind, stored.order);
    rf_copy(stored.side, path->side, stored.order);
    RF_PUSH(m->path, stored);
    RF_APPEND(m->point, path->point, stored.order);
}

void rf_entry_add_from(rf_entry_maker *m, const rf_entry *entry, uint64_t orders) {
    const rf_v3 *point = rf_entry_points(entry);
    const char *text = rf_entry_text(entry);
    for (const rf_entry_path *p = rf_entry_paths(entry); p < rf_entry_paths(entry) + entry->paths;
         point += p->order, text += p->text, p++) {
        if (!(orders >> p->depth & 1)) continue;
        RF_PUSH(m->path, *p);
        RF_APPEND(m->point, point, p->order);
        RF_APPEND(m->facet, rf_entry_facets(entry) + (point - rf_entry_points(entry)), p->order);
        RF_APPEND(m->text, text, p->text);
    }
}

void rf_entry_finish(rf_entry_maker *m, rf_entry head, rf_bytes *out) {
    RF_RESIZE(m->tap, m->path.n);
    for (size_t i = 0; i < m->path.n; i++) m->tap.at[i] = m->path.at[i].tap;
    head.channel = rf_channel_of(m->tap.at, m->tap.n);
    if (isinf(head.channel.path_loss)) head.channel.path_loss = -rf_decibels(head.floor);
    head.paths = m->path.n;
    head.bounces = m->point.n;
    head.text = m->text.n;
    size_t facet_bytes = m->facet.n * sizeof *m->facet.at;
    while ((facet_bytes + m->text.n) % 8) RF_PUSH(m->text, 0);
    head.bytes = sizeof head + m->path.n * sizeof *m->path.at + m->point.n * sizeof *m->point.at +
                 facet_bytes + m->text.n;
    RF_APPEND(*out, &head, sizeof head);
    RF_APPEND(*out, m->path.at, m->path.n * sizeof *m->path.at);
    RF_APPEND(*out, m->point.at, m->point.n * sizeof *m->point.at);
    RF_APPEND(*out, m->facet.at, facet_bytes);
    RF_APPEND(*out, m->text.at, m->text.n);
    m->facet.n = m->path.n = m->point.n = m->text.n = 0;
}

void rf_entry_maker_free(rf_entry_maker *m) {
    free(m->path.at);
    free(m->tap.at);
    free(m->facet.at);
    free(m->point.at);
    free(m->text.at);
}

typedef struct {
    const rf_radio *radio;
    const rf_environment *environment;
    const rf_batch *batch;
    bool rows;
    rf_bytes *out;
    rf_corrector corrector;
    rf_entry_maker maker;
} writer;

/* A sampler that did not know the antennas told what it left of the isotropic power. All of that may lie in
 * their beams, and so may what its floor dropped. */
static double missing_for(const rf_ends *ends, const rf_found *found, double within) {
    double isotropic = 0, heard = 0;
    for (size_t i = 0; i < found->count; i++) {
        isotropic += rf_transfer_peak(&found->transfer[i]);
        heard += rf_power_of(rf_path_gain(ends, &found->transfer[i]));
    }
    if (!(heard > 0)) return found->effort.missing;
    const double left = isotropic * (rf_from_decibels(found->effort.missing) - 1 + rf_from_decibels(-within));
    return rf_decibels(1 + left * rf_peak_gain(&ends->tx) * rf_peak_gain(&ends->rx) / heard);
}

static void put_entry(void *context, const rf_found *found) {
    writer *w = context;
    const rf_batch *b = w->batch;
    size_t link = found->link;
    rf_entry head = {
        .link = rf_batch_link(b, link), w->environment->frequency, .orders = rf_rules_orders(&b->rules)};
    rf_ends ends = rf_ends_of(w->radio, b->scene, head.frequency, &head.link);
    head.effort = found->effort;
    if (b->missing.n && !b->is_heard && !rf_radio_is_plain(w->radio))
        head.effort.missing = missing_for(&ends, found, b->rules.within);
    head.floor = rf_correct(&w->corrector, &ends, found->way_in, found->path, found->transfer, found->count);
    for (size_t i = 0; i < found->count; i++)
        rf_entry_add_path(&w->maker, head.link.number, &found->path[i], &found->transfer[i],
                          rf_tap_of(&ends, &found->transfer[i], w->radio->baseband),
                          w->rows ? b->scene : NULL);
    rf_entry_finish(&w->maker, head, w->out);
}

bool rf_put_entries(rf_radio *radio, const rf_batch *batch, bool rows, rf_bytes *out, rf_error *err) {
    rf_environment environment;
    writer w = {radio, &environment, batch, rows, .out = out};
    bool ok = rf_environment_open(&environment, batch->scene, &batch->rules,
                                  rf_channel_frequency(radio, batch), &radio->warned, err) &&
              rf_corrector_open(&w.corrector, radio->calibration, &environment, err);
    if (ok) rf_batch_replay(batch, &environment, (rf_sink){put_entry, &w, .takes_way_in = true});
    rf_environment_close(&environment);
    rf_entry_maker_free(&w.maker);
    free(w.corrector.by_material);
    return ok;
}
