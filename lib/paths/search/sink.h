/* The links that a search is given, and where it hands their paths. */
#ifndef RF_PATHS_SEARCH_SINK_H
#define RF_PATHS_SEARCH_SINK_H

#include "physics/environment/way_in.h"
#include "physics/radio/channel.h"

/* Everything is borrowed. */
typedef struct {
    size_t count;
    const uint64_t *number; /* keys a sampler's random numbers */
    const rf_v3 *tx, *rx;
    /* Appends the antennas that listen on a link, so that nothing is pruned that matters to them. NULL if all
     * are isotropic, with like polarisations. */
    void (*antennas)(const void *context, size_t link, rf_ends_list *out);
    const void *context;
    /* NULL but for a map: the reward (learning/sample/power/tally.h) that each link is known to have. A
     * sampler then seeks only what adds much to that. */
    const double *known_reward;
    bool shares_places;   /* whether several links may join the same two points */
    bool one_transmitter; /* and then `tx` and `number` have one item; only for paths/exact/transmitter.h */
} rf_link_span;

/* What a sampler spent on a link, and what it left. Zero from the exact search. */
typedef struct {
    size_t expansions;
    double missing; /* the dB by which the paths that it left would raise the link's power; NaN if unknown */
} rf_effort;

/* The valid paths of one link. They last until the sink returns. */
typedef struct {
    size_t link; /* its place in the span */
    size_t count;
    const rf_path *path;
    rf_transfer *transfer;   /* for each path, if the search has an environment; the sink may change them */
    const rf_way_in *way_in; /* NULL unless the link has one, and the sink takes it */
    rf_effort effort;
} rf_found;

/* `take` is called once for each link, from any thread. Without rooftop legs, it may be spared the links that
 * have no path. */
typedef struct {
    void (*take)(void *context, const rf_found *found);
    void *context;
    bool takes_repeats; /* whether a later step merges them */
    bool takes_way_in;
} rf_sink;

#endif
