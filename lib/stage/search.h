/* The stages that take links: canonical frames, and the searches for candidates. */
#ifndef RF_STAGE_SEARCH_H
#define RF_STAGE_SEARCH_H

#include "search/brute.h"
#include "search/sampler.h"
#include "stage/io.h"

/* With `apply`, each link gets a copy of its scene, moved into its frame. */
bool rf_canon_stage(const rf_io *io, bool apply, rf_error *err);

/* With `reverse`, here and below, beams start at the receivers. Paths still run from the transmitter. */
bool rf_exact_stage(const rf_io *io, int min_order, int max_order, size_t megabytes, bool reverse,
                    rf_error *err);
bool rf_brute_stage(const rf_io *io, const rf_brute *brute, rf_error *err);

/* Totals over the links for which the sampler made an estimate. */
typedef struct {
    uint64_t links, found, expansions;
    double unexplored;
} rf_completeness;

bool rf_sample_stage(const rf_io *io, rf_sampler *sampler, bool reverse, rf_completeness *completeness,
                     rf_error *err);

#endif
