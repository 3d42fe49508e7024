/* How one transmitter's links are to be searched. Every scheme finds the same paths; this picks the cheapest.
 */
#ifndef RF_PATHS_EXACT_SCHEME_H
#define RF_PATHS_EXACT_SCHEME_H

#include "paths/search/space.h"

/* Measured in cities: a mast's tree costs as much as those of this many receivers in the street. */
#define RF_FEW_RECEIVERS 8

typedef enum {
    RF_MIRRORS_ALREADY_FOUND, /* by the trees of receivers that many transmitters share */
    RF_MIRRORS_BY_TRIAL,      /* every sequence of surfaces, since they are few */
    RF_MIRRORS_FROM_TRANSMITTER,
    RF_MIRRORS_FROM_EACH_RECEIVER
} rf_mirror_method;

typedef enum {
    RF_NO_WEDGES,
    RF_WEDGES_IN_SIGHT, /* each receiver looks around for those that the transmitter sees */
    RF_WEDGES_FOR_FEW,  /* a few receivers light theirs first, and the transmitter looks only for those */
    RF_WEDGES_FROM_EACH_RECEIVER /* the transmitter lights all of its own, and then each receiver in turn */
} rf_wedge_method;

typedef struct {
    rf_mirror_method mirrors;
    rf_wedge_method wedges;

    bool prunes_trees; /* by the floor that each link's straight way gives */
    size_t links_a_task;
} rf_search_scheme;

/* Whether some paths meet walls on their way to or from a wedge, and none has two wedges. */
static inline bool rf_aims_at_wedges(const rf_rules *rules) {
    return rf_may_light_wedges_later(rules, 0, 0) && !rf_rules_allow(rules, 0, 2, 0);
}

/* `looks_around` says that the receivers do, for modelled paths. `highest` is the z of the highest receiver.
 * `tree` is the transmitter's, if rf_scheme_needs_tree. */
bool rf_scheme_needs_tree(const rf_space *space, size_t receivers);
rf_search_scheme rf_choose_scheme(const rf_space *space, rf_tree *tree, size_t receivers, double highest,
                                  bool looks_around, bool mirrors_found);

#endif
