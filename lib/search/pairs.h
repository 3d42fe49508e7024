/* Links as pairs of places. The sectors of a mast have the same paths, so their links are searched as one.
 * And a search that is not reciprocal by itself becomes so if it always starts from the same end of a pair.
 */
#ifndef RF_SEARCH_PAIRS_H
#define RF_SEARCH_PAIRS_H

#include "search/sink.h"
#include "search/space.h"

/* What decides which end a search starts from. */
typedef struct {
    rf_v3 at;
    bool indoors;
    double height; /* over the ground, to a millimetre */
} rf_antenna_place;

rf_antenna_place rf_antenna_place_at(rf_scene *scene, rf_v3 point);

/* An antenna outdoors comes before one indoors, and then the higher before the lower. */
bool rf_starts_at_receiver(const rf_antenna_place *tx, const rf_antenna_place *rx);

/* Whether the rules have modelled paths that start at that end, whichever transmits. */
static inline bool rf_rules_orient(const rf_rules *rules) {
    return rules->physics.reciprocal && (rules->rooftop || rules->scatter);
}

/* Hands the paths of a span's links to a sink. */
typedef struct {
    void (*run)(const void *context, const rf_space *space, const rf_link_span *links, rf_sink sink);
    const void *context;
} rf_span_search;

/* Runs the search once for each pair of places. With `orient`, each starts from its proper end. */
void rf_search_pairs(const rf_space *space, const rf_link_span *links, bool orient, rf_span_search search,
                     rf_sink sink);

#endif
