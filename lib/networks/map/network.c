#include "networks/map/network.h"

#include <stdatomic.h>

#include "core/pool.h"
#include "networks/map/corners.h"
#include "networks/map/reach.h"
#include "networks/map/tile.h"

#define MOST_OPEN_MASTS 24

typedef struct {
    const rf_masts *masts;
    const rf_grid *grid;
    rf_rows rows;
    rf_searcher *corners;
    rf_cell *cells;
    size_t tiles;
    bool *reaches;       /* for each tile, one for each mast */
    double *left_out;    /* for each tile, the share of its interference that no search finds */
    _Atomic size_t done; /* of `work`, for the progress line */
    size_t work;
} network;

/* Masts that are open together. */
typedef struct {
    network *network;
    size_t count;
    size_t number[MOST_OPEN_MASTS];
    rf_rows rows[MOST_OPEN_MASTS]; /* that each reaches */
} group;

static size_t column_of(const network *n, size_t tile) {
    return tile % rf_tiles_in(n->grid->nx) * RF_TILE_SIDE;
}

static size_t row_of(const network *n, size_t tile) {
    return n->rows.first + tile / rf_tiles_in(n->grid->nx) * RF_TILE_SIDE;
}

/* Power that comes round corners does not show in what a mast sees, so masts in the street all count. */
static void find_reach(void *context, size_t tile) {
    const network *n = context;
    bool *reaches = n->reaches + tile * n->masts->n;
    if (n->corners || rf_is_cancelled()) memset(reaches, true, n->masts->n);
    else
        n->left_out[tile] =
            rf_masts_reaching(n->masts->at, n->masts->n, column_of(n, tile), row_of(n, tile), reaches);
}

/* Empty if it reaches no tile. */
static rf_rows rows_reached(const network *n, size_t mast) {
    rf_rows rows = {n->rows.end, 0};
    for (size_t tile = 0; tile < n->tiles; tile++) {
        if (!n->reaches[tile * n->masts->n + mast]) continue;
        rows.first = RF_MIN(rows.first, row_of(n, tile));
        rows.end = RF_MIN(row_of(n, tile) + RF_TILE_SIDE, n->rows.end);
    }
    return rows;
}

static rf_mast *mast_of(const group *g, size_t member) {
    return &g->network->masts->at[g->number[member]];
}

static void open_mast(void *context, size_t member) {
    const group *g = context;
    const network *n = g->network;
    rf_mast_open(mast_of(g, member), n->corners ? rf_rows_around(n->grid, g->rows[member]) : g->rows[member]);
}

static void estimate_tile(void *context, size_t tile) {
    const group *g = context;
    network *n = g->network;
    const rf_mast *heard[MOST_OPEN_MASTS];
    size_t count = 0;
    for (size_t member = 0; member < g->count; member++)
        if (n->reaches[tile * n->masts->n + g->number[member]]) heard[count++] = mast_of(g, member);
    if (!count || rf_is_cancelled()) return;
    rf_estimate_tile(heard, count, column_of(n, tile), row_of(n, tile), n->cells);
    rf_progress("tiles", (double)(atomic_fetch_add(&n->done, count) + count), (double)n->work);
}

static bool estimate_group(group *g, rf_error *err) {
    const network *n = g->network;
    rf_parallel(g->count, open_mast, g);
    bool ok = true;
    for (size_t member = 0; ok && n->corners && member < g->count; member++) {
        rf_mast *mast = mast_of(g, member);
        mast->corners = rf_corners_of(mast, n->corners, n->rows, err);
        ok = mast->corners;
    }
    if (ok) rf_parallel(n->tiles, estimate_tile, g);
    for (size_t member = 0; member < g->count; member++) rf_mast_close(mast_of(g, member));
    return ok;
}

static void add_left_out(const network *n) {
    for (size_t row = n->rows.first; row < n->rows.end; row++) {
        const double *left_out =
            n->left_out + (row - n->rows.first) / RF_TILE_SIDE * rf_tiles_in(n->grid->nx);
        for (size_t column = 0; column < n->grid->nx; column++)
            n->cells[row * n->grid->nx + column].others /= 1 - left_out[column / RF_TILE_SIDE];
    }
}

bool rf_estimate_network(const rf_masts *masts, rf_rows rows, rf_searcher *corners, rf_cell *cells,
                         rf_error *err) {
    if (!masts->n) return true;
    network n = {masts, &masts->at->band->map->grid, rows, corners, .cells = cells};
    n.tiles = rf_tiles_in(n.grid->nx) * rf_tiles_in(rows.end - rows.first);
    n.reaches = rf_alloc(n.tiles, masts->n);
    n.left_out = rf_zalloc(n.tiles, sizeof *n.left_out);
    rf_parallel(n.tiles, find_reach, &n);
    for (size_t i = 0; i < n.tiles * masts->n; i++) n.work += n.reaches[i];
    /* Each group takes every n-th mast, so that it has some near every cell. */
    const size_t groups = (masts->n + MOST_OPEN_MASTS - 1) / MOST_OPEN_MASTS;
    bool ok = true;
    for (size_t first = 0; ok && first < groups && !rf_is_cancelled(); first++) {
        group g = {.network = &n};
        for (size_t mast = first; mast < masts->n; mast += groups) {
            g.number[g.count] = mast;
            g.rows[g.count] = rows_reached(&n, mast);
            g.count += g.rows[g.count].first < g.rows[g.count].end;
        }
        ok = estimate_group(&g, err);
    }
    add_left_out(&n);
    free(n.left_out);
    free(n.reaches);
    return ok;
}
