#include "files/stream/stage.h"

#include <fcntl.h>
#include <sys/stat.h>

/* Many small scenes share a job. A large one goes on at once, so that later stages can prepare it. */
#define JOB_ITEMS 256
#define JOB_TRIANGLES 10000
#define JOB_BYTES ((size_t)4 << 20)

typedef struct {
    rf_job job;
    uint64_t links;
    bool ok;
    rf_error err;
    _Atomic bool ready;
} slot;

typedef struct {
    const rf_stage *stage;
    int level;
    rf_gate reading, writing;
    rf_item large; /* a batch that is being cut into several jobs */
    rf_cursor cut;
    bool exhausted, has_predictions;
    _Atomic bool failed;
    _Atomic size_t issued, written;
    slot *ring;
    size_t slots;
    uint64_t links, expected;
    rf_error *err;
} run;

int rf_stream_level(const rf_output *out) {
    struct stat info;
    if (fstat(fileno(out->file), &info) || S_ISREG(info.st_mode)) return RF_LEVEL_FILE;
    if (S_ISFIFO(info.st_mode)) fcntl(fileno(out->file), F_SETPIPE_SZ, 1 << 20);
    return RF_LEVEL_PIPE;
}

static size_t grain_of(const run *r, const rf_batch *batch) {
    size_t grain = r->stage->grain ? r->stage->grain(r->stage->context, batch->scene) : RF_BATCH_LINKS;
    return RF_MAX(grain, 1);
}

static bool next_item(run *r, rf_item *item, rf_error *err) {
    if (!r->large.batch) {
        if (!r->stage->read(r->stage->source, item, err)) return false;
        /* An unknown field may be a column, which cannot be cut. */
        if (!item->batch || item->batch->link.n <= grain_of(r, item->batch) || item->batch->extra.count)
            return true;
        r->large = *item;
        r->cut = (rf_cursor){0};
    }
    const rf_batch *whole = r->large.batch;
    size_t grain = grain_of(r, whole), left = whole->link.n - r->cut.link;
    *item = (rf_item){.type = RF_ITEM_BATCH, .batch = rf_batch_slice(whole, &r->cut, RF_MIN(grain, left))};
    if (left <= grain) rf_item_free(&r->large);
    return true;
}

static bool read_job(run *r, slot *s) {
    rf_job *job = &s->job;
    for (double load = 0; !r->exhausted;) {
        rf_item item;
        if (!next_item(r, &item, &s->err)) return false;
        r->exhausted = item.type == RF_ITEM_NONE;
        if (r->exhausted) break;
        RF_PUSH(job->item, item);
        if (item.header) r->expected += item.header->links;
        job->expected = r->expected;
        job->has_predictions = r->has_predictions |= item.type == RF_ITEM_PREDICTION;
        if (item.header && r->stage->command) RF_PUSH(item.header->command, rf_strdup(r->stage->command));
        if (item.scene) item.scene->links = r->expected;
        if (item.scene) load += (double)item.scene->triangle.n / JOB_TRIANGLES;
        if (item.batch) {
            RF_PUSH(job->batch, item.batch);
            s->links += item.batch->link.n;
            load += (double)item.batch->link.n / (double)grain_of(r, item.batch) +
                    32.0 * (double)item.batch->facet.n / JOB_BYTES;
        }
        load += (double)item.raw.n / JOB_BYTES;
        /* An end record leaves only with what follows it, so a failure there cannot look like a whole
         * stream. */
        if (item.type != RF_ITEM_END && (load >= 0.999 || job->item.n >= JOB_ITEMS)) break;
    }
    return true;
}

static void compress_records(const run *r, rf_bytes *records, rf_job *job) {
    if (records->n) rf_compress(records, r->level, &job->text);
    free(records->at);
    *records = (rf_bytes){0};
}

static bool work_on(const run *r, slot *s) {
    const rf_stage *stage = r->stage;
    if (stage->work && !stage->work(stage->context, &s->job, &s->err)) return false;
    if (!stage->command) return true;
    rf_bytes records = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < s->job.item.n; i++) {
        rf_item *item = &s->job.item.at[i];
        if (item->raw.n > JOB_BYTES) { /* a large scene is not copied once more */
            compress_records(r, &records, &s->job);
            compress_records(r, &item->raw, &s->job);
        } else ok = rf_item_encode(item, &records, &s->err);
    }
    if (!ok) records.n = 0;
    compress_records(r, &records, &s->job);
    return ok;
}

static void free_items(rf_job *job) {
    for (size_t i = 0; i < job->item.n; i++) rf_item_free(&job->item.at[i]);
    job->item.n = job->batch.n = 0;
}

static void write_job(run *r, slot *s) {
    const rf_stage *stage = r->stage;
    rf_job *job = &s->job;
    if (!r->failed) {
        bool ok = s->ok && (!stage->collect || stage->collect(stage->context, job, &s->err));
        ok = ok && (!stage->out || (rf_output_write(stage->out, job->text.at, job->text.n, &s->err) &&
                                    rf_output_flush(stage->out, &s->err)));
        if (!ok) *r->err = s->err;
        r->failed = !ok;
        rf_progress("links", (double)(r->links += s->links), (double)job->expected);
    }
    free_items(job);
    (job->release ? job->release : free)(job->result);
    job->release = NULL;
    job->result = NULL;
    if (job->text.n > 2 * JOB_BYTES) {
        free(job->text.at);
        job->text = (rf_bytes){0};
    }
    job->text.n = s->links = 0;
    s->ready = false;
}

static bool has_room(void *context) {
    const run *r = context;
    return r->issued - r->written < r->slots;
}

static void worker(void *context, size_t number) {
    run *r = context;
    (void)number;
    for (;;) {
        rf_gate_enter(&r->reading);
        if (!has_room(r)) rf_wait(has_room, r);
        slot *s = r->exhausted || r->failed ? NULL : &r->ring[r->issued++ % r->slots];
        if (s && !(s->ok = read_job(r, s))) r->exhausted = true;
        rf_gate_leave(&r->reading);
        if (!s) return;
        s->ok = s->ok && work_on(r, s);
        if (!r->stage->collect) free_items(&s->job);
        s->ready = true;
        rf_gate_enter(&r->writing);
        for (; r->ring[r->written % r->slots].ready; r->written++)
            write_job(r, &r->ring[r->written % r->slots]);
        rf_gate_leave(&r->writing);
    }
}

bool rf_stage_run(const rf_stage *stage, rf_error *err) {
    run r = {.stage = stage,
             .level = stage->out ? rf_stream_level(stage->out) : 0,
             .reading.outermost = true,
             .writing.outermost = true,
             .slots = 2 * (size_t)rf_threads(),
             .err = err};
    r.ring = rf_zalloc(r.slots, sizeof *r.ring);
    rf_parallel(rf_threads(), worker, &r);
    for (size_t i = 0; i < r.slots; i++) {
        free(r.ring[i].job.item.at);
        free(r.ring[i].job.batch.at);
        free(r.ring[i].job.text.at);
    }
    free(r.ring);
    rf_item_free(&r.large);
    return !r.failed;
}
