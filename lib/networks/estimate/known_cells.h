/* Cells of a street map whose sequences are known, and which of them lie near another cell. */
#ifndef RF_NETWORKS_ESTIMATE_KNOWN_CELLS_H
#define RF_NETWORKS_ESTIMATE_KNOWN_CELLS_H

#include "networks/estimate/town.h"
#include "paths/wedge/sequence.h"

#define RF_NEIGHBOURS_REACH 32.0 /* metres, past which one cell says nothing of another */
#define RF_MOST_NEIGHBOURS 32

typedef struct {
    uint32_t cell;
    uint32_t earlier; /* in its block; RF_ABSENT if it is the first */
    uint32_t first_sequence, sequences;
} rf_known_cell;

typedef struct {
    const rf_town *town;
    RF_VEC(rf_known_cell) known;
    rf_table sequences;               /* each once */
    rf_indices sequence;              /* their numbers, cell by cell */
    size_t block_side, blocks_across; /* the cells lie in square blocks, as wide as the reach */
    uint32_t *latest;                 /* known cell of each block */
} rf_known_cells;

typedef struct {
    uint32_t known; /* its place among them */
    double distance;
} rf_neighbour;

typedef struct {
    size_t count;
    rf_neighbour at[RF_MOST_NEIGHBOURS];
} rf_neighbourhood;

static inline size_t rf_cells_in_reach(const rf_grid *grid) {
    return (size_t)ceil(RF_NEIGHBOURS_REACH / grid->step);
}

rf_known_cells rf_no_known_cells(const rf_town *town);
void rf_known_cells_add(rf_known_cells *cells, uint32_t cell, const rf_sequences *sequences);
void rf_known_cells_free(rf_known_cells *cells);

/* The nearest that a cell sees, in order. They do not depend on cells out of reach. */
rf_neighbourhood rf_neighbours_of(const rf_known_cells *cells, size_t cell, size_t most);

/* Replaces `numbers` by those of their sequences, each once. */
void rf_sequences_of_neighbours(const rf_known_cells *cells, const rf_neighbourhood *near,
                                rf_indices *numbers);

#endif
