#include "output/channel_arrays.h"

/* Name, type, and values a row. */
#define ARRAYS(X)                                                                                            \
    X(frequency, "<f8", 1)                                                                                   \
    X(link, "<i8", 1)                                                                                        \
    X(transmitter, "<i8", 1)                                                                                 \
    X(tx, "<f8", 3)                                                                                          \
    X(rx, "<f8", 3)                                                                                          \
    X(paths, "<i8", 1)                                                                                       \
    X(path_loss_db, "<f8", 1)                                                                                \
    X(rms_delay_spread, "<f8", 1)                                                                            \
    X(k_factor_db, "<f8", 1)                                                                                 \
    X(path_link, "<i8", 1)                                                                                   \
    X(order, "<i8", 1)                                                                                       \
    X(a, "<c16", 1)                                                                                          \
    X(tau, "<f8", 1)                                                                                         \
    X(theta_t, "<f8", 1)                                                                                     \
    X(phi_t, "<f8", 1)                                                                                       \
    X(theta_r, "<f8", 1)                                                                                     \
    X(phi_r, "<f8", 1)                                                                                       \
    X(doppler, "<f8", 1)                                                                                     \
    X(kinds, "|S20", 1)                                                                                      \
    X(points, "<f8", 3)
#define NUMBER(name, ...) AT_##name,
enum { ARRAYS(NUMBER) ARRAY_COUNT };

static bool add_to_arrays(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    (void)at, (void)err;
    rf_column *column = context;
    const void *of_link[] = {&e->link,
                             &e->transmitter,
                             &e->tx,
                             &e->rx,
                             &e->paths,
                             &e->channel.path_loss,
                             &e->channel.delay_spread,
                             &e->channel.k_factor};
    for (size_t k = 0; k < RF_COUNT(of_link); k++) rf_column_add(&column[AT_link + k], of_link[k], 1);
    for (const rf_entry_path *p = rf_entry_paths(e); p < rf_entry_paths(e) + e->paths; p++) {
        char kinds[RF_MAX_POINTS] = {0};
        for (size_t k = 0; k < p->order; k++) kinds[k] = RF_KIND_LETTERS[p->kind[k]];
        const void *of_path[] = {
            &e->link,         &p->order,        &p->tap.gain,     &p->tap.delay,   &p->tap.angle[0],
            &p->tap.angle[1], &p->tap.angle[2], &p->tap.angle[3], &p->tap.doppler, kinds};
        for (size_t k = 0; k < RF_COUNT(of_path); k++)
            rf_column_add(&column[AT_path_link + k], of_path[k], 1);
    }
    rf_column_add(&column[AT_points], rf_entry_points(e), e->bounces);
    return true;
}

/* Every receiver by every transmitter, in the order in which they first come. */
typedef struct {
    const rf_radio *radio;
    double frequency;
    rf_sampling sampling;
    rf_table tx, rx;
    size_t paths, ports[2];
    double complex *cir, *cfr;
    double *delay;
} dense;

static size_t tx_index(dense *d, const rf_entry *e) {
    return rf_table_add(&d->tx, (const double[]){e->tx.x, e->tx.y, e->tx.z, (double)e->transmitter});
}

static bool measure(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    dense *d = context;
    (void)at, (void)err;
    tx_index(d, e);
    rf_table_add(&d->rx, &e->rx);
    d->paths = RF_MAX(d->paths, e->paths);
    return true;
}

static rf_port_view view_of(const dense *d, double complex *all, size_t rx, size_t tx, size_t inner) {
    size_t rx_stride = d->tx.count * d->ports[0] * inner;
    return (rf_port_view){all + rx * d->ports[1] * rx_stride + tx * d->ports[0] * inner, rx_stride, inner};
}

static bool fill(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    dense *d = context;
    (void)at, (void)err;
    size_t tx = tx_index(d, e), rx = rf_table_find(&d->rx, &e->rx);
    double *delay = d->delay + (rx * d->tx.count + tx) * d->paths;
    if (!e->paths || delay[0] >= 0) return true; /* the same pair again */
    rf_ends ends = rf_ends_of(d->radio, d->frequency, e->transmitter, e->tx, e->rx);
    rf_port_view cir = view_of(d, d->cir, rx, tx, d->paths * d->sampling.steps),
                 cfr = view_of(d, d->cfr, rx, tx, d->sampling.steps * d->sampling.subcarriers);
    for (const rf_entry_path *p = rf_entry_paths(e); p < rf_entry_paths(e) + e->paths;
         p++, cir.at += d->sampling.steps) {
        *delay++ = p->tap.delay;
        rf_add_path_channel(&ends, &p->transfer, &p->tap, &d->sampling, cir, cfr);
    }
    return true;
}

