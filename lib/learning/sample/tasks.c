#include "learning/sample/tasks.h"

#include "paths/search/groups.h"

typedef struct {
    rf_sampler *sampler;
    const rf_task_work *work;
    RF_VEC(rf_task_link) link;
    rf_indices task_end;
    double load; /* of the task that is being filled */
    bool failed;
    rf_error *err;
} job;

static void run_task(void *context, size_t task) {
    job *j = context;
    rf_sampler *s = j->sampler;
    size_t first = task ? j->task_end.at[task - 1] : 0;
    pthread_mutex_lock(&s->lock);
    void *buffers = s->idle.n ? s->idle.at[--s->idle.n] : rf_zalloc(1, j->work->buffer_size);
    pthread_mutex_unlock(&s->lock);
    j->work->work(s, buffers, j->link.at + first, j->task_end.at[task] - first);
    rf_error err;
    bool ok = s->ops->finish(&err);
    pthread_mutex_lock(&s->lock);
    RF_PUSH(s->idle, buffers);
    if (!ok) *j->err = err;
    j->failed |= !ok;
    pthread_mutex_unlock(&s->lock);
}

/* In a city, a CPU's task keeps to one transmitter. */
static void add_batch(job *j, rf_collector *collector, double share) {
    const rf_batch *b = collector->batch;
    bool one_transmitter = b->scene->triangle.n >= RF_CITY_FACETS && j->sampler->ops->threads;
    rf_groups groups = rf_group_by_antenna(b->tx.at, b->link.n);
    for (size_t g = 0, i = 0; g < groups.count; g++)
        for (; i < groups.end[g]; i++) {
            RF_PUSH(j->link, (rf_task_link){collector, groups.link[i]});
            j->load += share;
            if (j->load < 1 && !(one_transmitter && i + 1 == groups.end[g])) continue;
            RF_PUSH(j->task_end, (uint32_t)j->link.n);
            j->load = 0;
        }
    free(groups.link);
}

bool rf_run_in_tasks(rf_sampler *s, rf_batch *const *batches, size_t count, const rf_task_work *work,
                     rf_error *err) {
    job j = {s, work, .err = err};
    rf_collector *collectors = rf_alloc(count, sizeof *collectors);
    for (size_t i = 0; i < count; i++) {
        rf_collector_open(&collectors[i], batches[i], &s->strategy.rules);
        double share = work->open(s, &collectors[i]);
        if (share > 0) add_batch(&j, &collectors[i], share);
    }
    if (j.load > 0) RF_PUSH(j.task_end, (uint32_t)j.link.n);
    rf_parallel(j.task_end.n, run_task, &j);
    for (size_t i = 0; i < count; i++) rf_collector_close(&collectors[i], !s->strategy.samples);
    free(collectors);
    free(j.link.at);
    free(j.task_end.at);
    return !j.failed;
}
