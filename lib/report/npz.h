/* NumPy's .npz archives, filled through scratch files so that they may be larger than memory. */
#ifndef RF_REPORT_NPZ_H
#define RF_REPORT_NPZ_H

#include "core/npy.h"

#include <stdio.h>

/* Set the name, the type, the axes and all of the shape but its first length, which counts the rows. */
typedef struct {
    const char *name;
    rf_npy array;
    FILE *file;
} rf_column;

/* Failures are kept for rf_npz_close. */
void rf_column_add(rf_column *column, const void *rows, size_t count);
/* Writes the archive if `keep`, whole or not at all, and releases the columns. */
bool rf_npz_close(rf_column *columns, size_t count, const char *path, bool keep, rf_error *err);

#endif
