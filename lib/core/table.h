/* Numbers distinct keys in order of first appearance. Keys have one fixed size and are copied. */
#ifndef RF_CORE_TABLE_H
#define RF_CORE_TABLE_H

#include "core/memory.h"
#include "core/shared.h"

/* Empty when zeroed but for key_size. */
typedef struct {
    size_t key_size, count, slots;
    uint32_t *slot;
    rf_bytes keys;
} rf_table;

void rf_table_reserve(rf_table *table, size_t count);
/* The key's number, which equals the former count if the key is new. */
uint32_t rf_table_add(rf_table *table, const void *key);
uint32_t rf_table_find(const rf_table *table, const void *key); /* or RF_ABSENT */
static inline const void *rf_table_key(const rf_table *table, uint32_t number) {
    return table->keys.at + number * table->key_size;
}
void rf_table_free(rf_table *table);

/* A fixed-size key that stands for a text of any length. */
typedef struct {
    uint64_t hash[2];
} rf_name;
rf_name rf_name_of(const char *text);

#endif
