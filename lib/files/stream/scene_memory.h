/* Small scenes that a stream repeats, as a random family does. One that comes again is the same object,
 * so what tracing builds for it is built once. */
#ifndef RF_FILES_STREAM_SCENE_MEMORY_H
#define RF_FILES_STREAM_SCENE_MEMORY_H

#include "files/stream/container.h"
#include "scene/model/scene.h"

typedef struct {
    uint64_t hash;
    rf_bytes record;
    rf_scene *scene; /* NULL until the hash has come twice */
} rf_known_scene;

/* Empty when zeroed. */
typedef struct {
    rf_known_scene *slot;
} rf_scene_memory;

/* A borrowed scene that this very record gave before, or NULL. */
rf_scene *rf_scene_recall(const rf_scene_memory *memory, const rf_record *record);
void rf_scene_remember(rf_scene_memory *memory, const rf_record *record, rf_scene *scene);
void rf_scene_memory_free(rf_scene_memory *memory);

#endif
