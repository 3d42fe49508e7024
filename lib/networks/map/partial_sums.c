#include "networks/map/partial_sums.h"

#include "core/file.h"

#define MOST_IN_MEMORY (1u << 21)

bool rf_partial_sums_add(rf_partial_sums *l, uint32_t server, const rf_partial_sum *part, rf_error *err) {
    bool full = l->recent.n == MOST_IN_MEMORY;
    if (full) {
        if (!l->file && !(l->file = rf_scratch_file(err))) return false;
        if (fwrite(l->recent.at, sizeof *part, l->recent.n, l->file) != l->recent.n)
            return rf_scratch_failed(err);
        l->filed += l->recent.n;
        l->recent.n = 0;
    }
    if (full || !l->run.n || l->run.at[l->run.n - 1].server != server)
        RF_PUSH(l->run, (rf_server_run){server, l->filed + l->recent.n, 0});
    l->run.at[l->run.n - 1].count++;
    RF_PUSH(l->recent, *part);
    return true;
}

static bool read_run(rf_partial_sums *l, const rf_server_run *run, rf_partial_sum_list *out, rf_error *err) {
    RF_RESIZE(*out, out->n + run->count);
    rf_partial_sum *to = out->at + out->n - run->count;
    if (run->first >= l->filed) memcpy(to, l->recent.at + (run->first - l->filed), run->count * sizeof *to);
    else if (fseeko(l->file, (off_t)(run->first * sizeof *to), SEEK_SET) ||
             fread(to, sizeof *to, run->count, l->file) != run->count)
        return rf_scratch_failed(err);
    return true;
}

static int by_server(const void *left, const void *right) {
    const rf_server_run *a = left, *b = right;
    return a->server != b->server ? RF_COMPARE(a->server, b->server) : RF_COMPARE(a->first, b->first);
}

/* Within a cell, the widest and fullest first. */
static int by_cell(const void *left, const void *right) {
    const rf_partial_sum *a = left, *b = right;
    int wider = __builtin_popcount(b->orders) - __builtin_popcount(a->orders);
    return a->cell != b->cell                         ? RF_COMPARE(a->cell, b->cell)
           : wider                                    ? wider
           : a->orders != b->orders                   ? RF_COMPARE(a->orders, b->orders)
           : a->reception.paths != b->reception.paths ? RF_COMPARE(b->reception.paths, a->reception.paths)
                                                      : RF_COMPARE(b->reception.gain, a->reception.gain);
}

static bool join(rf_partial_sum *all, size_t *count, rf_error *err) {
    size_t sorted = 1, kept = 1;
    while (sorted < *count && all[sorted - 1].cell < all[sorted].cell) sorted++;
    if (sorted == *count) return true;
    rf_sort(all, *count, sizeof *all, by_cell);
    for (const rf_partial_sum *next = all + 1; next < all + *count; next++) {
        rf_partial_sum *sum = &all[kept - 1];
        if (next->cell != sum->cell) all[kept++] = *next;
        else if (!(sum->orders & next->orders)) {
            sum->orders |= next->orders;
            rf_reception_add(&sum->reception, 1, &next->reception);
        } else if ((next->orders & ~sum->orders) || next->search != sum->search)
            return rf_fail(err, "the streams hold some paths of a link twice; give each stream orders of its "
                                "own, or search them as one");
    }
    *count = kept;
    return true;
}

bool rf_partial_sums_settle(rf_partial_sums *l, const uint32_t *rank,
                            void (*deliver)(void *, uint32_t, const rf_partial_sum *), void *context,
                            rf_error *err) {
    rf_server_run *run = l->run.at;
    for (size_t i = 0; i < l->run.n; i++) run[i].server = rank[run[i].server];
    rf_sort(run, l->run.n, sizeof *run, by_server);
    rf_partial_sum_list gathered = {0};
    bool ok = true;
    for (size_t first = 0, end; ok && first < l->run.n; first = end, gathered.n = 0) {
        for (end = first; end < l->run.n && run[end].server == run[first].server;) end++;
        bool in_place = end == first + 1 && run[first].first >= l->filed;
        for (size_t i = first; ok && !in_place && i < end; i++) ok = read_run(l, &run[i], &gathered, err);
        rf_partial_sum *all = in_place ? l->recent.at + (run[first].first - l->filed) : gathered.at;
        size_t count = in_place ? run[first].count : gathered.n;
        ok = ok && join(all, &count, err);
        for (size_t i = 0; ok && i < count; i++) deliver(context, run[first].server, &all[i]);
    }
    free(gathered.at);
    return ok;
}

void rf_partial_sums_free(rf_partial_sums *l) {
    if (l->file) fclose(l->file);
    free(l->recent.at);
    free(l->run.at);
    *l = (rf_partial_sums){0};
}
