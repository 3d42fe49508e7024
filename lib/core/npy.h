/* NumPy's .npy arrays, little-endian and in C order. */
#ifndef RF_CORE_NPY_H
#define RF_CORE_NPY_H

#include "core/memory.h"

#define RF_NPY_HEADER 128
#define RF_NPY_AXES 6

typedef struct {
    char type[8]; /* such as "<f4" */
    size_t axes, shape[RF_NPY_AXES];
    size_t count, item_size; /* these and `data` are filled by rf_npy_read */
    const char *data;        /* unaligned */
} rf_npy;

/* Reads the array that starts at *at, and moves *at past it. False if there is no whole one. */
bool rf_npy_read(const char **at, const char *end, rf_npy *array);
/* Always RF_NPY_HEADER bytes, so that a writer can come back to it when it knows the shape. */
void rf_npy_header(const rf_npy *array, char header[RF_NPY_HEADER]);

#endif
