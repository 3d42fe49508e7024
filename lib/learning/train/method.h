/* A way to get a gradient. A step is cut into a fixed number of parts, whose gradients are added in
 * order, so the result does not depend on the threads. */
#ifndef RF_LEARNING_TRAIN_METHOD_H
#define RF_LEARNING_TRAIN_METHOD_H

#include "core/random.h"
#include "learning/nn/network.h"
#include "learning/train/links.h"
#include "paths/trace/candidates.h"

#define RF_MAX_PARTS 4

/* What a method may read during a step. A trajectory is an rf_candidate whose `link` counts in `links`. */
typedef struct {
    const rf_settings *settings;
    const rf_link_set *links;
    const rf_network *network;
    uint64_t step;
    size_t parts;
    const rf_candidates *replay; /* the valid trajectories seen so far */
} rf_lesson;

typedef struct {
    /* Returns the method's own state, or NULL. */
    void *(*open)(const rf_lesson *lesson, rf_error *err);
    /* Adds one part's share to `gradient`, and returns its share of the loss. Only part 0 finds `valid`
     * trajectories. Parts may run at once. */
    double (*teach)(void *state, const rf_lesson *lesson, size_t part, float *gradient, rf_candidates *valid);
    void (*close)(void *state);
} rf_method;

extern const rf_method rf_paper_matching, rf_guided_matching, rf_guided_regression, rf_power_flows;

static inline rf_rng rf_lesson_rng(const rf_lesson *lesson, size_t purpose) {
    return rf_rng_for(lesson->settings->seed, RF_RNG_STEP, lesson->step * 16 + purpose);
}

static inline bool rf_lesson_replays(const rf_lesson *lesson) {
    return lesson->replay->n >= lesson->settings->batch && lesson->settings->alpha > 0;
}

/* How much of the batch falls to a part. */
static inline size_t rf_lesson_share(const rf_lesson *lesson, size_t part) {
    size_t batch = lesson->settings->batch;
    return batch * (part + 1) / lesson->parts - batch * part / lesson->parts;
}

#endif
