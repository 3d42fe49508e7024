/* A square of cells, estimated for several masts at once. Its corners are searched in full. Then the cells
 * halfway between known ones follow, level by level, and at each every mast gets the least work that keeps
 * the cell's power and SINR within their tolerance:
 *
 *   1. none: its power is interpolated;
 *   2. its main paths are searched, and the power of its side paths is interpolated;
 *   3. all of its paths are searched, as a link's are.
 *
 * A tile depends on no other, so neither threads nor shards change a map. */
#ifndef RF_NETWORKS_MAP_TILE_H
#define RF_NETWORKS_MAP_TILE_H

#include "networks/map/mast.h"

#define RF_TILE_SIDE 33 /* cells: a power of two, and one more */

static inline size_t rf_tiles_in(size_t cells) {
    return (cells + RF_TILE_SIDE - 1) / RF_TILE_SIDE;
}

/* Adds the masts' sectors to the tile whose south-west cell is given. `cells` is the whole grid. */
void rf_estimate_tile(const rf_mast *const *masts, size_t count, size_t column, size_t row, rf_cell *cells);

#endif
