#include "files/stream/shards.h"

void rf_shards_note(rf_shards *seen, const rf_header *header) {
    if (header->shards) RF_PUSH(*seen, (rf_shard){header->set, header->shards, header->shard});
}

static int by_set(const void *left, const void *right) {
    const rf_shard *a = left, *b = right;
    return a->set != b->set         ? RF_COMPARE(a->set, b->set)
           : a->shards != b->shards ? RF_COMPARE(a->shards, b->shards)
                                    : RF_COMPARE(a->shard, b->shard);
}

static void list_range(rf_bytes *list, uint32_t first, uint32_t last) {
    if (list->n > 300) {
        if (list->at[list->n - 1] != '.') rf_bytes_printf(list, ", ...");
    } else if (last - first > 8) rf_bytes_printf(list, "%s%u-%u", list->n ? ", " : "", first, last);
    else
        for (uint32_t k = first; k <= last; k++) rf_bytes_printf(list, "%s%u", list->n ? ", " : "", k);
}

static bool check_set(const rf_shard *shard, size_t count, bool partial, rf_error *err) {
    rf_bytes missing = {0}, repeated = {0};
    uint32_t expected = 0, shards = shard->shards;
    for (size_t i = 0; i <= count; i++) {
        uint32_t number = i < count ? shard[i].shard : shards;
        if (number > expected) list_range(&missing, expected, number - 1);
        if (number < expected && (i < 2 || shard[i - 2].shard != number))
            list_range(&repeated, number, number);
        expected = number + 1;
    }
    bool ok = !repeated.n && (partial || !missing.n);
    if (repeated.n)
        rf_error_set(err, "shard %s of %u is repeated%s%s; give each shard once", repeated.at, shards,
                     missing.n ? ", and these are missing: " : "", missing.n ? missing.at : "");
    else if (!ok)
        rf_error_set(err,
                     "shard %s of %u is missing; run it with the same options as the others, or accept the "
                     "gap with --partial",
                     missing.at, shards);
    else if (missing.n) rf_warn("shard %s of %u is missing, so the result is partial", missing.at, shards);
    free(missing.at);
    free(repeated.at);
    return ok;
}

bool rf_shards_check(rf_shards *seen, bool partial, rf_error *err) {
    rf_sort(seen->at, seen->n, sizeof *seen->at, by_set);
    for (size_t first = 0, end = 0; first < seen->n; first = end) {
        while (end < seen->n && seen->at[end].set == seen->at[first].set &&
               seen->at[end].shards == seen->at[first].shards)
            end++;
        if (!check_set(seen->at + first, end - first, partial, err)) return false;
    }
    return true;
}
