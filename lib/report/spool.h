/* Channels, link by link, kept in a scratch file. They come back in the order of their numbers within
 * each data set, however its shards arrived, and memory does not grow with their count. */
#ifndef RF_REPORT_SPOOL_H
#define RF_REPORT_SPOOL_H

#include "em/channel.h"

#include <stdio.h>

/* In an entry, this is followed by its paths, their bounces, and its rows of CSV. */
typedef struct {
    uint64_t bytes; /* of the whole entry; a multiple of 8 */
    uint64_t link, transmitter;
    rf_v3 tx, rx;
    rf_channel channel;
    uint64_t paths, bounces, text;
} rf_entry;

typedef struct {
    rf_tap tap;
    uint64_t order;
} rf_entry_path;

static inline const rf_entry_path *rf_entry_paths(const rf_entry *entry) {
    return (const rf_entry_path *)(entry + 1);
}

static inline const rf_v3 *rf_entry_points(const rf_entry *entry) {
    return (const rf_v3 *)(rf_entry_paths(entry) + entry->paths);
}

static inline const char *rf_entry_text(const rf_entry *entry) {
    return (const char *)(rf_entry_points(entry) + entry->bounces);
}

/* Entries whose links ascend. */
typedef struct {
    uint64_t set, link; /* of the next entry */
    uint64_t at, end;
} rf_spool_run;

typedef struct {
    FILE *file;
    uint64_t size, last_link;
    RF_VEC(rf_spool_run) run;
    rf_bytes entry;
    uint64_t position;
} rf_spool;

/* The spool starts zeroed. Data sets come back in the order of `set`. */
bool rf_spool_add(rf_spool *spool, uint64_t set, const rf_entry *entry, rf_error *err);
/* Once all are added: visits each entry, with its place in the file. */
bool rf_spool_visit(rf_spool *spool,
                    bool (*visit)(void *context, const rf_entry *entry, uint64_t at, rf_error *err),
                    void *context, rf_error *err);
/* Valid until the next is read. NULL on failure. */
const rf_entry *rf_spool_read(rf_spool *spool, uint64_t at, rf_error *err);
void rf_spool_free(rf_spool *spool);

#endif
