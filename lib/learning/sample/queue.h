/* States in a heap, the best first. */
#ifndef RF_LEARNING_SAMPLE_QUEUE_H
#define RF_LEARNING_SAMPLE_QUEUE_H

#include "core/memory.h"

typedef struct {
    float priority;
    uint32_t state;
} rf_ranked;

typedef RF_VEC(rf_ranked) rf_queue;

static inline void rf_enqueue(rf_queue *queue, rf_ranked entry) {
    size_t at = queue->n;
    rf_ranked *heap = RF_RESIZE(*queue, at + 1);
    for (; at && heap[(at - 1) / 2].priority < entry.priority; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
}

/* The queue is not empty. */
static inline uint32_t rf_dequeue(rf_queue *queue) {
    rf_ranked *heap = queue->at, last = heap[--queue->n];
    uint32_t best = heap[0].state;
    size_t at = 0;
    for (size_t child = 1; child < queue->n; at = child, child = 2 * child + 1) {
        child += child + 1 < queue->n && heap[child + 1].priority > heap[child].priority;
        if (heap[child].priority <= last.priority) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return best;
}

#endif
