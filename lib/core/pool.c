#include "core/pool.h"

#include "core/error.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

typedef struct loop {
    void (*body)(void *, size_t);
    void *context;
    size_t count;
    _Atomic size_t next;
    unsigned depth, helpers;
    struct loop *older;
    const rf_gate *behind;
    rf_watch *watch;
} loop;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static loop *newest;
static _Atomic unsigned thread_count, waiting;
static pthread_once_t started = PTHREAD_ONCE_INIT;
static _Atomic unsigned workers, ranked; /* started so far; they never end */
static _Thread_local unsigned rank;      /* of a worker, from 1 */
static _Thread_local unsigned depth;
static _Thread_local const rf_gate *behind; /* the innermost gate whose holder waits for this thread */

void rf_set_threads(unsigned count) {
    cpu_set_t cores;
    if (!count) count = sched_getaffinity(0, sizeof cores, &cores) ? 1 : (unsigned)CPU_COUNT(&cores);
    thread_count = count;
}

unsigned rf_threads(void) {
    if (!thread_count) rf_set_threads(0);
    return thread_count;
}

bool rf_threads_idle(void) {
    return waiting > 0;
}

static void run(loop *work) {
    unsigned outer = depth;
    const rf_gate *outer_gate = behind;
    depth = work->depth;
    behind = work->behind;
    rf_watch *outer_watch = rf_watch_swap(work->watch);
    for (size_t i; (i = work->next++) < work->count;) work->body(work->context, i);
    depth = outer;
    behind = outer_gate;
    rf_watch_swap(outer_watch);
}

void rf_wait(bool (*ready)(void *), void *context) {
    pthread_mutex_lock(&lock);
    waiting++;
    while (!ready(context)) {
        /* Only deeper loops: an item of an outer one might wait for what this thread holds. Behind a gate,
         * only that gate's own: any other item might want to enter it. */
        loop *work = rank < thread_count ? newest : NULL;
        while (work &&
               (work->depth <= depth || (behind && work->behind != behind) || work->next >= work->count))
            work = work->older;
        if (!work) {
            pthread_cond_wait(&changed, &lock);
            continue;
        }
        work->helpers++;
        waiting--;
        pthread_mutex_unlock(&lock);
        run(work);
        pthread_mutex_lock(&lock);
        waiting++;
        if (!--work->helpers) pthread_cond_broadcast(&changed);
    }
    waiting--;
    pthread_mutex_unlock(&lock);
}

void rf_wake(void) {
    if (!waiting) return;
    pthread_mutex_lock(&lock);
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

static bool never(void *unused) {
    (void)unused;
    return false;
}

static void *worker(void *unused) {
    rank = ++ranked;
    rf_wait(never, unused);
    return NULL;
}

/* A child has none of its parent's workers, and any of them may have held the lock. */
static void forget_workers(void) {
    pthread_mutex_init(&lock, NULL);
    pthread_cond_init(&changed, NULL);
    newest = NULL;
    waiting = workers = ranked = 0;
}

static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, forget_workers);
}

static void start_workers(void) {
    pthread_once(&started, watch_for_forks);
    pthread_t thread;
    for (unsigned have = workers; have + 1 < rf_threads(); have = workers)
        if (atomic_compare_exchange_strong(&workers, &have, have + 1) &&
            !pthread_create(&thread, NULL, worker, NULL))
            pthread_detach(thread);
}

static bool retire(void *context) {
    loop *work = context, **link = &newest;
    if (work->helpers) return false;
    while (*link != work) link = &(*link)->older;
    *link = work->older;
    return true;
}

void rf_parallel(size_t count, void (*body)(void *, size_t), void *context) {
    if (count < 2 || rf_threads() < 2) {
        depth++; /* the same code runs at the same depth, whatever the count */
        for (size_t i = 0; i < count; i++) body(context, i);
        depth--;
        return;
    }
    start_workers();
    loop work = {.body = body,
                 .context = context,
                 .count = count,
                 .depth = depth + 1,
                 .behind = behind,
                 .watch = rf_current_watch()};
    pthread_mutex_lock(&lock);
    work.older = newest;
    newest = &work;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    run(&work);
    rf_wait(retire, &work);
}

static bool claim(void *gate) {
    return !atomic_exchange(&((rf_gate *)gate)->held, true);
}

void rf_gate_enter(rf_gate *gate) {
    if (!claim(gate)) rf_wait(claim, gate);
    gate->outer = behind;
    if (!gate->outermost) behind = gate;
}

void rf_gate_leave(rf_gate *gate) {
    behind = gate->outer;
    gate->held = false;
    rf_wake();
}
