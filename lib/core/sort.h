/* Sorting of indices, and of keys that carry an index in their low halves. */
#ifndef RF_CORE_SORT_H
#define RF_CORE_SORT_H

#include "core/memory.h"

/* A stable sort by the high halves, of which none is over `most`. `spare` is as long as `key`. */
void rf_radix_sort(uint64_t *key, uint64_t *spare, size_t count, uint64_t most);

void rf_sort_indices(uint32_t *index, size_t count);
/* Sorts a list, and drops its repeats. */
void rf_keep_distinct(rf_indices *list);

#endif
