#include "networks/estimate/tile.h"

#include "networks/estimate/stencil.h"

/* Side paths are interpolated if the likely error is under this share of their power and their cover. */
#define TOLERANCE 0.25f
#define BLOCK_SIDE 8 /* steps of a level, which hold at most RF_OPEN_CELLS of one pass */
#define NO_POWER 1e-20f

/* Some of a tile's bins. */
typedef struct {
    uint32_t first, count, paths;
    float total;
} bin_run;

/* What one mast sends to one cell. */
typedef struct {
    bin_run main, side;
    rf_guess side_guess;
    float entry_loss;
} delivery;

typedef struct {
    rf_cell_worker *worker;
    const rf_receiver_list *cells;
    const double *height;
    size_t column, row, columns, rows;
    delivery *delivery; /* for each cell of the tile, one for each mast */
    RF_VEC(rf_bin) kept;
    rf_bins bins;
} tile;

static delivery *delivery_at(const tile *t, size_t place, size_t mast) {
    return &t->delivery[place * t->worker->masts + mast];
}

static size_t cell_of(const tile *t, size_t x, size_t y) {
    return (t->row + y) * t->cells->grid.nx + t->column + x;
}

/* Empties the bins. */
static bin_run keep_bins(tile *t) {
    const bin_run run = {(uint32_t)t->kept.n, (uint32_t)t->bins.bin.n, t->bins.paths, t->bins.total};

    RF_APPEND(t->kept, t->bins.bin.at, t->bins.bin.n);
    rf_bins_reset(&t->bins);
    return run;
}

static void add_run(tile *t, const bin_run *run, float share) {
    rf_bins_add_scaled(&t->bins, t->kept.at + run->first, run->count, share);
}

/* The mean of the neighbours' bins, each scaled to a power. So directions, kinds and delays are interpolated
 * too. */
static bin_run blend(tile *t, const rf_stencil *stencil, size_t mast, float power) {
    uint32_t paths = 0, lit = 0;
    for (size_t k = 0; k < stencil->count; k++)
        lit += delivery_at(t, stencil->neighbour[k], mast)->side.total > NO_POWER;
    for (size_t k = 0; k < stencil->count; k++) {
        const bin_run *known = &delivery_at(t, stencil->neighbour[k], mast)->side;
        if (known->total > NO_POWER) add_run(t, known, power / known->total / (float)lit);
        paths += known->paths;
    }
    t->bins.paths = paths / (uint32_t)stencil->count;
    rf_bins_drop_faint(&t->bins);
    return keep_bins(t);
}

static bool interpolate_side(tile *t, const rf_stencil *stencil, size_t mast, delivery *d) {
    if (!stencil->count || stencil->behind_walls) return false;
    rf_guess known[RF_STENCIL_CELLS];
    for (size_t k = 0; k < stencil->count; k++)
        known[k] = delivery_at(t, stencil->neighbour[k], mast)->side_guess;
    const rf_guess guess = rf_interpolate(stencil, known);
    const float side = expf(guess.level), most = expf(guess.level + guess.error);
    if (!(most - side <= TOLERANCE * (side + t->worker->link.cover))) return false;
    d->side_guess = guess;
    d->side = blend(t, stencil, mast, side);
    return true;
}

/* The neighbours are `reach` cells away: across the corners, or along the rows and columns. */
static rf_stencil stencil_at(const tile *t, size_t x, size_t y, size_t reach, bool across) {
    static const int steps[2][RF_STENCIL_CELLS][2] = {{{-1, 0}, {1, 0}, {0, -1}, {0, 1}},
                                                      {{-1, -1}, {1, 1}, {-1, 1}, {1, -1}}};
    const rf_receiver_list *cells = t->cells;
    rf_stencil_candidate candidate[RF_STENCIL_CELLS] = {{false}};
    for (size_t k = 0; reach && k < RF_STENCIL_CELLS; k++) {
        const size_t to_x = x + (size_t)steps[across][k][0] * reach,
                     to_y = y + (size_t)steps[across][k][1] * reach;
        if (to_x >= t->columns || to_y >= t->rows) continue;
        const size_t cell = cell_of(t, to_x, to_y);
        candidate[k] = (rf_stencil_candidate){rf_has_receiver(cells, cell), cells->indoors.at[cell],
                                              to_y * RF_TILE_SIDE + to_x, cells->at.at[cell]};
    }
    const size_t cell = cell_of(t, x, y);
    return rf_stencil_of(t->worker->town->space.mesh, cells->at.at[cell], cells->indoors.at[cell], candidate);
}

