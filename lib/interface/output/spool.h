/* Channels, link by link, kept in a scratch file. They come back in the order of their numbers within
 * each data set, however its shards arrived, and memory does not grow with their count. */
#ifndef RF_INTERFACE_OUTPUT_SPOOL_H
#define RF_INTERFACE_OUTPUT_SPOOL_H

#include "interface/output/entry.h"

#include <stdio.h>

/* Entries whose links ascend. */
typedef struct {
    uint64_t set, link; /* of the next entry */
    uint64_t at, end;
} rf_spool_run;

typedef struct {
    bool in_memory; /* and then in `held`, not in the file */
    rf_bytes held;
    FILE *file;
    uint64_t size, last_link;
    RF_VEC(rf_spool_run) run;
    rf_bytes entry;
    uint64_t position;
    RF_VEC(rf_scene *) with_sites; /* references */
} rf_spool;

/* The spool starts zeroed. Data sets come back in the order of their numbers. */
bool rf_spool_add(rf_spool *spool, const rf_entry *entry, rf_error *err);

/* Makes one entry of those that streams have brought for one link. Each order comes from the first that has
 * it. */
bool rf_spool_join(rf_spool *spool, rf_error *err);
/* Once all are added: visits each entry, with its place in the file. */
bool rf_spool_visit(rf_spool *spool,
                    bool (*visit)(void *context, const rf_entry *entry, uint64_t at, rf_error *err),
                    void *context, rf_error *err);
/* Valid until the next is read. NULL on failure. */
const rf_entry *rf_spool_read(rf_spool *spool, uint64_t at, rf_error *err);
void rf_spool_free(rf_spool *spool);

static inline rf_ends rf_entry_ends(const rf_spool *spool, const rf_radio *radio, const rf_entry *entry) {
    return rf_ends_of(radio, entry->sites == RF_ABSENT ? NULL : spool->with_sites.at[entry->sites],
                      entry->frequency, &entry->link);
}

#endif
