/* A square of cells, estimated for several masts at once. Its corners come first, and then the cells halfway
 * between known ones, level by level. Every cell gets its main paths. It gets a mast's side paths from its
 * neighbours, unless that is likely to be too far off.
 *
 * A tile depends on no other, and a mast on no other. So neither threads nor shards change a prediction. */
#ifndef RF_NETWORKS_ESTIMATE_TILE_H
#define RF_NETWORKS_ESTIMATE_TILE_H

#include "networks/estimate/cell.h"

#define RF_TILE_SIDE 33 /* cells: a power of two, and one more */

static inline size_t rf_tiles_in(size_t cells) {
    return (cells + RF_TILE_SIDE - 1) / RF_TILE_SIDE;
}

/* For the tile whose south-west cell is given; rows are counted through all layers. `height` has each cell's
 * over the ground. `part` gets the predictions of each mast, row by row. */
void rf_estimate_tile(rf_cell_worker *worker, size_t column, size_t row, const double *height,
                      rf_prediction_part *part);

#endif
