#include "files/import/site_row.h"

#include "core/text.h"

static void put_cell(rf_bytes *row, const char *text) {
    for (; *text; text++) RF_PUSH(*row, *text == RF_CELL_END ? (char)' ' : *text);
    RF_PUSH(*row, RF_CELL_END);
}

/* The column that a cell serves, or -1. */
static int column_at(const rf_link_table *t, size_t cell) {
    for (int k = 0; k < RF_COLUMNS; k++)
        if (t->column[k] == cell) return k;
    return -1;
}

static void put_heading(rf_bytes *row, const rf_link_table *t, int column, const char *text) {
    const rf_heading own = rf_heading_of(RF_TABLE_OF_SITES, text, true);
    const bool is_renamed =
        column >= 0 && column < RF_COLUMN_RX + 2 && t->degrees[1] && own.column < RF_COORDINATES;
    const rf_named_unit *unit = column < 0 || is_renamed ? NULL : t->unit[column];
    char *heading = unit && unit != own.unit
                        ? rf_format("%s (%.*s)", text, (int)strcspn(unit->words, " "), unit->words)
                        : rf_strdup(is_renamed ? rf_column_name(t, column) : text);
    put_cell(row, heading);
    free(heading);
}

static void put_number(rf_bytes *row, const char *text, char decimal) {
    for (; *text; text++)
        if (*text == decimal || (*text != '.' && *text != ','))
            RF_PUSH(*row, *text == decimal ? (char)'.' : *text);
    RF_PUSH(*row, RF_CELL_END);
}

char *rf_site_row(const rf_link_table *t) {
    rf_bytes row = {0};
    for (size_t i = 0; i < t->headings; i++) {
        const int column = column_at(t, i);
        const char *cell = rf_trim(rf_sheet_cell(&t->sheet, i));
        cell += cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]);
        put_heading(&row, t, column, rf_trim(rf_sheet_cell(&t->header, i)));
        if (column >= 0 && rf_quantity_of(column)) put_number(&row, cell, t->decimal);
        else put_cell(&row, cell);
    }
    RF_PUSH(row, 0);
    return row.at;
}
