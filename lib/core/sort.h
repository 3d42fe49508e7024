/* Sorting of keys that carry an index in their low halves. */
#ifndef RF_CORE_SORT_H
#define RF_CORE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* A stable sort by the high halves, of which none is over `most`. `spare` is as long as `key`. */
void rf_radix_sort(uint64_t *key, uint64_t *spare, size_t count, uint64_t most);

#endif
