/* Enumeration of every candidate: the paper's baseline, and the oracle of the tests. */
#ifndef RF_PATHS_TRACE_BRUTE_H
#define RF_PATHS_TRACE_BRUTE_H

#include "files/stream/batch.h"
#include "physics/path/device.h"

#define RF_BRUTE_LIMIT 1e10 /* candidates a link, unless forced */

typedef struct {
    rf_rules rules; /* which do not weigh paths */
    bool keep;      /* pass on every candidate, not only those that hit their facets */
    bool force;
    const rf_device *device;
} rf_brute;

/* Candidates of one link, over all the orders. */
double rf_brute_count(const rf_brute *brute, const rf_scene *scene);
bool rf_brute_search(const rf_brute *brute, rf_batch *batch, rf_error *err);

/* Its share for diffractions and transmissions, which runs on the CPU. */
void rf_brute_kinds(const rf_brute *brute, rf_batch *batch);

#endif
