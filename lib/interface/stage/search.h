/* The stages that take links: canonical frames, and the searches for candidates. */
#ifndef RF_INTERFACE_STAGE_SEARCH_H
#define RF_INTERFACE_STAGE_SEARCH_H

#include "interface/stage/io.h"
#include "learning/sample/sampler.h"
#include "paths/trace/brute.h"

/* With `apply`, each link gets a copy of its scene, moved into its frame. */
bool rf_canon_stage(const rf_io *io, bool apply, rf_error *err);

/* Both search as io->search says. */
bool rf_exact_stage(const rf_io *io, rf_error *err);
bool rf_brute_stage(const rf_io *io, bool keep, rf_error *err);

/* Totals over the links for which the sampler made an estimate. */
typedef struct {
    uint64_t links, found;
    double unexplored;            /* paths */
    double missing, most_missing; /* dB, from a sampler that follows power */
    uint64_t weighed;
} rf_completeness;

bool rf_sample_stage(const rf_io *io, rf_sampler *sampler, bool reverse, rf_completeness *completeness,
                     rf_error *err);

#endif
