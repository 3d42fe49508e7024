/* Links from transmitters to the cells of a grid, put aside until the input ends. Only then is it known
 * whether they make a whole map, which can be worked out cell by cell in place of link by link. A link takes
 * one bit. */
#ifndef RF_NETWORKS_MAP_DEFERRED_H
#define RF_NETWORKS_MAP_DEFERRED_H

#include "networks/map/coverage.h"

typedef struct {
    rf_batch *first;    /* its first link alone, which holds its scene */
    uint64_t *has_cell; /* a bit for each */
    size_t cells;       /* how many are set */
} rf_deferred_transmitter;

/* Empty when zeroed. */
typedef struct {
    rf_grid grid;
    RF_VEC(rf_deferred_transmitter) transmitter;
    rf_table keys;
    rf_v3 *receiver; /* for each cell; z is NaN until it has a link */
} rf_deferred_links;

/* Whether a batch holds bare links to the middles of a grid's cells, and nothing else about them. */
bool rf_can_defer(const rf_batch *batch, const rf_grid *grid);
/* For such a batch. Fails if it is at odds with the earlier ones. */
bool rf_defer(rf_deferred_links *links, const rf_batch *batch, const rf_grid *grid, rf_error *err);
/* Whether every transmitter has a link to every cell, and all are in one scene but for their sites. */
bool rf_deferred_are_whole(const rf_deferred_links *links);
/* Adds the links to some rows to a map, one by one, as if they had never been put aside. */
bool rf_deferred_replay(const rf_deferred_links *links, rf_rows rows, rf_reception_job *job, rf_coverage *map,
                        rf_error *err);
void rf_deferred_free(rf_deferred_links *links);

#endif