static void serve(tile *t, rf_open_cell *cell, size_t place, const rf_stencil *stencil, size_t mast) {
    delivery *d = delivery_at(t, place, mast);
    rf_add_main_paths(t->worker, cell, mast, &t->bins);
    *d = (delivery){.entry_loss = t->bins.entry_loss, .side_guess = {logf(NO_POWER), 0}};
    d->main = keep_bins(t);
    if (!t->worker->link.has_side_paths || interpolate_side(t, stencil, mast, d)) return;
    rf_add_side_paths(t->worker, mast, &t->bins);
    d->side = keep_bins(t);
    d->side_guess.level = logf(RF_MAX(d->side.total, NO_POWER));
}

/* Which cells of a level: by how many of their two coordinates are odd numbers of its step. */
typedef enum { CORNERS, MIDDLES_OF_SIDES, MIDDLES_OF_SQUARES } pass;

static void estimate_block(tile *t, size_t west, size_t south, size_t step, pass which) {
    rf_cell_worker *worker = t->worker;
    rf_stencil stencil[RF_OPEN_CELLS];
    size_t place[RF_OPEN_CELLS], count = 0;
    for (size_t y = south; y < RF_MIN(south + BLOCK_SIDE * step, t->rows); y += step)
        for (size_t x = west; x < RF_MIN(west + BLOCK_SIDE * step, t->columns); x += step) {
            const size_t cell = cell_of(t, x, y);
            if (x / step % 2 + y / step % 2 != which || !rf_has_receiver(t->cells, cell)) continue;
            rf_enter_cell(worker, &worker->open[count], cell, t->height[cell]);
            stencil[count] = stencil_at(t, x, y, which == CORNERS ? 0 : step, which == MIDDLES_OF_SQUARES);
            place[count++] = y * RF_TILE_SIDE + x;
        }
    for (size_t mast = 0; mast < worker->masts; mast++)
        for (size_t i = 0; i < count; i++) serve(t, &worker->open[i], place[i], &stencil[i], mast);
}

static void estimate_pass(tile *t, size_t step, pass which) {
    for (size_t y = 0; y < t->rows && !rf_is_cancelled(); y += BLOCK_SIDE * step)
        for (size_t x = 0; x < t->columns; x += BLOCK_SIDE * step) estimate_block(t, x, y, step, which);
}

static void refine(tile *t) {
    const size_t half = RF_TILE_SIDE / 2;
    estimate_pass(t, half, CORNERS);
    for (size_t step = half; step; step /= 2) {
        estimate_pass(t, step, MIDDLES_OF_SQUARES);
        estimate_pass(t, step, MIDDLES_OF_SIDES);
    }
}

static void pack(tile *t, size_t mast, rf_prediction_part *part) {
    for (size_t y = 0; y < t->rows; y++)
        for (size_t x = 0; x < t->columns; x++) {
            const delivery *d = delivery_at(t, y * RF_TILE_SIDE + x, mast);
            add_run(t, &d->main, 1);
            add_run(t, &d->side, 1);
            t->bins.paths = d->main.paths + d->side.paths;
            t->bins.entry_loss = d->entry_loss;
            rf_bins_pack(&t->bins, part);
            rf_bins_reset(&t->bins);
        }
}

void rf_estimate_tile(rf_cell_worker *worker, size_t column, size_t row, const double *height,
                      rf_prediction_part *part) {
    const rf_town *town = worker->town;
    tile t = {worker, town->cells, height, column, row, .bins.resolution = town->band->resolution};
    t.columns = RF_MIN(t.cells->grid.nx - column, (size_t)RF_TILE_SIDE);
    t.rows = RF_MIN(t.cells->grid.ny - row % t.cells->grid.ny, (size_t)RF_TILE_SIDE);
    t.delivery = rf_zalloc(worker->masts * RF_TILE_SIDE * RF_TILE_SIDE, sizeof *t.delivery);
    RF_RESERVE(t.kept, 1);
    refine(&t);
    for (size_t m = 0; m < worker->masts && !rf_is_cancelled(); m++) pack(&t, m, &part[m]);
    free(t.delivery);
    free(t.kept.at);
    free(t.bins.bin.at);
}
