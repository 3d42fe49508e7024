/* A whole map on a grid, estimated tile by tile; see networks/map/tile.h. */
#ifndef RF_NETWORKS_MAP_ESTIMATE_H
#define RF_NETWORKS_MAP_ESTIMATE_H

#include "networks/map/deferred.h"

/* Whether a search's maps on this grid are estimated. */
bool rf_map_is_estimated(const rf_reception_job *job, const rf_batch *links, const rf_grid *grid);
/* A shard's share of a grid: whole rows of tiles. It may be empty. */
rf_rows rf_rows_of_shard(const rf_grid *grid, uint64_t shard, uint64_t shards);
/* Fills those rows of a map that has had no links, and settles it. The links must be whole. */
bool rf_estimate_map(const rf_deferred_links *links, rf_rows rows, rf_reception_job *job, rf_coverage *map,
                     rf_error *err);

#endif
