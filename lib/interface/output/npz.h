/* NumPy's .npz archives, filled through scratch files so that they may be larger than memory. */
#ifndef RF_INTERFACE_OUTPUT_NPZ_H
#define RF_INTERFACE_OUTPUT_NPZ_H

#include "core/memory.h"
#include "core/npy.h"

#include <stdio.h>

/* Set the name, the type, the axes and all of the shape but its first length, which counts the rows. */
typedef struct {
    const char *name;
    rf_npy array;
    FILE *file;
    bool in_memory; /* and then in `bytes`, not in the file */
    rf_bytes bytes;
} rf_column;

#define RF_MOST_COLUMNS 48

/* Set `in_memory`, and zero the rest. */
typedef struct {
    bool in_memory;
    size_t n;
    rf_column at[RF_MOST_COLUMNS];
} rf_columns;

/* Adds a whole array, as a copy. */
void rf_columns_put(rf_columns *columns, const char *name, rf_npy array, const void *data);
/* Adds a whole array to columns in memory, and returns it to be filled. */
void *rf_columns_make(rf_columns *columns, const char *name, rf_npy array);

/* Failures are kept for rf_npz_close. */
void rf_column_add(rf_column *column, const void *rows, size_t count);
/* Writes the archive if `keep`, whole or not at all, and releases the columns. */
bool rf_npz_close(rf_column *columns, size_t count, const char *path, bool keep, rf_error *err);

#endif
