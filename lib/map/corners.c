#include "map/corners.h"
#include "core/pool.h"
#include "geom/query.h"
#include "searcher/learned.h"

#define REACH 32.0        /* metres, past which a sample says nothing of a cell */
#define MOST_NEIGHBOURS 5 /* that a cell takes its power from */
#define MOST_TRIED 24     /* for being in sight */
#define LEAST_SHARE 0.03  /* of a sample's whole power, that its corners are taken to have */
#define FALL_OFF 3.0      /* the power of the distance by which a sample's weight falls */
/* The likely error of the power, in nepers. Fitted to maps of towns; pipelines/README.md has the errors that
 * result. */
#define DOUBT_A_METRE 0.025 /* from the nearest sample */
#define DOUBT_OF_SPREAD 0.5 /* for each neper by which the samples differ */
#define TOLERANCE 0.5       /* as a share of a cell's power */
#define LEAST_SPACING 6.0   /* metres between samples that see each other */

typedef struct {
    uint32_t cell;
    uint32_t earlier; /* in its block; RF_ABSENT if it is the first */
} sample;

struct rf_corner_power {
    const rf_mast *mast;
    RF_VEC(sample) sample;
    RF_VEC(rf_reception) power;       /* for each sample, one for each sector */
    size_t block_side, blocks_across; /* the cells lie in square blocks, as wide as the reach */
    uint32_t *latest;                 /* sample of each block */
};

typedef struct {
    uint32_t sample;
    double distance;
} neighbour;

typedef struct {
    size_t count;
    neighbour at[MOST_NEIGHBOURS];
} neighbourhood;

rf_rules rf_rules_without_corners(rf_rules rules) {
    rules.diffractions = RF_MIN(rules.diffractions, 1);
    rules.extras = 0;
    return rules;
}

static size_t cells_in_reach(const rf_grid *grid) {
    return (size_t)ceil(REACH / grid->step);
}

/* Round 0 takes a square lattice of cells. Each later one halves the lattice: an odd one takes the middles of
 * its squares, and an even one the middles of their sides. After the last, every cell has had its turn. */
static unsigned last_round(const rf_grid *grid) {
    unsigned halvings = 0;
    while (ldexp(grid->step, (int)halvings + 1) <= REACH) halvings++;
    return 2 * halvings;
}

static unsigned round_of_cell(size_t x, size_t y, unsigned last) {
    const size_t first_stride = (size_t)1 << last / 2;
    unsigned twos = (unsigned)__builtin_ctzll(x | y | first_stride);
    bool is_middle = (x & y) >> twos & 1;
    return twos == last / 2 ? 0 : last - 2 * twos - is_middle;
}

/* A round's samples bear on those of the next within the reach, and the last round's on the map. */
static rf_rows rows_of_round(const rf_grid *grid, rf_rows rows, unsigned round) {
    size_t margin = (last_round(grid) - round + 1) * cells_in_reach(grid);
    return (rf_rows){rows.first - RF_MIN(margin, rows.first), RF_MIN(rows.end + margin, grid->ny)};
}

rf_rows rf_rows_around(const rf_grid *grid, rf_rows rows) {
    return rows_of_round(grid, rows, 0);
}

/* Keeps the list in order of distance, and then of cell, so that it does not depend on other samples. */
static void offer(const rf_corner_power *c, neighbour *list, size_t *count, neighbour next) {
    size_t at = *count;
    for (; at; at--) {
        const neighbour *before = &list[at - 1];
        bool is_tie = before->distance == next.distance;
        if (is_tie ? c->sample.at[before->sample].cell < c->sample.at[next.sample].cell
                   : before->distance < next.distance)
            break;
        if (at < MOST_TRIED) list[at] = *before;
    }
    if (at < MOST_TRIED) list[at] = next;
    *count = RF_MIN(*count + 1, (size_t)MOST_TRIED);
}

