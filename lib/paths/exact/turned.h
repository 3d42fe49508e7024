/* Links whose receiver is shared more than their transmitter is. Rules that orient their links make many
 * such: every receiver over a low antenna becomes a transmitter. Only the modelled paths need that, so the
 * beams start at the shared end. */
#ifndef RF_PATHS_EXACT_TURNED_H
#define RF_PATHS_EXACT_TURNED_H

#include "paths/search/sink.h"
#include "paths/search/space.h"

/* Searches the links that have one receiver. */
void rf_search_turned(const rf_space *space, const rf_link_span *links, const uint32_t *link, size_t count,
                      bool repeats, rf_sink sink);

#endif
