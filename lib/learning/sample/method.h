/* What the three samplers have in common: one table of functions each, and what they work with. */
#ifndef RF_LEARNING_SAMPLE_METHOD_H
#define RF_LEARNING_SAMPLE_METHOD_H

#include "files/stream/batch.h"
#include "learning/nn/network.h"
#include "learning/sample/strategy.h"

#include "paths/beam/tree.h"

#include <pthread.h>

typedef struct rf_sampler rf_sampler;

typedef struct {
    /* Checks the models, and settles the strategy's defaults. Beams under the order *outlined need outlines.
     */
    bool (*prepare)(rf_sampler *sampler, int *outlined, rf_error *err);
    /* How many links are worth a job. */
    size_t (*grain)(const rf_sampler *sampler, const rf_scene *scene);
    /* Turns batches of links into batches of candidates or paths. */
    bool (*run)(rf_sampler *sampler, rf_batch *const *batches, size_t count, rf_error *err);
    /* Frees a thread's buffers. NULL if it keeps none. */
    void (*release)(void *buffers);
} rf_sampler_method;

extern const rf_sampler_method rf_paper_method, rf_guided_method, rf_power_method;

struct rf_sampler {
    const rf_sampler_method *method;
    rf_strategy strategy;
    const rf_ops *ops;
    int action_mask, distance_weight;     /* see rf_sampler_set_switches */
    rf_network network[RF_MAX_ORDER + 1]; /* the paper's by order; any other first */
    rf_tree_cache *tree_cache;
    _Atomic bool warned; /* of materials */
    pthread_mutex_t lock;
    RF_VEC(void *) idle; /* buffers that threads keep from task to task */
};

#endif
