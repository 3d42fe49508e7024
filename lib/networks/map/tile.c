#include "networks/map/tile.h"
#include "networks/map/stencil.h"

/* The likely error of a sector's power, as a share of the power that it is held against. */
#define TOLERANCE 0.21
#define INTERFERER_TOLERANCE 0.1
#define MAIN_PATHS_DOUBT 2.0f /* more than that of side paths, since their shadows have sharp edges */
#define NO_POWER 1e-30
#define LEAST_SIDE_SHARE 1e-3 /* of a cell's power; less is lost under the floor of --within */

/* What one sector delivers to one cell. */
typedef struct {
    rf_reception total, side; /* the first with the link's corrections, and the second without */
    rf_guess total_guess, side_guess;
} delivery;

typedef struct {
    float power; /* as interpolated, of its strongest sector */
    uint32_t mast;
} turn;

typedef struct {
    const rf_band *band;
    const rf_mast *const *mast;
    size_t masts, sectors;
    size_t *first_sector; /* of each mast, among all */
    rf_probe *probe;      /* for each mast */
    delivery *delivery;   /* for each cell of the tile, one for each sector */
    turn *turn;
    size_t column, row, columns, rows;
    double noise; /* mW */
} tile;

/* One mast at one cell. */
typedef struct {
    const tile *tile;
    const rf_mast *mast;
    rf_probe *probe;
    const rf_stencil *stencil;
    size_t first_sector;
    delivery *delivery; /* for each of its sectors */
    size_t cell;        /* in the map */
    const rf_cell *so_far;
} visit;

static delivery *deliveries_at(const tile *t, size_t place) {
    return t->delivery + place * t->sectors;
}

static float level_of(double gain) {
    return logf((float)fmax(gain, NO_POWER));
}

static rf_guess guess_of(const tile *t, const rf_stencil *stencil, size_t sector, bool side) {
    rf_guess known[RF_STENCIL_CELLS];
    for (size_t k = 0; k < stencil->count; k++) {
        const delivery *d = deliveries_at(t, stencil->neighbour[k]) + sector;
        /* That side paths are weak behind a wall says nothing of them here. */
        known[k] = side && !stencil->behind_walls ? d->side_guess : d->total_guess;
    }
    return rf_interpolate(stencil, known);
}

/* The mean of the neighbours' sums, each scaled to a gain. So kinds and delays are interpolated too. */
static rf_reception blend(const visit *v, size_t sector, bool side, double gain) {
    rf_reception sum = {0};
    double count = (double)v->stencil->count;
    for (size_t k = 0; k < v->stencil->count; k++) {
        const delivery *d = deliveries_at(v->tile, v->stencil->neighbour[k]) + v->first_sector + sector;
        const rf_reception *known = side ? &d->side : &d->total;
        if (known->gain > 0) rf_reception_add(&sum, gain / known->gain / count, known);
    }
    sum.paths = (uint32_t)ceil(sum.paths / count);
    if (sum.gain > 0) sum.gain = gain;
    return sum;
}

/* A server's error matters against its own power. An interferer's matters against all the interference and
 * noise, but never against more than the best power, which it might overtake. */
static bool is_tolerable(const visit *v, const double *gain, const double *error) {
    double best = v->so_far->best, others = v->so_far->others;
    for (size_t s = 0; s < v->mast->sectors; s++) {
        double power = gain[s] * rf_sector_power(v->mast, s);
        others += RF_MIN(power, best);
        best = RF_MAX(power, best);
    }
    double interference = RF_MIN(best, others + v->tile->noise);
    for (size_t s = 0; s < v->mast->sectors; s++) {
        double transmitted = rf_sector_power(v->mast, s);
        double allowed = RF_MAX(TOLERANCE * gain[s] * transmitted, INTERFERER_TOLERANCE * interference);
        if (!(error[s] * transmitted <= allowed)) return false;
    }
    return true;
}

