/* Links as pairs of places. The sectors of a mast have the same paths, so their links are searched as one.
 * And each pair starts from its proper end; see physics/environment/link_ends.h.
 */
#ifndef RF_PATHS_SEARCH_PAIRS_H
#define RF_PATHS_SEARCH_PAIRS_H

#include "paths/search/sink.h"
#include "paths/search/space.h"
#include "physics/environment/link_ends.h"

/* Hands the paths of a span's links to a sink. */
typedef struct {
    void (*run)(const void *context, const rf_space *space, const rf_link_span *links, rf_sink sink);
    const void *context;
} rf_span_search;

/* Runs the search once for each pair of places. With `orient`, each starts from its proper end. */
void rf_search_pairs(const rf_space *space, const rf_link_span *links, bool orient, rf_span_search search,
                     rf_sink sink);

#endif
