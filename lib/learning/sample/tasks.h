/* For the samplers that propose reflections: links in tasks as large as suits the device. */
#ifndef RF_LEARNING_SAMPLE_TASKS_H
#define RF_LEARNING_SAMPLE_TASKS_H

#include "learning/sample/method.h"
#include "paths/trace/candidates.h"

/* A link of one of the batches. */
typedef struct {
    rf_collector *collector;
    uint32_t link;
} rf_task_link;

typedef struct {
    /* Readies a batch, and returns the share of a task that each of its links is; 0 if they need no work. */
    double (*open)(const rf_sampler *sampler, rf_collector *collector);
    /* `buffers` are zeroed at first, and then as this thread last left them. */
    void (*work)(const rf_sampler *sampler, void *buffers, const rf_task_link *links, size_t count);
    size_t buffer_size;
} rf_task_work;

bool rf_run_in_tasks(rf_sampler *sampler, rf_batch *const *batches, size_t count, const rf_task_work *work,
                     rf_error *err);

/* These samplers know only reflections, so a limit on those is one on the order. */
static inline int rf_deepest_order(const rf_rules *rules) {
    return RF_MIN(rules->max_order, rules->reflections);
}

#define RF_CITY_FACETS 1000

#endif
