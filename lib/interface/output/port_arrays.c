#include "interface/output/port_arrays.h"

/* Arrays of all pairs are left out if they are larger than this, and mostly empty. */
#define SMALL_BYTES 64e6
#define MOSTLY_EMPTY 4

typedef struct {
    const rf_spool *spool;
    const rf_radio *radio;
    const rf_channel_shape *shape;
    rf_sampling sampling;
    size_t tx_ports, rx_ports;
    bool by_link; /* and then each link is a row of one column */
    size_t rows, columns, next_row;
    double complex *cir, *cfr;
    double *delay;
} arrays;

static rf_port_view view_of(const arrays *a, double complex *all, size_t row, size_t column, size_t inner) {
    size_t rx_stride = a->columns * a->tx_ports * inner;
    return (rf_port_view){all + row * a->rx_ports * rx_stride + column * a->tx_ports * inner, rx_stride,
                          inner};
}

static bool fill(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    arrays *a = context;
    (void)at, (void)err;
    size_t column = a->by_link ? 0 : rf_table_find(&a->shape->tx, (rf_antenna_key[]){rf_tx_key(e)});
    size_t row = a->by_link ? a->next_row++ : rf_table_find(&a->shape->rx, (rf_antenna_key[]){rf_rx_key(e)});
    double *delay = a->delay + (row * a->columns + column) * a->shape->paths;
    if (!e->paths || delay[0] >= 0) return true; /* the same pair again */
    rf_ends ends = rf_entry_ends(a->spool, a->radio, e);
    rf_port_view cir = view_of(a, a->cir, row, column, a->shape->paths * a->sampling.steps);
    rf_port_view cfr = view_of(a, a->cfr, row, column, a->sampling.steps * a->sampling.subcarriers);
    for (const rf_entry_path *p = rf_entry_paths(e); p < rf_entry_paths(e) + e->paths;
         p++, cir.at += a->sampling.steps) {
        *delay++ = p->tap.delay;
        rf_add_path_channel(&ends, &p->transfer, &p->tap, &a->sampling, cir, cfr);
    }
    return true;
}

static void put_arrays(const arrays *a, rf_columns *out) {
    size_t paths = a->shape->paths, steps = a->sampling.steps, subcarriers = a->sampling.subcarriers;
    if (a->by_link) {
        rf_columns_put(out, "link_cir_a",
                       (rf_npy){"<c16", 5, .shape = {a->rows, a->rx_ports, a->tx_ports, paths, steps}},
                       a->cir);
        rf_columns_put(out, "link_cir_tau", (rf_npy){"<f8", 2, .shape = {a->rows, paths}}, a->delay);
        if (subcarriers)
            rf_columns_put(
                out, "link_cfr",
                (rf_npy){"<c16", 5, .shape = {a->rows, a->rx_ports, a->tx_ports, steps, subcarriers}},
                a->cfr);
        return;
    }
    rf_columns_put(
        out, "cir_a",
        (rf_npy){"<c16", 6, .shape = {a->rows, a->rx_ports, a->columns, a->tx_ports, paths, steps}}, a->cir);
    rf_columns_put(out, "cir_tau", (rf_npy){"<f8", 3, .shape = {a->rows, a->columns, paths}}, a->delay);
    if (subcarriers)
        rf_columns_put(
            out, "cfr",
            (rf_npy){"<c16", 6, .shape = {a->rows, a->rx_ports, a->columns, a->tx_ports, steps, subcarriers}},
            a->cfr);
}

static void put_axes(const rf_sampling *s, rf_columns *out) {
    double *axis = rf_alloc(RF_MAX(s->steps, s->subcarriers), sizeof *axis);
    for (size_t t = 0; t < s->steps; t++) axis[t] = (double)t / s->rate;
    rf_columns_put(out, "times", (rf_npy){"<f8", 1, .shape = {s->steps}}, axis);
    for (size_t k = 0; k < s->subcarriers; k++) axis[k] = rf_subcarrier(s, k);
    if (s->subcarriers)
        rf_columns_put(out, "subcarriers", (rf_npy){"<f8", 1, .shape = {s->subcarriers}}, axis);
    free(axis);
}

static double bytes_a_pair(const arrays *a) {
    return (double)(a->tx_ports * a->rx_ports) * (double)a->sampling.steps *
           (double)(a->shape->paths + a->sampling.subcarriers) * sizeof(double complex);
}

static bool add(rf_spool *spool, arrays a, bool by_link, rf_columns *out, rf_error *err) {
    a.by_link = by_link;
    a.rows = by_link ? a.shape->links : a.shape->rx.count;
    a.columns = by_link ? 1 : a.shape->tx.count;
    size_t pairs = a.rows * a.columns, values = pairs * a.tx_ports * a.rx_ports * a.sampling.steps;
    if (!rf_check_memory(2 * (double)pairs * bytes_a_pair(&a), "the channel between all ports",
                         "take fewer links, steps or subcarriers, or prune paths with --within", err))
        return false;
    a.cir = rf_zalloc(values * a.shape->paths, sizeof *a.cir);
    a.cfr = rf_zalloc(values * a.sampling.subcarriers, sizeof *a.cfr);
    a.delay = rf_alloc(pairs * a.shape->paths, sizeof *a.delay);
    for (size_t i = 0; i < pairs * a.shape->paths; i++) a.delay[i] = -1;
    bool ok = rf_spool_visit(spool, fill, &a, err);
    if (ok) put_arrays(&a, out);
    free(a.cir);
    free(a.cfr);
    free(a.delay);
    return ok;
}

bool rf_port_arrays(rf_spool *spool, const rf_radio *radio, rf_sampling sampling,
                    const rf_channel_shape *shape, rf_columns *out, rf_error *err) {
    arrays a = {spool, radio, shape, sampling, .tx_ports = 1, .rx_ports = rf_antenna_ports(&radio->rx)};
    for (size_t i = 0; i < radio->transmitters; i++)
        a.tx_ports = RF_MAX(a.tx_ports, rf_antenna_ports(&radio->tx[i]));
    if (!sampling.steps && !sampling.subcarriers && a.tx_ports * a.rx_ports == 1) return true;
    a.sampling.steps = RF_MAX(sampling.steps, 1);
    put_axes(&a.sampling, out);
    size_t pairs = shape->rx.count * shape->tx.count;
    bool wasteful = pairs > MOSTLY_EMPTY * shape->links && (double)pairs * bytes_a_pair(&a) > SMALL_BYTES;
    return (wasteful || add(spool, a, false, out, err)) &&
           (pairs == shape->links || add(spool, a, true, out, err));
}