/* The deliveries have their guesses of the total already. */
static bool interpolate_all(const visit *v) {
    if (!v->stencil->count || rf_mast_has_mirrors(v->mast, v->cell)) return false;
    double gain[RF_MOST_SECTORS] = {0}, error[RF_MOST_SECTORS] = {0};
    for (size_t s = 0; s < v->mast->sectors; s++) {
        rf_guess *guess = &v->delivery[s].total_guess;
        guess->doubt += MAIN_PATHS_DOUBT * v->stencil->doubt;
        gain[s] = expf(guess->level);
        error[s] = gain[s] * expm1f(guess->doubt);
    }
    if (!is_tolerable(v, gain, error)) return false;
    for (size_t s = 0; s < v->mast->sectors; s++) {
        delivery *d = &v->delivery[s];
        d->total = blend(v, s, false, gain[s]);
        d->side_guess = guess_of(v->tile, v->stencil, v->first_sector + s, true);
        d->side = blend(v, s, true, expf(d->side_guess.level));
    }
    return true;
}

static bool interpolate_side(const visit *v, const rf_reception *main_paths) {
    if (!v->stencil->count) return false;
    double gain[RF_MOST_SECTORS] = {0}, error[RF_MOST_SECTORS] = {0};
    for (size_t s = 0; s < v->mast->sectors; s++) {
        delivery *d = &v->delivery[s];
        d->side_guess = guess_of(v->tile, v->stencil, v->first_sector + s, true);
        d->side = blend(v, s, true, expf(d->side_guess.level));
        d->total = main_paths[s];
        rf_reception_add(&d->total, 1, &d->side);
        rf_reception at_most = {.gain = main_paths[s].gain + expf(d->side_guess.level + d->side_guess.doubt)};
        rf_probe_correct(v->probe, s, &d->total);
        rf_probe_correct(v->probe, s, &at_most);
        gain[s] = d->total.gain;
        error[s] = at_most.gain - gain[s];
        if (v->stencil->behind_walls) error[s] = fmax(error[s], gain[s] * expm1f(d->side_guess.doubt));
    }
    if (!is_tolerable(v, gain, error)) return false;
    for (size_t s = 0; s < v->mast->sectors; s++)
        v->delivery[s].total_guess =
            (rf_guess){level_of(gain[s]), (float)log1p(error[s] / fmax(gain[s], NO_POWER))};
    return true;
}

static void search_all(const visit *v, const rf_reception *main_paths) {
    rf_reception all[RF_MOST_SECTORS];
    rf_probe_all_paths(v->probe, all);
    for (size_t s = 0; s < v->mast->sectors; s++) {
        delivery *d = &v->delivery[s];
        d->side = rf_reception_without(&all[s], &main_paths[s], LEAST_SIDE_SHARE);
        d->total = all[s];
        rf_probe_correct(v->probe, s, &d->total);
        d->total_guess = (rf_guess){level_of(d->total.gain), 0};
        d->side_guess = (rf_guess){level_of(fmax(d->side.gain, LEAST_SIDE_SHARE * d->total.gain)), 0};
    }
}

static void estimate_mast(const visit *v) {
    const bool is_smooth =
        !v->mast->corners || !rf_may_turn_corners(v->mast, v->cell); /* streets have too many narrow beams */
    if (is_smooth && interpolate_all(v)) return;
    rf_reception main_paths[RF_MOST_SECTORS];
    rf_probe_main_paths(v->probe, v->cell, main_paths);
    if (!is_smooth || !interpolate_side(v, main_paths)) search_all(v, main_paths);
}

static size_t cell_of(const tile *t, size_t x, size_t y) {
    return (t->row + y) * t->band->map->grid.nx + t->column + x;
}

/* The neighbours are `reach` cells away: across the corners, or along the rows and columns. */
static rf_stencil stencil_at(const tile *t, size_t x, size_t y, size_t reach, bool across) {
    static const int steps[2][RF_STENCIL_CELLS][2] = {{{-1, 0}, {1, 0}, {0, -1}, {0, 1}},
                                                      {{-1, -1}, {1, 1}, {-1, 1}, {1, -1}}};
    const rf_cell *cells = t->band->map->cell.at;
    rf_stencil_candidate candidate[RF_STENCIL_CELLS] = {{false}};
    for (size_t k = 0; reach && k < RF_STENCIL_CELLS; k++) {
        size_t to_x = x + (size_t)steps[across][k][0] * reach, to_y = y + (size_t)steps[across][k][1] * reach;
        if (to_x >= t->columns || to_y >= t->rows) continue;
        size_t cell = cell_of(t, to_x, to_y);
        candidate[k] = (rf_stencil_candidate){true, cells[cell].indoors, to_y * RF_TILE_SIDE + to_x,
                                              t->band->receiver[cell]};
    }
    size_t cell = cell_of(t, x, y);
    return rf_stencil_of(t->band->space->mesh, t->band->receiver[cell], cells[cell].indoors, candidate);
}

