/* A search as a program runs it: many batches in turn, sharing their trees, by the exact search or by the
 * learned sampler. */
#ifndef RF_SEARCHER_SEARCHER_H
#define RF_SEARCHER_SEARCHER_H

#include "exact/batches.h"

typedef enum { RF_SEARCH_AUTO, RF_SEARCH_EXACT, RF_SEARCH_LEARNED } rf_search_method;

/* Over the links that the learned sampler has searched. */
typedef struct {
    _Atomic uint64_t links;
    _Atomic uint64_t missing, most_missing; /* in thousandths of a dB, so that any order gives one sum */
} rf_learned_totals;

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
    bool estimates;     /* whether a map may interpolate */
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

/* Whether the learned sampler runs. `auto` goes by the rules and the scene alone, so that a link's paths do
 * not depend on which other links there are. */
bool rf_search_is_learned(const rf_search_settings *settings, const rf_scene *scene);

/* For each batch of links as it is read, from one thread. Fails if `total` links like the first batch's would
 * take hours, and warns of rules that do not suit the antennas. */
bool rf_searcher_judge(rf_searcher *searcher, rf_batch *links, uint64_t total, rf_error *err);

/* How many links are worth searching at once. */
size_t rf_search_grain(const rf_search_settings *settings, const rf_scene *scene);

/* How many batches from the first on hold links of one scene and frequency; 0 if the first holds more. */
size_t rf_run_of_links(rf_batch *const *batches, size_t count);

/* Hands the paths of such a run to a sink. `environment` is at the rules' frequency, or is NULL if the sink
 * needs no fields. */
bool rf_search_run(rf_searcher *searcher, rf_batch *const *batches, size_t count,
                   const rf_environment *environment, rf_sink sink, rf_error *err);

/* Fills those of the batches that hold only links. */
bool rf_search_batches(rf_searcher *searcher, rf_batch *const *batches, size_t count, rf_error *err);

#endif
