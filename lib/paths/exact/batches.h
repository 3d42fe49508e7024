/* Searches over batches: their links as one span, and a sink that fills them with paths. */
#ifndef RF_PATHS_EXACT_BATCHES_H
#define RF_PATHS_EXACT_BATCHES_H

#include "files/stream/batch.h"
#include "paths/exact/exact.h"
#include "paths/search/store.h"

/* Batches whose links are counted one after another. Free `end` when done. */
typedef struct {
    rf_batch *const *batch;
    size_t *end;
    size_t count;
} rf_batch_links;

rf_batch_links rf_links_of(rf_batch *const *batches, size_t count);
rf_link rf_link_among(const rf_batch_links *links, size_t index);

/* The links of batches of one scene, one after another. It must not move once it is open. */
typedef struct {
    rf_link_span span;
    rf_batch_links links;
    const rf_radio *radio;
    double frequency;
} rf_batch_span;

/* `radio` has the antennas in use. It may be NULL, and then only sites have any. */
void rf_span_open(rf_batch_span *out, rf_batch *const *batches, size_t count, const rf_radio *radio,
                  const rf_rules *rules);
void rf_span_close(rf_batch_span *span);

rf_sink rf_store_sink(rf_store *store);

/* Turns the batches of a span into ones of candidates, or of valid paths if the rules weigh them. */
void rf_batches_fill(rf_batch *const *batches, size_t count, const rf_rules *rules, rf_store *store);

/* All the reflections of a batch of links, as candidates. */
void rf_find_reflections(rf_tree_cache *tree_cache, rf_batch *batch, const rf_rules *rules);

#endif
