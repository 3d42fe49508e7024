/* What an exact search would take, found out before it starts: Knuth's estimate of a tree, by random
 * descents. */
#ifndef RF_EXACT_COST_H
#define RF_EXACT_COST_H

#include "search/sink.h"
#include "search/space.h"

/* Fails, and names what to lower, if `total` links like these would take hours or fill memory. */
bool rf_check_cost(const rf_space *space, const rf_link_span *links, uint64_t total, rf_error *err);

#endif
