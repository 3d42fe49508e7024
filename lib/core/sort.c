#include "core/sort.h"

static int by_value(const void *a, const void *b) {
    return RF_COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

void rf_sort_indices(uint32_t *index, size_t count) {
    rf_sort(index, count, sizeof *index, by_value);
}

void rf_keep_distinct(rf_indices *list) {
    rf_sort_indices(list->at, list->n);
    size_t kept = 0;
    for (size_t i = 0; i < list->n; i++)
        if (!kept || list->at[i] != list->at[kept - 1]) list->at[kept++] = list->at[i];
    list->n = kept;
}

void rf_radix_sort(uint64_t *key, uint64_t *spare, size_t count, uint64_t most) {
    for (int shift = 32; shift < 64 && most >> (shift - 32); shift += 8) {
        size_t start[257] = {0};
        for (size_t i = 0; i < count; i++) start[(key[i] >> shift & 255) + 1]++;
        for (size_t digit = 1; digit < 256; digit++) start[digit] += start[digit - 1];
        for (size_t i = 0; i < count; i++) spare[start[key[i] >> shift & 255]++] = key[i];
        memcpy(key, spare, count * sizeof *key);
    }
}
