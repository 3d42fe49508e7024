#include "stream/scene_memory.h"

#include "core/random.h"

/* Together these bound the memory at some 70 MB. */
#define SLOTS 1024
#define LARGEST_RECORD 8192

rf_scene *rf_scene_recall(const rf_scene_memory *memory, const rf_record *record) {
    if (!memory->slot || record->size > LARGEST_RECORD) return NULL;
    const rf_known_scene *known = &memory->slot[rf_hash(0, record->data, record->size) % SLOTS];
    return known->record.n == record->size && !memcmp(known->record.at, record->data, record->size)
               ? known->scene
               : NULL;
}

void rf_scene_remember(rf_scene_memory *memory, const rf_record *record, rf_scene *scene) {
    if (record->size > LARGEST_RECORD) return;
    if (!memory->slot) memory->slot = rf_zalloc(SLOTS, sizeof *memory->slot);
    uint64_t hash = rf_hash(0, record->data, record->size);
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
