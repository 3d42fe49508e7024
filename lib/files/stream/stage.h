/* The loop that every tool runs: read a job, work on jobs in parallel, write them in order. A few jobs
 * are in flight at a time, so memory does not grow with the stream. */
#ifndef RF_FILES_STREAM_STAGE_H
#define RF_FILES_STREAM_STAGE_H

#include "core/file.h"
#include "files/stream/item.h"

typedef RF_VEC(rf_item) rf_items;

/* A run of items. Where jobs begin and end never depends on the number of threads. */
typedef struct {
    rf_items item;
    RF_VEC(rf_batch *) batch;      /* the items' batches, as they were read */
    rf_bytes text;                 /* what `work` leaves for a stage that writes no stream */
    uint64_t expected;             /* links that the headers so far have announced */
    bool has_predictions;          /* whether it, or any job before it, holds some */
    void *result;                  /* from `work` to `collect` */
    void (*release)(void *result); /* NULL if free() will do */
} rf_job;

typedef struct {
    bool (*read)(void *source, rf_item *item, rf_error *err); /* RF_ITEM_NONE at the end */
    void *source;
    void *context;
    size_t (*grain)(void *context, const rf_scene *scene);      /* most links in a job; may be NULL */
    bool (*work)(void *context, rf_job *job, rf_error *err);    /* on any thread; may be NULL */
    bool (*collect)(void *context, rf_job *job, rf_error *err); /* in order, one at a time; may be NULL */
    rf_output *out;                                             /* may be NULL */
    const char
        *command; /* if set, the items go out as a stream and this joins its header; else job->text does */
} rf_stage;

/* Reports the error of the earliest job that fails. A stream then lacks its end record. */
bool rf_stage_run(const rf_stage *stage, rf_error *err);

/* The compression level that suits an output; a pipe is also enlarged. */
int rf_stream_level(const rf_output *out);

#endif
