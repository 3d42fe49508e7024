#include "interface/output/channel_output.h"

#include "core/file.h"
#include "files/stream/csv.h"

#define CHANNEL_COLUMNS "path_loss_db,rms_delay_spread_ns,k_factor_db"

#define LINK_COLUMNS "link,transmitter,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,paths," CHANNEL_COLUMNS
#define PATH_COLUMNS                                                                                         \
    "link,order,length_m,delay_ns,gain_re,gain_im,gain_db,phase_deg,theta_t_deg,phi_t_deg,theta_r_deg,phi_"  \
    "r_deg," CHANNEL_COLUMNS ",points,materials"

static void put_channel(rf_bytes *out, const rf_channel *channel) {
    rf_csv_number(out, channel->path_loss, 4);
    rf_csv_number(out, 1e9 * channel->delay_spread, 5);
    rf_csv_number(out, channel->k_factor, 4);
}

typedef struct {
    rf_output out;
    bool has_extra_columns; /* the Doppler shift of a path, or the search of a link */
} table;

static bool write_paths(void *context, const rf_entry *entry, uint64_t at, rf_error *err) {
    table *t = context;
    (void)at;
    rf_bytes channel = {0}, rows = {0};
    put_channel(&channel, &entry->channel);
    const char *text = rf_entry_text(entry);
    for (const rf_entry_path *p = rf_entry_paths(entry); p < rf_entry_paths(entry) + entry->paths;
         text += p++->text) {
        RF_APPEND(rows, text, p->gap);
        RF_APPEND(rows, channel.at, channel.n);
        RF_APPEND(rows, text + p->gap, p->doppler_at - p->gap);
        if (t->has_extra_columns) rf_csv_number(&rows, p->tap.doppler, 6);
        RF_APPEND(rows, text + p->doppler_at, p->text - p->doppler_at);
    }
    bool ok = rf_output_write(&t->out, rows.at, rows.n, err);
    free(channel.at);
    free(rows.at);
    return ok;
}

static bool write_link(void *context, const rf_entry *entry, uint64_t at, rf_error *err) {
    (void)at;
    rf_bytes row = {0};
    rf_csv_count(&row, entry->link.number);
    rf_csv_count(&row, entry->link.transmitter);
    rf_csv_point(&row, entry->link.tx);
    rf_csv_point(&row, entry->link.rx);
    rf_csv_count(&row, entry->paths);
    put_channel(&row, &entry->channel);
    if (((table *)context)->has_extra_columns) {
        rf_csv_word(&row, rf_entry_is_learned(entry) ? "learned" : "exact");
        rf_bytes_printf(&row, isnan(entry->effort.missing) ? "," : "%.3f,", entry->effort.missing);
    }
    rf_csv_end(&row);
    bool ok = rf_output_write(&((table *)context)->out, row.at, row.n, err);
    free(row.at);
    return ok;
}

static bool write_table(rf_spool *spool, const char *path, const char *heading, bool has_extra_columns,
                        bool (*write)(void *, const rf_entry *, uint64_t, rf_error *), rf_error *err) {
    table t = {.has_extra_columns = has_extra_columns};
    bool ok = rf_output_open(&t.out, path, err) && rf_output_write(&t.out, heading, strlen(heading), err) &&
              rf_spool_visit(spool, write, &t, err);
    return rf_output_close(&t.out, ok, err);
}

bool rf_write_path_rows(rf_spool *spool, bool moves, const char *path, rf_error *err) {
    return write_table(spool, path, moves ? PATH_COLUMNS ",doppler_hz,kinds\n" : PATH_COLUMNS ",kinds\n",
                       moves, write_paths, err);
}

bool rf_write_link_rows(rf_spool *spool, bool names_search, const char *path, rf_error *err) {
    return write_table(spool, path, names_search ? LINK_COLUMNS ",search,missing_db\n" : LINK_COLUMNS "\n",
                       names_search, write_link, err);
}
