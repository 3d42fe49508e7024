/* The links that a model learns from, held in memory, and those held out to validate it. */
#ifndef RF_LEARNING_TRAIN_LINKS_H
#define RF_LEARNING_TRAIN_LINKS_H

#include "files/stream/batch.h"
#include "learning/train/settings.h"
#include "paths/trace/candidates.h"

typedef struct {
    rf_v3 tx, rx;
    uint32_t scene;
} rf_example_link;

typedef struct {
    rf_scene *scene;
    size_t runs;
} rf_held_scene;

typedef struct {
    RF_VEC(rf_held_scene) scene; /* equal ones only once */
    RF_VEC(rf_example_link) link;
    rf_indices run_end;        /* a run is consecutive links with one scene and transmitter */
    RF_VEC(rf_batch *) solved; /* for a power model: each link, with its valid paths */
    RF_VEC(rf_batch *) truth;  /* the validation links, with their valid paths */
    uint64_t hash;             /* of all the input */
    char *source;              /* the command that made it */
} rf_link_set;

void rf_link_set_free(rf_link_set *set);

/* A reference to a link's scene, for tracing. A scene with one transmitter is copied, so that what
 * tracing builds does not pile up over a large set. */
rf_scene *rf_link_set_scene(const rf_link_set *set, size_t link);

/* Appends up to `count` valid paths of the first links, as trajectories. */
void rf_link_set_paths(const rf_link_set *set, int order, size_t count, rf_candidates *out);

#endif
