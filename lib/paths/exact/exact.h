/* The exact search: every valid path of reflections, diffractions and transmissions, by beam tracing with
 * occlusion; and beside them the modelled paths over roofs and off rough walls. */
#ifndef RF_PATHS_EXACT_EXACT_H
#define RF_PATHS_EXACT_EXACT_H

#include "paths/search/sink.h"
#include "paths/search/space.h"

typedef struct {
    bool reverse; /* start beams at the receivers, even where that does not seem faster */
    bool repeats; /* pass on paths that are the same as another but have other facets */
} rf_exact_options;

/* The space needs an environment if its rules weigh paths. Any number of threads may share its cache of
 * trees. */
void rf_exact_search(const rf_space *space, const rf_link_span *links, rf_exact_options options,
                     rf_sink sink);

#endif
