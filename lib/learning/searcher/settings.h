/* What a search is asked for, and what its batches share. */
#ifndef RF_LEARNING_SEARCHER_SETTINGS_H
#define RF_LEARNING_SEARCHER_SETTINGS_H

#include <stdatomic.h>

#include "paths/exact/batches.h"

typedef enum { RF_SEARCH_AUTO, RF_SEARCH_EXACT, RF_SEARCH_LEARNED } rf_search_method;

/* Over the links that the learned sampler has searched. */
typedef struct {
    _Atomic uint64_t links;
    _Atomic uint64_t missing, most_missing; /* in thousandths of a dB, so that any order gives one sum */
} rf_learned_totals;

/* From any thread. */
static inline void rf_learned_totals_add(rf_learned_totals *totals, const rf_learned_totals *more) {
    totals->links += more->links;
    totals->missing += more->missing;
    const uint64_t missing = more->most_missing;
    uint64_t most = totals->most_missing;
    while (most < missing && !atomic_compare_exchange_weak(&totals->most_missing, &most, missing)) {
    }
}

/* The dB by which the paths that it left would raise a link's power, by its own estimate. */
typedef struct {
    uint64_t links;
    double mean_missing, most_missing;
} rf_learned_outcome;

static inline rf_learned_outcome rf_learned_outcome_of(const rf_learned_totals *totals) {
    uint64_t links = totals->links;
    return (rf_learned_outcome){links, (double)totals->missing / 1000 / (double)RF_MAX(links, 1),
                                (double)totals->most_missing / 1000};
}

typedef struct {
    rf_rules rules;
    rf_search_method method;
    rf_physics_change physics; /* what the user named, which also applies to paths that are already found */
    bool chosen;               /* whether the user named any of the rules */
    bool force, reverse;
    bool on_grid;       /* whether the receivers are, though the scene does not say so */
    bool estimates;     /* whether a large map may be estimated */
    bool expects_masts; /* whether the rules were chosen for transmitters over the roofs */
    size_t megabytes;
    const rf_radio *radio;     /* the antennas in use; may be NULL */
    rf_learned_totals *totals; /* may be NULL */
} rf_search_settings;

static inline rf_search_settings rf_default_search(void) {
    return (rf_search_settings){rf_reflections_only(RF_DEFAULT_MIN_ORDER, RF_DEFAULT_MAX_ORDER),
                                RF_SEARCH_EXACT, .megabytes = RF_TREE_CACHE_MEGABYTES};
}

/* Set the first two, and zero the rest. Any number of threads may use it. */
typedef struct {
    rf_search_settings settings;
    rf_tree_cache *tree_cache;
    _Atomic bool warned;
    bool judged, advised; /* by rf_searcher_judge */
} rf_searcher;

#endif