static neighbourhood neighbours_of(const rf_corner_power *c, size_t cell) {
    const rf_band *band = c->mast->band;
    const rf_grid *grid = &band->map->grid;
    const size_t column = cell % grid->nx / c->block_side, row = cell / grid->nx / c->block_side;
    neighbour nearest[MOST_TRIED];
    size_t count = 0;
    /* The blocks have an empty border, so these nine lie round the cell's own. */
    for (size_t k = 0; k < 9; k++)
        for (uint32_t i = c->latest[(row + k / 3) * c->blocks_across + column + k % 3]; i != RF_ABSENT;
             i = c->sample.at[i].earlier) {
            double distance = rf_distance(band->receiver[cell], band->receiver[c->sample.at[i].cell]);
            if (distance <= REACH) offer(c, nearest, &count, (neighbour){i, distance});
        }
    neighbourhood seen = {0};
    for (size_t i = 0; i < count && seen.count < MOST_NEIGHBOURS; i++)
        if (!rf_is_hidden(band->space->mesh, band->receiver[cell],
                          band->receiver[c->sample.at[nearest[i].sample].cell]))
            seen.at[seen.count++] = nearest[i];
    return seen;
}

/* The weighted mean of the logarithms of the neighbours' powers. *spread is their standard deviation. */
static rf_reception interpolate(const rf_corner_power *c, const neighbourhood *near, size_t sector,
                                double *spread) {
    rf_reception blend = {0}, sum = {0};
    double weights = 0, level = 0, square = 0;
    for (size_t i = 0; i < near->count; i++) {
        const rf_reception *known = &c->power.at[near->at[i].sample * c->mast->sectors + sector];
        if (!(known->gain > 0)) continue;
        double weight = pow(near->at[i].distance + RF_SAME_POINT, -FALL_OFF), own = log(known->gain);
        rf_reception_add(&blend, weight / known->gain, known);
        weights += weight;
        level += weight * own;
        square += weight * own * own;
    }
    *spread = 0;
    if (!near->count || !(weights > 0)) return sum;
    level /= weights;
    *spread = sqrt(fmax(0, square / weights - level * level));
    rf_reception_add(&sum, exp(level) / weights, &blend);
    sum.paths = blend.paths / (uint32_t)near->count;
    return sum;
}

/* No path goes both through a wall and over a wedge. */
static bool has_corners(const rf_mast *mast, size_t cell) {
    return mast->band->map->cell.at[cell].indoors == mast->indoors;
}

void rf_corner_power_at(const rf_corner_power *c, size_t cell, rf_reception *sums) {
    const neighbourhood near = has_corners(c->mast, cell) ? neighbours_of(c, cell) : (neighbourhood){0};
    for (size_t sector = 0; sector < c->mast->sectors; sector++)
        sums[sector] = interpolate(c, &near, sector, &(double){0});
}

/* One round of new samples. */
typedef struct {
    rf_corner_power *corners;
    rf_indices cell;
    bool *is_needed;
    rf_reception
        *power; /* for each cell, one for each sector: first without the corners, and then theirs alone */
} round_of_samples;

static bool is_in_doubt(const rf_corner_power *c, const neighbourhood *near, const rf_reception *rest) {
    for (size_t sector = 0; sector < c->mast->sectors; sector++) {
        double spread, gain = interpolate(c, near, sector, &spread).gain;
        double doubt = DOUBT_A_METRE * near->at[0].distance + DOUBT_OF_SPREAD * spread;
        if (gain * expm1(doubt) > TOLERANCE * (gain + rest[sector].gain)) return true;
    }
    return !near->count;
}

static void judge_cell(void *context, size_t number) {
    const round_of_samples *r = context;
    const size_t cell = r->cell.at[number];
    const neighbourhood near = neighbours_of(r->corners, cell);
    if (near.count && near.at[0].distance < LEAST_SPACING) return;
    rf_reception *rest = r->power + number * r->corners->mast->sectors;
    rf_probe probe;
    rf_probe_open(&probe, r->corners->mast);
    rf_probe_main_paths(&probe, cell, rest);
    rf_probe_all_paths(&probe, rest);
    rf_probe_close(&probe);
    r->is_needed[number] = is_in_doubt(r->corners, &near, rest);
}

static void antennas_of_sample(const void *context, size_t number, rf_ends_list *out) {
    const round_of_samples *r = context;
    r->corners->mast->links.antennas(r->corners->mast, r->cell.at[number], out);
}

static void take_sample(void *context, const rf_found *found) {
    const round_of_samples *r = context;
    const rf_mast *mast = r->corners->mast;
    rf_correct_paths(mast->band->corrector, found->path, found->transfer, found->count);
    for (size_t sector = 0; sector < mast->sectors; sector++) {
        const rf_ends ends = rf_mast_ends(mast, sector, r->cell.at[found->link]);
        const rf_reception all = rf_reception_of(&ends, found, false);
        rf_reception *power = &r->power[found->link * mast->sectors + sector];
        *power = rf_reception_without(&all, power, LEAST_SHARE);
        if (!(power->gain > 0)) rf_reception_add(power, LEAST_SHARE, &all);
    }
}

