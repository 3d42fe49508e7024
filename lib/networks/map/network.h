/* A network's map, from predictions and a table of sectors. */
#ifndef RF_NETWORKS_MAP_NETWORK_H
#define RF_NETWORKS_MAP_NETWORK_H

#include "networks/map/coverage.h"
#include "networks/map/sector.h"

typedef struct {
    rf_name key; /* of all that the signal depends on */
    rf_sector_signal signal;
    uint32_t server; /* in that map */
} rf_known_signal;

/* The signals of the latest map of one job, so that the next works out only those that have changed. It
 * changes no result. Empty when zeroed. */
typedef RF_VEC(rf_known_signal) rf_signal_memory;

void rf_signal_memory_free(rf_signal_memory *memory);

/* Everything is borrowed. */
typedef struct {
    rf_prediction_job *job;
    const rf_sectors *sectors;
    rf_receiver_range range; /* for which masts are traced, if they have no prediction */
    double distrust;

    rf_signal_memory *memory;  /* if NULL, the job's predictions are used up too */
    rf_tree_cache *tree_cache; /* may be NULL */
} rf_network_request;

/* Gives an empty map the job's receivers as its cells, with no signal. */
void rf_list_cells(rf_prediction_job *job, rf_coverage *map);
/* Fills a map that has only its options. The receivers' antenna and the calibration are the job's. */
bool rf_map_network(const rf_network_request *request, rf_coverage *map, rf_error *err);

#endif
