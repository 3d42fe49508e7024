#include "files/import/drive_test_file.h"

#include "core/text.h"
#include "files/import/link_table.h"

#define MOST_DECIBELS 400
#define LEAST_RSRP (-156.0) /* dBm, that a phone reports (3GPP TS 38.133, 10.1.6) */
/* What phones and their apps write where they have no value. The first is Android's CellInfo.UNAVAILABLE. */
#define HUGE_PLACEHOLDERS "2147483647 -2147483647 -2147483648 32767 -32768 65535 999 -999 9999 -9999"

typedef struct {
    rf_measurements *out;
    rf_table groups, cells;
} reader;

static bool is_placeholder(const rf_link_table *t, double value) {
    bool is_power = !rf_table_has(t, RF_COLUMN_LOSS);
    if (is_power && t->sense[RF_COLUMN_POWER] == RF_RSRP && value < LEAST_RSRP) return true;
    return value == 0 || value == -1 || (is_power && value == -200);
}

static bool read_power(const rf_link_table *t, double *power, rf_error *err) {
    char *text = rf_table_cell(t, RF_COLUMN_POWER), *unit = strcasestr(text, "dB");
    if (unit && rf_find_word("dB dBm", " ", unit) >= 0) *unit = 0;
    char *whole = rf_strndup(text, strcspn(text, ".,"));
    bool lacking =
        rf_is_no_value(text) || rf_find_word(HUGE_PLACEHOLDERS, " ", whole) >= 0 || rf_row_has_no_fix(t);
    free(whole);
    *power = NAN;
    if (lacking) return true;
    if (!rf_table_number(t, RF_COLUMN_POWER, power, err)) return false;
    if (fabs(*power) > MOST_DECIBELS)
        return rf_fail(err, "%s is %g; give decibels, and leave a cell empty where nothing was measured",
                       rf_column_name(t, RF_COLUMN_POWER), *power);
    if (is_placeholder(t, *power)) *power = NAN;
    return true;
}

static bool read_measurement(const rf_link_table *t, void *context, rf_error *err) {
    reader *r = context;
    rf_measurements *out = r->out;
    rf_measurement row = {.at = {NAN, NAN}};
    if (!read_power(t, &row.power, err)) return false;
    rf_error unread;
    if (!rf_table_number(t, RF_COLUMN_RX, &row.at.x, &unread) ||
        !rf_table_number(t, RF_COLUMN_RX + 1, &row.at.y, &unread))
        row.at.x = NAN;
    char *cell = rf_trim(rf_table_cell(t, RF_COLUMN_CELL));
    if (!*cell) cell = rf_trim(rf_table_cell(t, RF_COLUMN_PCI));
    row.cell = isnan(row.power) ? 0 : rf_table_add(&r->cells, (rf_name[]){rf_name_of(cell)});
    /* Each cell has a power of its own, so it is a group unless the table has those. */
    const char *group = rf_table_has(t, RF_COLUMN_GROUP) ? rf_trim(rf_table_cell(t, RF_COLUMN_GROUP)) : cell;
    if (!isnan(row.power) || rf_table_has(t, RF_COLUMN_GROUP)) {
        row.group = rf_table_add(&r->groups, (rf_name[]){rf_name_of(group)});
        if (row.group == out->group.n) RF_PUSH(out->group, rf_strdup(group));
    }
    if (out->row.n == RF_MAX_MEASUREMENTS || out->group.n > RF_MAX_GROUPS)
        return rf_fail(err, "the table is past the limit of %u rows or %u groups", RF_MAX_MEASUREMENTS,
                       RF_MAX_GROUPS);
    out->is_loss = rf_table_has(t, RF_COLUMN_LOSS);
    out->in_degrees = t->degrees[1];
    if (out->is_loss) row.power = -row.power;
    RF_PUSH(out->row, row);
    return true;
}

bool rf_parse_measurements(rf_measurements *out, rf_source_file *source, char decimal, rf_error *err) {
    rf_link_table t = {decimal, .needed[RF_COLUMN_POWER] = true};
    reader r = {out, {.key_size = sizeof(rf_name)}, {.key_size = sizeof(rf_name)}};
    bool ok = rf_read_rows(&t, source, "one of power_dbm, rsrp_dbm and loss_db", read_measurement, &r, err);
    out->cells = r.cells.count;
    rf_table_free(&r.groups);
    rf_table_free(&r.cells);
    free(t.unused.at);
    return ok;
}

void rf_measurements_free(rf_measurements *m) {
    for (size_t i = 0; i < m->group.n; i++) free(m->group.at[i]);
    free((void *)m->group.at);
    free(m->row.at);
}