static bool search_samples(round_of_samples *r, rf_searcher *searcher, rf_error *err) {
    const rf_mast *mast = r->corners->mast;
    size_t count = r->cell.n;
    uint64_t *number = rf_zalloc(count, sizeof *number);
    rf_v3 *tx = rf_alloc(count, 2 * sizeof *tx), *rx = tx + count;
    for (size_t i = 0; i < count; i++) {
        tx[i] = mast->at;
        rx[i] = mast->band->receiver[r->cell.at[i]];
    }
    const rf_link_span links = {count,       number, tx, rx, mast->links.antennas ? antennas_of_sample : NULL,
                                .context = r};
    bool ok = rf_learned_search(searcher, mast->band->space->scene, &searcher->settings.rules, &links,
                                (rf_sink){take_sample, .context = r}, err);
    free(number);
    free(tx);
    return ok;
}

static void keep_needed(round_of_samples *r) {
    size_t kept = 0, sectors = r->corners->mast->sectors;
    for (size_t i = 0; i < r->cell.n; i++) {
        if (!r->is_needed[i]) continue;
        memmove(r->power + kept * sectors, r->power + i * sectors, sectors * sizeof *r->power);
        r->cell.at[kept++] = r->cell.at[i];
    }
    r->cell.n = kept;
}

static void add_samples(rf_corner_power *c, const round_of_samples *r) {
    size_t width = c->mast->band->map->grid.nx;
    RF_APPEND(c->power, r->power, r->cell.n * c->mast->sectors);
    RF_EACH(const uint32_t, cell, r->cell) {
        uint32_t *latest = &c->latest[(*cell / width / c->block_side + 1) * c->blocks_across +
                                      *cell % width / c->block_side + 1];
        RF_PUSH(c->sample, (sample){*cell, *latest});
        *latest = (uint32_t)c->sample.n - 1;
    }
}

static bool run_round(rf_corner_power *c, rf_searcher *searcher, rf_rows rows, unsigned round,
                      rf_error *err) {
    const rf_grid *grid = &c->mast->band->map->grid;
    const unsigned last = last_round(grid);
    round_of_samples r = {.corners = c};
    for (size_t cell = rows.first * grid->nx; cell < rows.end * grid->nx; cell++)
        if (round_of_cell(cell % grid->nx, cell / grid->nx, last) == round && has_corners(c->mast, cell))
            RF_PUSH(r.cell, (uint32_t)cell);
    r.is_needed = rf_zalloc(r.cell.n, sizeof *r.is_needed);
    r.power = rf_zalloc(r.cell.n, c->mast->sectors * sizeof *r.power);
    rf_parallel(r.cell.n, judge_cell, &r);
    keep_needed(&r);
    bool ok = !r.cell.n || search_samples(&r, searcher, err);
    add_samples(c, &r);
    free(r.cell.at);
    free(r.is_needed);
    free(r.power);
    return ok;
}

rf_corner_power *rf_corner_power_of(const rf_mast *mast, rf_searcher *searcher, rf_rows rows, rf_error *err) {
    const rf_grid *grid = &mast->band->map->grid;
    rf_corner_power *c = rf_alloc(1, sizeof *c);
    *c = (rf_corner_power){mast, .block_side = cells_in_reach(grid)};
    c->blocks_across = grid->nx / c->block_side + 3;
    size_t blocks = c->blocks_across * (grid->ny / c->block_side + 3);
    c->latest = memset(rf_alloc(blocks, sizeof *c->latest), 0xff, blocks * sizeof *c->latest);
    for (unsigned round = 0; round <= last_round(grid); round++) {
        rf_progress("rounds of street corners", round, last_round(grid) + 1);
        if (run_round(c, searcher, rows_of_round(grid, rows, round), round, err) &&
            (!rf_is_cancelled() || rf_fail(err, "cancelled")))
            continue;
        rf_corner_power_free(c);
        return NULL;
    }
    return c;
}

void rf_corner_power_free(rf_corner_power *c) {
    if (!c) return;
    free(c->sample.at);
    free(c->power.at);
    free(c->latest);
    free(c);
}
