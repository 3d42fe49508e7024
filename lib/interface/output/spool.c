#include "interface/output/spool.h"

#include "core/file.h"

#define SPOOL_COPIES 3.0 /* as it grows, and as arrays */

bool rf_spool_add(rf_spool *s, const rf_entry *entry, rf_error *err) {
    uint64_t set = entry->set;
    if (!s->in_memory && !s->file && !(s->file = rf_scratch_file(err))) return false;
    if (!s->run.n || set != s->run.at[s->run.n - 1].set || entry->link.number < s->last_link)
        RF_PUSH(s->run, (rf_spool_run){set, entry->link.number, s->size, 0});
    s->run.at[s->run.n - 1].end = s->size += entry->bytes;
    s->last_link = entry->link.number;
    s->position = UINT64_MAX;
    if (s->in_memory) {
        if (s->size > s->held.capacity &&
            !rf_check_memory(SPOOL_COPIES * (double)s->size, "the paths",
                             "take fewer links at a time, or prune with --within", err))
            return false;
        RF_APPEND(s->held, entry, entry->bytes);
        return true;
    }
    return fwrite(entry, 1, entry->bytes, s->file) == entry->bytes || rf_scratch_failed(err);
}

const rf_entry *rf_spool_read(rf_spool *s, uint64_t at, rf_error *err) {
    if (s->in_memory) {
        const rf_entry *entry = (const rf_entry *)(void *)(s->held.at + at);
        s->position = at + entry->bytes;
        return entry;
    }
    uint64_t bytes = 0;
    bool ok = (at == s->position || !fseeko(s->file, (off_t)at, SEEK_SET)) &&
              fread(&bytes, sizeof bytes, 1, s->file) == 1 && bytes >= sizeof(rf_entry);
    if (ok) memcpy(RF_RESIZE(s->entry, bytes), &bytes, sizeof bytes);
    s->position = at + bytes;
    if (ok && fread(s->entry.at + sizeof bytes, bytes - sizeof bytes, 1, s->file) == 1)
        return (const rf_entry *)(void *)s->entry.at;
    rf_scratch_failed(err);
    return NULL;
}

static bool precedes(const rf_spool_run *a, const rf_spool_run *b) {
    return a->set != b->set ? a->set < b->set : a->link != b->link ? a->link < b->link : a->at < b->at;
}

bool rf_spool_visit(rf_spool *s, bool (*visit)(void *, const rf_entry *, uint64_t, rf_error *), void *context,
                    rf_error *err) {
    size_t runs = s->run.n;
    rf_spool_run *run = rf_alloc(runs, sizeof *run);
    rf_copy(run, s->run.at, runs * sizeof *run);
    bool ok = true;
    while (ok && runs) {
        /* The first run goes on until it passes the second, which for most shards is to its end. */
        size_t first = 0, second = SIZE_MAX;
        for (size_t i = 1; i < runs; i++)
            if (precedes(&run[i], &run[first])) {
                second = first;
                first = i;
            } else if (second == SIZE_MAX || precedes(&run[i], &run[second])) second = i;
        for (rf_spool_run *r = &run[first]; ok && r->at < r->end; r->at = s->position) {
            const rf_entry *entry = rf_spool_read(s, r->at, err);
            if (entry) r->link = entry->link.number;
            if (entry && second != SIZE_MAX && precedes(&run[second], r)) break;
            ok = entry && visit(context, entry, r->at, err);
        }
        if (run[first].at == run[first].end) run[first] = run[--runs];
    }
    free(run);
    return ok;
}

typedef struct {
    rf_spool joined;
    rf_entry_maker maker;
    rf_entry head; /* of the link that is being joined; its orders are 0 at first */
    rf_bytes entry;
} joiner;

static bool flush(joiner *j, rf_error *err) {
    if (!j->head.orders) return true;
    j->entry.n = 0;
    rf_entry_finish(&j->maker, j->head, &j->entry);
    return rf_spool_add(&j->joined, (const rf_entry *)(void *)j->entry.at, err);
}

static bool join_entry(void *context, const rf_entry *entry, uint64_t at, rf_error *err) {
    joiner *j = context;
    (void)at;
    if (!j->head.orders || entry->set != j->head.set || entry->link.number != j->head.link.number ||
        !rf_same(entry->link.tx, j->head.link.tx) || !rf_same(entry->link.rx, j->head.link.rx)) {
        if (!flush(j, err)) return false;
        j->head = *entry;
        j->head.orders = 0;
    }
    rf_entry_add_from(&j->maker, entry, ~j->head.orders);
    j->head.orders |= entry->orders;
    return true;
}

bool rf_spool_join(rf_spool *s, rf_error *err) {
    joiner j = {.joined.in_memory = s->in_memory};
    bool ok = rf_spool_visit(s, join_entry, &j, err) && flush(&j, err);
    RF_APPEND(j.joined.with_sites, s->with_sites.at, s->with_sites.n);
    s->with_sites.n = 0;
    rf_spool_free(s);
    *s = j.joined;
    rf_entry_maker_free(&j.maker);
    free(j.entry.at);
    return ok;
}

void rf_spool_free(rf_spool *s) {
    if (s->file) fclose(s->file);
    for (size_t i = 0; i < s->with_sites.n; i++) rf_scene_release(s->with_sites.at[i]);
    free((void *)s->with_sites.at);
    free(s->run.at);
    free(s->held.at);
    free(s->entry.at);
}
