#include "files/stream/scene_memory.h"

#include "core/random.h"

/* Together these bound the memory at some 70 MB. */
#define SLOTS 1024
#define LARGEST_RECORD 8192

/* A position-weighted sum, which is several times quicker than rf_hash. A collision only costs a decoding. */
static uint64_t hash_of(const rf_record *record) {
    uint64_t sum = record->size, sum_of_sums = 0, word;
    for (size_t at = 0; at + sizeof word <= record->size; at += sizeof word) {
        memcpy(&word, (const char *)record->data + at, sizeof word);
        sum_of_sums += sum += word;
    }
    return rf_mix(rf_mix(sum) + sum_of_sums);
}

rf_scene *rf_scene_recall(const rf_scene_memory *memory, const rf_record *record) {
    if (!memory->slot || record->size > LARGEST_RECORD) return NULL;
    const rf_known_scene *known = &memory->slot[hash_of(record) % SLOTS];
    return known->record.n == record->size && !memcmp(known->record.at, record->data, record->size)
               ? known->scene
               : NULL;
}

void rf_scene_remember(rf_scene_memory *memory, const rf_record *record, rf_scene *scene) {
    if (record->size > LARGEST_RECORD) return;
    if (!memory->slot) memory->slot = rf_zalloc(SLOTS, sizeof *memory->slot);
    uint64_t hash = hash_of(record);
    rf_known_scene *known = &memory->slot[hash % SLOTS];
    if (known->hash == hash) {
        rf_scene_release(known->scene);
        known->scene = rf_scene_retain(scene);
        known->record.n = 0;
        RF_APPEND(known->record, record->data, record->size);
    }
    known->hash = hash;
}

void rf_scene_memory_free(rf_scene_memory *memory) {
    for (size_t i = 0; memory->slot && i < SLOTS; i++) {
        rf_scene_release(memory->slot[i].scene);
        free(memory->slot[i].record.at);
    }
    free(memory->slot);
    memory->slot = NULL;
}
