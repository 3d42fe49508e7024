#include "core/sort.h"

#include <string.h>

void rf_radix_sort(uint64_t *key, uint64_t *spare, size_t count, uint64_t most) {
    for (int shift = 32; shift < 64 && most >> (shift - 32); shift += 8) {
        size_t start[257] = {0};
        for (size_t i = 0; i < count; i++) start[(key[i] >> shift & 255) + 1]++;
        for (size_t digit = 1; digit < 256; digit++) start[digit] += start[digit - 1];
        for (size_t i = 0; i < count; i++) spare[start[key[i] >> shift & 255]++] = key[i];
        memcpy(key, spare, count * sizeof *key);
    }
}
