#include "report/channel_output.h"

#include "core/file.h"
#include "report/npz.h"
#include "stream/csv.h"

#define CHANNEL_COLUMNS "path_loss_db,rms_delay_spread_ns,k_factor_db"

static void put_channel(rf_bytes *out, const rf_channel *channel) {
    rf_csv_number(out, channel->path_loss, 4);
    rf_csv_number(out, 1e9 * channel->delay_spread, 5);
    rf_csv_number(out, channel->k_factor, 4);
}

static bool write_paths(void *out, const rf_entry *entry, uint64_t at, rf_error *err) {
    (void)at;
    rf_bytes channel = {0}, rows = {0};
    put_channel(&channel, &entry->channel);
    const char *text = rf_entry_text(entry);
    for (const rf_entry_path *p = rf_entry_paths(entry); p < rf_entry_paths(entry) + entry->paths;
         text += p++->text) {
        RF_APPEND(rows, text, p->gap);
        RF_APPEND(rows, channel.at, channel.n);
        RF_APPEND(rows, text + p->gap, p->text - p->gap);
    }
    bool ok = rf_output_write(out, rows.at, rows.n, err);
    free(channel.at);
    free(rows.at);
    return ok;
}

static bool write_link(void *out, const rf_entry *entry, uint64_t at, rf_error *err) {
    (void)at;
    rf_bytes row = {0};
    rf_csv_count(&row, entry->link);
    rf_csv_count(&row, entry->transmitter);
    rf_csv_point(&row, entry->tx);
    rf_csv_point(&row, entry->rx);
    rf_csv_count(&row, entry->paths);
    put_channel(&row, &entry->channel);
    rf_csv_end(&row);
    bool ok = rf_output_write(out, row.at, row.n, err);
    free(row.at);
    return ok;
}

static bool write_table(rf_spool *spool, const char *path, const char *heading,
                        bool (*write)(void *, const rf_entry *, uint64_t, rf_error *), rf_error *err) {
    rf_output out = {0};
    return rf_output_close(&out,
                           rf_output_open(&out, path, err) &&
                               rf_output_write(&out, heading, strlen(heading), err) &&
                               rf_spool_visit(spool, write, &out, err),
                           err);
}

bool rf_write_path_rows(rf_spool *spool, const char *path, rf_error *err) {
    return write_table(spool, path,
                       "link,order,length_m,delay_ns,gain_re,gain_im,gain_db,phase_deg,theta_t_deg,phi_t_deg,"
                       "theta_r_deg,phi_r_deg," CHANNEL_COLUMNS ",points,materials,kinds\n",
                       write_paths, err);
}

bool rf_write_link_rows(rf_spool *spool, const char *path, rf_error *err) {
    return write_table(spool, path,
                       "link,transmitter,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,paths," CHANNEL_COLUMNS "\n",
                       write_link, err);
}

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

bool rf_write_channel_npz(rf_spool *spool, double frequency, const char *path, rf_error *err) {
#define COLUMN(name, type, width) {#name, {type, (width) > 1 ? 2 : 1, .shape = {0, width}}, NULL},
    rf_column columns[] = {ARRAYS(COLUMN)};
    rf_column_add(&columns[AT_frequency], &frequency, 1);
    columns[AT_frequency].array.axes = 0;
    return rf_npz_close(columns, ARRAY_COUNT, path, rf_spool_visit(spool, add_to_arrays, columns, err), err);
}
