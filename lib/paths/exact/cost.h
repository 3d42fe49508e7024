/* What an exact search would take, found out before it starts: Knuth's estimate of a tree, by random
 * descents. */
#ifndef RF_PATHS_EXACT_COST_H
#define RF_PATHS_EXACT_COST_H

#include "paths/search/sink.h"
#include "paths/search/space.h"

/* Whether the trees of these rules can grow large at all. */
bool rf_may_take_long(const rf_rules *rules);

/* Fails, and names what to lower, if `total` links like these would take hours on this machine's cores, or
 * fill its memory. They are searched `grain` at a time. */
bool rf_check_cost(const rf_space *space, const rf_link_span *links, uint64_t total, size_t grain,
                   rf_error *err);

#endif
