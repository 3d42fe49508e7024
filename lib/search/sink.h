/* The links that a search is given, and where it hands their paths. */
#ifndef RF_SEARCH_SINK_H
#define RF_SEARCH_SINK_H

#include "em/field.h"

/* Everything is borrowed. */
typedef struct {
    size_t count;
    const uint64_t *number; /* keys a link's random numbers */
    const rf_v3 *tx, *rx;
} rf_link_span;

/* The valid paths of one link. They last until the sink returns. */
typedef struct {
    size_t link; /* its place in the span */
    size_t count;
    const rf_path *path;
    rf_transfer *transfer; /* for each path, if the search has a medium; the sink may change them */
} rf_found;

/* `take` is called once for each link, from any thread. It may be spared the links that have no path. */
typedef struct {
    void (*take)(void *context, const rf_found *found);
    void *context;
    bool takes_repeats; /* whether a later step merges them */
} rf_sink;

#endif