/* The strongest masts go first, since they show how little the others matter. Without neighbours to tell,
 * the nearest do. */
static void order_masts(const tile *t, const rf_stencil *stencil, size_t cell, delivery *here) {
    for (uint32_t m = 0; m < t->masts; m++) {
        turn next = {stencil->count ? 0 : -(float)rf_distance(t->mast[m]->at, t->band->receiver[cell]), m};
        for (size_t s = 0; stencil->count && s < t->mast[m]->sectors; s++) {
            size_t sector = t->first_sector[m] + s;
            here[sector].total_guess = guess_of(t, stencil, sector, false);
            next.power = RF_MAX(next.power,
                                expf(here[sector].total_guess.level) * (float)rf_sector_power(t->mast[m], s));
        }
        size_t at = m;
        for (; at && t->turn[at - 1].power < next.power; at--) t->turn[at] = t->turn[at - 1];
        t->turn[at] = next;
    }
}

static void estimate_cell(const tile *t, size_t x, size_t y, size_t reach, bool across, rf_cell *cells) {
    const rf_stencil stencil = stencil_at(t, x, y, reach, across);
    size_t cell = cell_of(t, x, y);
    delivery *here = deliveries_at(t, y * RF_TILE_SIDE + x);
    order_masts(t, &stencil, cell, here);
    for (size_t k = 0; k < t->masts; k++) {
        size_t m = t->turn[k].mast, first = t->first_sector[m];
        estimate_mast(
            &(visit){t, t->mast[m], &t->probe[m], &stencil, first, here + first, cell, &cells[cell]});
        for (size_t s = 0; s < t->mast[m]->sectors; s++)
            rf_cell_receive(&cells[cell], t->band->map, t->mast[m]->sector[s].server, &here[first + s].total);
    }
}

static void refine(const tile *t, rf_cell *cells) {
    const size_t span = RF_TILE_SIDE - 1;
    for (size_t y = 0; y < t->rows; y += span)
        for (size_t x = 0; x < t->columns; x += span) estimate_cell(t, x, y, 0, false, cells);
    for (size_t reach = span / 2; reach && !rf_is_cancelled(); reach /= 2) {
        /* The middles of the squares between known cells, and then the middles of their sides. */
        for (size_t y = reach; y < t->rows; y += 2 * reach)
            for (size_t x = reach; x < t->columns; x += 2 * reach) estimate_cell(t, x, y, reach, true, cells);
        for (size_t y = 0; y < t->rows; y += reach)
            for (size_t x = y / reach % 2 ? 0 : reach; x < t->columns; x += 2 * reach)
                estimate_cell(t, x, y, reach, false, cells);
    }
}

void rf_estimate_tile(const rf_mast *const *masts, size_t count, size_t column, size_t row, rf_cell *cells) {
    const rf_coverage *map = masts[0]->band->map;
    tile t = {masts[0]->band,   masts,      count,
              .column = column, .row = row, .noise = rf_from_decibels(map->options.noise)};
    t.columns = RF_MIN(map->grid.nx - column, (size_t)RF_TILE_SIDE);
    t.rows = RF_MIN(map->grid.ny - row, (size_t)RF_TILE_SIDE);
    rf_visible_walls visible = {0};
    t.first_sector = rf_alloc(count, sizeof *t.first_sector);
    t.probe = rf_alloc(count, sizeof *t.probe);
    t.turn = rf_alloc(count, sizeof *t.turn);
    for (size_t m = 0; m < count; t.sectors += masts[m++]->sectors) {
        t.first_sector[m] = t.sectors;
        rf_probe_open(&t.probe[m], masts[m], &visible);
    }
    t.delivery = rf_alloc(t.sectors * RF_TILE_SIDE * RF_TILE_SIDE, sizeof *t.delivery);
    refine(&t, cells);
    for (size_t m = 0; m < count; m++) rf_probe_close(&t.probe[m]);
    free(visible.wall.at);
    free(t.delivery);
    free(t.turn);
    free(t.probe);
    free(t.first_sector);
}
