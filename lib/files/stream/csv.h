/* Fields of CSV rows. Each is followed by a comma, which rf_csv_end turns into the end of the line. */
#ifndef RF_FILES_STREAM_CSV_H
#define RF_FILES_STREAM_CSV_H

#include "core/text.h"
#include "physics/path/path.h"

#define RF_METRE_DECIMALS 6

static inline void rf_csv_number(rf_bytes *out, double value, int decimals) {
    if (isfinite(value)) rf_put_fixed(out, value, decimals); /* what is undefined or infinite stays empty */
    RF_PUSH(*out, ',');
}

/* With eight digits, whatever its size. */
static inline void rf_csv_real(rf_bytes *out, double value) {
    if (value == 0 || !isfinite(value)) rf_csv_number(out, value, 0);
    else rf_bytes_printf(out, "%.7e,", value);
}

static inline void rf_csv_count(rf_bytes *out, uint64_t value) {
    rf_csv_number(out, (double)value, 0);
}

static inline void rf_csv_point(rf_bytes *out, rf_v3 point) {
    rf_csv_number(out, point.x, RF_METRE_DECIMALS);
    rf_csv_number(out, point.y, RF_METRE_DECIMALS);
    rf_csv_number(out, point.z, RF_METRE_DECIMALS);
}

/* Joins the fields written since `start` into one, with spaces between. */
static inline void rf_csv_join(rf_bytes *out, size_t start) {
    for (size_t at = start; at + 1 < out->n; at++)
        if (out->at[at] == ',') out->at[at] = ' ';
    if (out->n == start) RF_PUSH(*out, ',');
}

static inline void rf_csv_points(rf_bytes *out, const rf_v3 *points, int count) {
    size_t start = out->n;
    for (int k = 0; k < count; k++) rf_csv_point(out, points[k]);
    rf_csv_join(out, start);
}

static inline void rf_csv_word(rf_bytes *out, const char *word) {
    RF_APPEND(*out, word, strlen(word));
    RF_PUSH(*out, ',');
}

static inline void rf_csv_kinds(rf_bytes *out, const rf_path *path) {
    for (int k = 0; k < path->order; k++) RF_PUSH(*out, RF_KIND_LETTERS[path->kind[k]]);
    RF_PUSH(*out, ',');
}

static inline void rf_csv_end(rf_bytes *out) {
    out->at[out->n - 1] = '\n';
}

#endif
