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

static inline bool rf_npy_is_real(const rf_npy *array) {
    return !strcmp(array->type, "<f4") || !strcmp(array->type, "<f8");
}

/* An item of such an array. */
static inline double rf_npy_real(const rf_npy *array, size_t index) {
    union {
        float single;
        double whole;
    } item;
    memcpy(&item, array->data + index * array->item_size, array->item_size);
    return array->item_size == sizeof(float) ? item.single : item.whole;
}

#endif
