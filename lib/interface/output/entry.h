/* One link's channel as a flat record, for the spool and the writers. */
#ifndef RF_INTERFACE_OUTPUT_ENTRY_H
#define RF_INTERFACE_OUTPUT_ENTRY_H

#include "files/stream/batch.h"
#include "paths/search/sink.h"

/* This is followed by its paths, their points, their facets, and their rows of CSV. */
typedef struct {
    uint64_t bytes; /* of the whole entry; a multiple of 8 */
    uint64_t set;   /* the data set, within which links come back in order */
    uint64_t scene; /* its hash */
    uint64_t sites; /* which of the spool's scenes has its transmitter's record; RF_ABSENT if none */
    rf_link link;
    double frequency;
    rf_channel channel;
    double floor; /* the power that it has if no path gives any */
    rf_effort effort;
    uint64_t orders; /* a bit for each that was searched */
    uint64_t paths, bounces, text;
} rf_entry;

typedef struct {
    rf_tap tap;
    rf_transfer transfer;
    uint64_t order;
    uint32_t text, gap,
        doppler_at; /* the length of its row, and where the link's columns and its Doppler shift belong */
    uint8_t kind[RF_MAX_POINTS], side[RF_MAX_POINTS], depth, main_kind;
    float weight, shadow;
} rf_entry_path;

static inline const rf_entry_path *rf_entry_paths(const rf_entry *entry) {
    return (const rf_entry_path *)(entry + 1);
}

static inline const rf_v3 *rf_entry_points(const rf_entry *entry) {
    return (const rf_v3 *)(rf_entry_paths(entry) + entry->paths);
}

static inline const uint32_t *rf_entry_facets(const rf_entry *entry) {
    return (const uint32_t *)(rf_entry_points(entry) + entry->bounces);
}

static inline const char *rf_entry_text(const rf_entry *entry) {
    return (const char *)(rf_entry_facets(entry) + entry->bounces);
}

static inline bool rf_entry_is_learned(const rf_entry *entry) {
    return entry->effort.expansions > 0;
}

/* What tells one transmitter from another, and one receiver. */
typedef struct {
    rf_v3 at;
    uint64_t number;
} rf_antenna_key;

static inline rf_antenna_key rf_tx_key(const rf_entry *entry) {
    return (rf_antenna_key){entry->link.tx, entry->link.transmitter};
}

static inline rf_antenna_key rf_rx_key(const rf_entry *entry) {
    return (rf_antenna_key){entry->link.rx, entry->link.rx_copy};
}

/* The radio's, or else that of the search or of the sites, or else the default. */
static inline double rf_channel_frequency(const rf_radio *radio, const rf_batch *batch) {
    rf_rules rules = rf_batch_rules(batch, &batch->rules);
    return radio->frequency > 0 ? radio->frequency : rf_rules_frequency(&rules);
}

/* Makes entries one at a time. Empty when zeroed. */
typedef struct {
    RF_VEC(rf_entry_path) path;
    RF_VEC(rf_tap) tap;
    rf_points point;
    rf_bytes text;
    rf_indices facet;
} rf_entry_maker;

/* With a `scene`, the path gets its row too. */
void rf_entry_add_path(rf_entry_maker *maker, uint64_t link, const rf_path *path, const rf_transfer *transfer,
                       rf_tap tap, const rf_scene *scene);
/* Adds those paths of an entry whose orders are among these. */
void rf_entry_add_from(rf_entry_maker *maker, const rf_entry *entry, uint64_t orders);

/* Appends an entry with the paths so far, and empties the maker. `head` says which link it is. */
void rf_entry_finish(rf_entry_maker *maker, rf_entry head, rf_bytes *out);
void rf_entry_maker_free(rf_entry_maker *maker);

/* Appends an entry for each link of a batch of valid paths. With `rows`, its paths have theirs. */
bool rf_put_entries(rf_radio *radio, const rf_batch *batch, bool rows, rf_bytes *out, rf_error *err);

#endif
