#include "interface/output/channel_arrays.h"

#include "interface/output/port_arrays.h"

/* Name, type, and values a row. */
/* clang-format off */
#define ARRAYS(X)                                                                                    \
    X(frequency, "<f8", 1)                                                                           \
    X(link, "<i8", 1) X(transmitter, "<i8", 1) X(tx, "<f8", 3) X(rx, "<f8", 3) X(paths, "<i8", 1)    \
    X(path_loss_db, "<f8", 1) X(rms_delay_spread, "<f8", 1) X(k_factor_db, "<f8", 1)                 \
    X(link_frequency, "<f8", 1) X(scene, "<i8", 1) X(tx_index, "<i8", 1) X(rx_index, "<i8", 1)       \
    X(learned, "|b1", 1) X(missing_db, "<f8", 1)                                                     \
    X(path_link, "<i8", 1) X(order, "<i8", 1) X(a, "<c16", 1) X(tau, "<f8", 1) X(theta_t, "<f8", 1)  \
    X(phi_t, "<f8", 1) X(theta_r, "<f8", 1) X(phi_r, "<f8", 1) X(doppler, "<f8", 1)                  \
    X(kinds, "|S20", 1) X(points, "<f8", 3) X(facets, "<u4", 1)
/* clang-format on */
#define NUMBER(name, ...) AT_##name,
enum { ARRAYS(NUMBER) ARRAY_COUNT };

typedef struct {
    rf_column *column;
    rf_table scenes;
    rf_channel_shape shape;
} collector;

static bool add_to_arrays(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    (void)at, (void)err;
    collector *c = context;
    rf_column *column = c->column;
    const uint64_t scene = rf_table_add(&c->scenes, &e->scene),
                   tx = rf_table_add(&c->shape.tx, (rf_antenna_key[]){rf_tx_key(e)}),
                   rx = rf_table_add(&c->shape.rx, (rf_antenna_key[]){rf_rx_key(e)});
    c->shape.links++;
    c->shape.paths = RF_MAX(c->shape.paths, e->paths);
    const void *of_link[] = {&e->link.number,
                             &e->link.transmitter,
                             &e->link.tx,
                             &e->link.rx,
                             &e->paths,
                             &e->channel.path_loss,
                             &e->channel.delay_spread,
                             &e->channel.k_factor,
                             &e->frequency,
                             &scene,
                             &tx,
                             &rx,
                             &(bool){rf_entry_is_learned(e)},
                             &e->effort.missing};
    for (size_t k = 0; k < RF_COUNT(of_link); k++) rf_column_add(&column[AT_link + k], of_link[k], 1);
    for (const rf_entry_path *p = rf_entry_paths(e); p < rf_entry_paths(e) + e->paths; p++) {
        char kinds[RF_MAX_POINTS] = {0};
        for (size_t k = 0; k < p->order; k++) kinds[k] = RF_KIND_LETTERS[p->kind[k]];
        const void *of_path[] = {
            &e->link.number,  &p->order,        &p->tap.gain,     &p->tap.delay,   &p->tap.angle[0],
            &p->tap.angle[1], &p->tap.angle[2], &p->tap.angle[3], &p->tap.doppler, kinds};
        for (size_t k = 0; k < RF_COUNT(of_path); k++)
            rf_column_add(&column[AT_path_link + k], of_path[k], 1);
    }
    rf_column_add(&column[AT_points], rf_entry_points(e), e->bounces);
    rf_column_add(&column[AT_facets], rf_entry_facets(e), e->bounces);
    return true;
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
    rf_columns_put(out, "baseband", (rf_npy){"|b1", .axes = 0, .shape = {1}}, &radio->baseband);
    collector c = {columns,
                   {.key_size = sizeof(uint64_t)},
                   {.tx.key_size = sizeof(rf_antenna_key), .rx.key_size = sizeof(rf_antenna_key)}};
    bool ok = rf_spool_visit(spool, add_to_arrays, &c, err) &&
              rf_port_arrays(spool, radio, sampling, &c.shape, out, err);
    rf_table_free(&c.scenes);
    rf_table_free(&c.shape.tx);
    rf_table_free(&c.shape.rx);
    return ok;
}
