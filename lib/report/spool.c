#include "report/spool.h"

#include "core/file.h"

bool rf_spool_add(rf_spool *s, uint64_t set, const rf_entry *entry, rf_error *err) {
    if (!s->file && !(s->file = rf_scratch_file(err))) return false;
    if (!s->run.n || set != s->run.at[s->run.n - 1].set || entry->link < s->last_link)
        RF_PUSH(s->run, (rf_spool_run){set, entry->link, s->size, 0});
    s->run.at[s->run.n - 1].end = s->size += entry->bytes;
    s->last_link = entry->link;
    s->position = UINT64_MAX;
    return fwrite(entry, 1, entry->bytes, s->file) == entry->bytes || rf_scratch_failed(err);
}

const rf_entry *rf_spool_read(rf_spool *s, uint64_t at, rf_error *err) {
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
            if (entry) r->link = entry->link;
            if (entry && second != SIZE_MAX && precedes(&run[second], r)) break;
            ok = entry && visit(context, entry, r->at, err);
        }
        if (run[first].at == run[first].end) run[first] = run[--runs];
    }
    free(run);
    return ok;
}

void rf_spool_free(rf_spool *s) {
    if (s->file) fclose(s->file);
    free(s->run.at);
    free(s->entry.at);
}