static void add_dense_arrays(dense *d, rf_columns *out) {
    const rf_sampling *s = &d->sampling;
    rf_columns_put(
        out, "cir_a",
        (rf_npy){"<c16", 6,
                 .shape = {d->rx.count, d->ports[1], d->tx.count, d->ports[0], d->paths, s->steps}},
        d->cir);
    rf_columns_put(out, "cir_tau", (rf_npy){"<f8", 3, .shape = {d->rx.count, d->tx.count, d->paths}},
                   d->delay);
    double *axis = rf_alloc(RF_MAX(s->steps, s->subcarriers), sizeof *axis);
    for (size_t t = 0; t < s->steps; t++) axis[t] = (double)t / s->rate;
    rf_columns_put(out, "times", (rf_npy){"<f8", 1, .shape = {s->steps}}, axis);
    for (size_t k = 0; k < s->subcarriers; k++) axis[k] = rf_subcarrier(s, k);
    if (s->subcarriers) {
        rf_columns_put(out, "subcarriers", (rf_npy){"<f8", 1, .shape = {s->subcarriers}}, axis);
        rf_columns_put(
            out, "cfr",
            (rf_npy){"<c16", 6,
                     .shape = {d->rx.count, d->ports[1], d->tx.count, d->ports[0], s->steps, s->subcarriers}},
            d->cfr);
    }
    free(axis);
}

static bool add_dense(rf_spool *spool, dense *d, rf_columns *out, rf_error *err) {
    bool ok = rf_spool_visit(spool, measure, d, err);
    size_t pairs = d->rx.count * d->tx.count, steps = d->sampling.steps;
    double values = (double)pairs * (double)(d->ports[0] * d->ports[1]) * (double)steps;
    ok = ok &&
         rf_check_memory(2 * values * (double)(d->paths + d->sampling.subcarriers) * sizeof(double complex),
                         "the channel between all ports",
                         "take fewer links, steps or subcarriers, or prune paths with --within", err);
    if (ok) {
        d->cir = rf_zalloc((size_t)values * d->paths, sizeof *d->cir);
        d->cfr = rf_zalloc((size_t)values * d->sampling.subcarriers, sizeof *d->cfr);
        d->delay = rf_alloc(pairs * d->paths, sizeof *d->delay);
        for (size_t i = 0; i < pairs * d->paths; i++) d->delay[i] = -1;
    }
    if ((ok = ok && rf_spool_visit(spool, fill, d, err))) add_dense_arrays(d, out);
    free(d->cir);
    free(d->cfr);
    free(d->delay);
    rf_table_free(&d->tx);
    rf_table_free(&d->rx);
    return ok;
}

bool rf_channel_arrays(rf_spool *spool, const rf_radio *radio, double frequency, rf_sampling sampling,
                       rf_columns *out, rf_error *err) {
#define COLUMN(name, type, width)                                                                            \
    {#name, {type, (width) > 1 ? 2 : 1, .shape = {0, width}}, .in_memory = out->in_memory},
    rf_column *columns =
        memcpy(out->at + out->n, (const rf_column[]){ARRAYS(COLUMN)}, ARRAY_COUNT * sizeof *columns);
    out->n += ARRAY_COUNT;
    rf_column_add(&columns[AT_frequency], &frequency, 1);
    columns[AT_frequency].array.axes = 0;
    dense d = {radio,
               frequency,
               sampling,
               {.key_size = 4 * sizeof(double)},
               {.key_size = sizeof(rf_v3)},
               .ports = {1, rf_antenna_ports(&radio->rx)}};
    for (size_t i = 0; i < radio->transmitters; i++)
        d.ports[0] = RF_MAX(d.ports[0], rf_antenna_ports(&radio->tx[i]));
    d.sampling.steps = RF_MAX(sampling.steps, 1);
    bool wanted = sampling.steps || sampling.subcarriers || d.ports[0] * d.ports[1] > 1;
    return rf_spool_visit(spool, add_to_arrays, columns, err) && (!wanted || add_dense(spool, &d, out, err));
}
