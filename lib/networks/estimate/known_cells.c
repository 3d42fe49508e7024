#include "networks/estimate/known_cells.h"

#include "core/sort.h"
#include "scene/geom/query.h"

#define MOST_TRIED 64 /* for being in sight */

rf_known_cells rf_no_known_cells(const rf_town *town) {
    const rf_grid *grid = &town->cells->grid;
    rf_known_cells c = {town, .sequences.key_size = sizeof(rf_interaction_sequence),
                        .block_side = rf_cells_in_reach(grid)};
    c.blocks_across = grid->nx / c.block_side + 3;
    const size_t blocks = c.blocks_across * (grid->ny / c.block_side + 3);
    c.latest = memset(rf_alloc(blocks, sizeof *c.latest), 0xff, blocks * sizeof *c.latest);
    return c;
}

/* The blocks have an empty border, so each cell's has eight round it. */
static uint32_t *block_of(const rf_known_cells *c, size_t cell) {
    const size_t width = c->town->cells->grid.nx;
    return &c->latest[(cell / width / c->block_side + 1) * c->blocks_across + cell % width / c->block_side +
                      1];
}

void rf_known_cells_add(rf_known_cells *c, uint32_t cell, const rf_sequences *sequences) {
    uint32_t *latest = block_of(c, cell);
    RF_PUSH(c->known, (rf_known_cell){cell, *latest, (uint32_t)c->sequence.n, (uint32_t)sequences->n});
    *latest = (uint32_t)c->known.n - 1;
    RF_EACH(const rf_interaction_sequence, next, *sequences)
        RF_PUSH(c->sequence, rf_table_add(&c->sequences, next));
}

void rf_known_cells_free(rf_known_cells *c) {
    free(c->known.at);
    rf_table_free(&c->sequences);
    free(c->sequence.at);
    free(c->latest);
}

typedef struct {
    size_t count;
    rf_neighbour at[MOST_TRIED];
} nearest_cells;

/* Keeps the list in order of distance, and then of cell. */
static void keep_if_near(const rf_known_cells *c, nearest_cells *list, rf_neighbour next) {
    size_t at = list->count;
    for (; at; at--) {
        const rf_neighbour *before = &list->at[at - 1];
        const bool is_tie = before->distance == next.distance;
        if (is_tie ? c->known.at[before->known].cell < c->known.at[next.known].cell
                   : before->distance < next.distance)
            break;
        if (at < (size_t)MOST_TRIED) list->at[at] = *before;
    }
    if (at < (size_t)MOST_TRIED) list->at[at] = next;
    list->count = RF_MIN(list->count + 1, (size_t)MOST_TRIED);
}

rf_neighbourhood rf_neighbours_of(const rf_known_cells *c, size_t cell, size_t most) {
    const rf_v3 *place = c->town->cells->at.at;
    const uint32_t *south_west = block_of(c, cell) - c->blocks_across - 1;
    nearest_cells nearest = {0};
    for (size_t k = 0; k < 9; k++)
        for (uint32_t i = south_west[k / 3 * c->blocks_across + k % 3]; i != RF_ABSENT;
             i = c->known.at[i].earlier) {
            const double distance = rf_distance(place[cell], place[c->known.at[i].cell]);
            if (distance <= RF_NEIGHBOURS_REACH) keep_if_near(c, &nearest, (rf_neighbour){i, distance});
        }
    rf_neighbourhood seen = {0};
    for (size_t i = 0; i < nearest.count && seen.count < most; i++)
        if (!rf_is_hidden(c->town->space.mesh, place[cell], place[c->known.at[nearest.at[i].known].cell]))
            seen.at[seen.count++] = nearest.at[i];
    return seen;
}

void rf_sequences_of_neighbours(const rf_known_cells *c, const rf_neighbourhood *near, rf_indices *numbers) {
    numbers->n = 0;
    for (size_t i = 0; i < near->count; i++) {
        const rf_known_cell *known = &c->known.at[near->at[i].known];
        if (known->sequences) RF_APPEND(*numbers, c->sequence.at + known->first_sequence, known->sequences);
    }
    rf_keep_distinct(numbers);
}
