/* Tables whose rows are antennas, links or measurements, as planners and phones save them: finding the
 * header, the columns and the decimal mark, and telling data from notes and totals. */
#ifndef RF_FILES_IMPORT_LINK_TABLE_H
#define RF_FILES_IMPORT_LINK_TABLE_H

#include "files/import/headings.h"
#include "files/import/sheet.h"
#include "files/import/source.h"

#define RF_NO_COLUMN SIZE_MAX

/* Set the first five, and zero the rest. */
typedef struct {
    char decimal; /* '.', ',' or 0 to go by the file */
    bool of_sites;
    bool of_motion; /* which has its objects in the transmitter's column, and their poses in the receiver's */
    bool needed[RF_COLUMNS];
    const rf_scene *scene; /* by whose place x and y are known for degrees; may be NULL */

    rf_sheet sheet, header;
    size_t column[RF_COLUMNS], headings;
    rf_column_sense sense[RF_COLUMNS];
    const rf_named_unit *unit[RF_COLUMNS]; /* NULL unless the table names it */
    rf_bytes unused;                       /* a list of the headings that name no column */
    bool degrees[2];
    size_t rows, total_line; /* of data so far; and the line of a row of totals */
    double sum[RF_COORDINATES];
} rf_link_table;

/* Calls `read` for each row of data. `needs` lists the columns for a message. Free `unused` when done. */
bool rf_read_rows(rf_link_table *table, rf_source_file *source, const char *needs,
                  bool (*read)(const rf_link_table *, void *, rf_error *), void *context, rf_error *err);

static inline bool rf_table_has(const rf_link_table *t, int column) {
    return t->column[column] != RF_NO_COLUMN;
}

/* Empty if the table has no such column. */
static inline char *rf_table_cell(const rf_link_table *t, int column) {
    return rf_sheet_cell(&t->sheet, t->column[column]);
}

/* Trimmed, and without the apostrophe that keeps a spreadsheet from taking it for a formula. */
char *rf_table_text(const rf_link_table *table, int column);
const char *rf_column_name(const rf_link_table *table, int column);
/* In our unit; a frequency that names none is in MHz. A blank cell leaves the value as it is, unless the
 * column is needed. */
bool rf_table_number(const rf_link_table *table, int column, double *value, rf_error *err);
/* Likewise for yes or no. */
bool rf_table_flag(const rf_link_table *table, int column, bool *value, rf_error *err);
/* Whether a cell says, in any of the usual ways, that it has no value. */
bool rf_is_no_value(const char *text);
/* Whether a row of a log has no position: a phone without a fix writes nothing, or 0,0. */
bool rf_row_has_no_fix(const rf_link_table *table);

/* Whether a placed scene's plane can stand for the Earth there. */
bool rf_is_near_scene(const rf_scene *scene, rf_place place);
/* Replaces a latitude, longitude and height by x, y and z. */
bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err);

#endif
