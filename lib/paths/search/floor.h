/* The power under which a link's paths are left out. It lies a margin under the strongest path so far, as the
 * antennas hear it that hear it least: two vertical ones, two horizontal ones, or any that are in use. */
#ifndef RF_PATHS_SEARCH_FLOOR_H
#define RF_PATHS_SEARCH_FLOOR_H

#include "physics/radio/channel.h"

#define RF_MOST_SECTORS 12 /* that share one search */

typedef struct {
    double margin, least; /* as in rf_space */
    const rf_ends *ends;  /* borrowed */
    size_t antennas;
    double strongest[2 + RF_MOST_SECTORS]; /* each over its antennas' peak gains */
} rf_running_floor;

/* Takes a path into account, and returns the new floor. */
double rf_raise_floor(rf_running_floor *running_floor, const rf_transfer *transfer);

#endif
