/* The one thread pool. Loops nest, and a thread that has to wait runs items of deeper loops meanwhile,
 * so one heavy batch gets every core just as many light ones do. */
#ifndef RF_CORE_POOL_H
#define RF_CORE_POOL_H

#include <stdbool.h>
#include <stddef.h>

/* 0 means every core that the process may use.  */
void rf_set_threads(unsigned count);
unsigned rf_threads(void);
/* A hint: whether some thread has nothing to do. */
bool rf_threads_idle(void);

/* Calls body(context, i) for every i below count, and returns when all have. */
void rf_parallel(size_t count, void (*body)(void *context, size_t item), void *context);

/* Returns once ready(context) is true. It is called under a lock, so it may also claim what it finds
 * free. Whoever changes its answer calls rf_wake. */
void rf_wait(bool (*ready)(void *context), void *context);
void rf_wake(void);

/* A lock for long work, whose waiters help the holder. Open when zeroed. */
typedef struct rf_gate {
    _Atomic bool held;
    bool outermost; /* no item of a deeper loop enters it, so its holder may help with any */
    const struct rf_gate *outer;
} rf_gate;
void rf_gate_enter(rf_gate *gate);
void rf_gate_leave(rf_gate *gate);

#endif
