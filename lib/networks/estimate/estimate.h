/* The predictions of masts for a whole grid, estimated tile by tile; see networks/estimate/tile.h. */
#ifndef RF_NETWORKS_ESTIMATE_ESTIMATE_H
#define RF_NETWORKS_ESTIMATE_ESTIMATE_H

#include "networks/predict/band.h"

/* If not, every link is searched. */
bool rf_is_estimated(const rf_search_settings *search, const rf_scene *scene, const rf_grid *grid);
bool rf_job_is_estimated(const rf_prediction_job *job);

/* What an estimate searches for, in place of some rules. */
rf_rules rf_rules_for_estimate(rf_rules rules);

/* A shard's share of a grid: whole rows of tiles. It may be empty. */
rf_receiver_range rf_strip_of_grid(const rf_grid *grid, uint64_t shard, uint64_t shards);

/* How many masts may be estimated together. */
size_t rf_masts_at_once(const rf_prediction_job *job);

/* For such a strip. The job's receivers have been placed. */
bool rf_estimate_masts(const rf_band *band, rf_mast_prediction *const *masts, size_t count,
                       rf_receiver_range strip, rf_error *err);

#endif
