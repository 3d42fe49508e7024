/* Rows, cells and numbers of a table, as spreadsheets save it. */
#ifndef RF_FILES_IMPORT_SHEET_H
#define RF_FILES_IMPORT_SHEET_H

#include "core/memory.h"

/* Set `at`, `delimiter` and `next_line`, and zero the rest. Free `text` and `cells` when done. */
typedef struct {
    const char *at;
    size_t line, next_line; /* where this row starts, and the next */
    char delimiter;
    rf_bytes text;
    RF_VEC(size_t) cells; /* offsets into the text */
} rf_sheet;

/* Splits off one row, with quoted cells as RFC 4180 has them. */
bool rf_sheet_next(rf_sheet *sheet);
/* Empty past the row's end. */
char *rf_sheet_cell(const rf_sheet *sheet, size_t column);

/* Drops the spaces and apostrophes that pad a number or group its digits, and mends a typeset minus. */
void rf_tidy_number(char *text);
/* The decimal mark that a tidy value proves, or 0. */
char rf_proven_mark(const char *text);
/* Its message starts with `name`. */
bool rf_sheet_number(const char *text, char decimal, double most, const char *name, double *value,
                     rf_error *err);

#endif
