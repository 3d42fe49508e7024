#include "core/table.h"

#include "core/random.h"

static size_t slot_of(const rf_table *table, const void *key) {
    size_t at = rf_hash(0, key, table->key_size) & (table->slots - 1);
    while (table->slot[at] != RF_ABSENT &&
           memcmp(table->keys.at + table->slot[at] * table->key_size, key, table->key_size) != 0)
        at = (at + 1) & (table->slots - 1);
    return at;
}

void rf_table_reserve(rf_table *table, size_t count) {
    if (2 * count < table->slots) return;
    for (table->slots = 16; table->slots <= 2 * count;) table->slots *= 2;
    RF_RESERVE(table->keys, table->slots / 2 * table->key_size);
    free(table->slot);
    table->slot =
        memset(rf_alloc(table->slots, sizeof *table->slot), 0xff, table->slots * sizeof *table->slot);
    for (uint32_t i = 0; i < table->count; i++)
        table->slot[slot_of(table, table->keys.at + i * table->key_size)] = i;
}

uint32_t rf_table_add(rf_table *table, const void *key) {
    rf_table_reserve(table, table->count + 1);
    size_t at = slot_of(table, key);
    if (table->slot[at] == RF_ABSENT) {
        table->slot[at] = (uint32_t)table->count++;
        RF_APPEND(table->keys, key, table->key_size);
    }
    return table->slot[at];
}

uint32_t rf_table_find(const rf_table *table, const void *key) {
    return table->slots ? table->slot[slot_of(table, key)] : RF_ABSENT;
}

void rf_table_free(rf_table *table) {
    free(table->slot);
    free(table->keys.at);
    *table = (rf_table){.key_size = table->key_size};
}

rf_name rf_name_of(const char *text) {
    size_t length = strlen(text);
    return (rf_name){{rf_hash(length, text, length), rf_hash(~length, text, length)}};
}
