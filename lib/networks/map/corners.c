#include "networks/map/corners.h"

#include "core/pool.h"
#include "core/sort.h"
#include "learning/sample/power/tally.h"
#include "learning/searcher/learned.h"
#include "paths/wedge/sequence.h"
#include "scene/geom/query.h"

#define REACH 32.0         /* metres, past which a sample says nothing of a cell */
#define MOST_NEIGHBOURS 16 /* whose sequences a cell follows */
#define MOST_TRIED 24      /* for being in sight */
#define MOST_SEQUENCES 96  /* that a sample keeps, for each sector */
#define FALL_OFF 3.0       /* the power of the distance by which a sample's weight falls */
/* The likely error of the power, in nepers. Fitted to maps of towns; pipelines/README.md has the errors that
 * result. */
#define ERROR_A_METRE 0.025 /* from the nearest sample */
#define ERROR_OF_SPREAD 0.2 /* for each neper by which the samples differ */
#define TOLERANCE 0.2       /* as a share of a cell's power */
#define LEAST_SPACING 5.0   /* metres between samples that see each other */
#define LEAST_SHARE 0.03    /* of a sample's whole power, that its corners are taken to have */

typedef struct {
    uint32_t cell;
    uint32_t earlier; /* in its block; RF_ABSENT if it is the first */
    uint32_t first_sequence, sequences;
} sample;

struct rf_corners {
    const rf_mast *mast;
    RF_VEC(sample) sample;
    rf_numbers gain;                  /* of the corners: for each sample, one for each sector */
    rf_table sequences;               /* each once */
    rf_indices sequence;              /* their numbers, sample by sample */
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
    size_t stride = (size_t)1 << last / 2;
    for (unsigned round = 0;; round += 2, stride /= 2) {
        if (x % stride || y % stride) continue;
        const bool is_middle_of_square = round && x / stride % 2 && y / stride % 2;
        return is_middle_of_square ? round - 1 : round;
    }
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
static void keep_if_near(const rf_corners *c, neighbour *list, size_t *count, neighbour next) {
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

static neighbourhood neighbours_of(const rf_corners *c, size_t cell) {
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
            if (distance <= REACH) keep_if_near(c, nearest, &count, (neighbour){i, distance});
        }
    neighbourhood seen = {0};
    for (size_t i = 0; i < count && seen.count < MOST_NEIGHBOURS; i++)
        if (!rf_is_hidden(band->space->mesh, band->receiver[cell],
                          band->receiver[c->sample.at[nearest[i].sample].cell]))
            seen.at[seen.count++] = nearest[i];
    return seen;
}

/* The weighted mean of the logarithms of the neighbours' gains. *spread is their standard deviation. */
static double likely_gain(const rf_corners *c, const neighbourhood *near, size_t sector, double *spread) {
    double weights = 0, level = 0, square = 0;
    for (size_t i = 0; i < near->count; i++) {
        double known = c->gain.at[near->at[i].sample * c->mast->sectors + sector];
        if (!(known > 0)) continue;
        double weight = pow(near->at[i].distance + RF_SAME_POINT, -FALL_OFF), own = log(known);
        weights += weight;
        level += weight * own;
        square += weight * own * own;
    }
    *spread = 0;
    if (!(weights > 0)) return 0;
    level /= weights;
    *spread = sqrt(fmax(0, square / weights - level * level));
    return exp(level);
}

void rf_find_round_corners(const rf_corners *c, size_t cell, rf_finder *finder, rf_indices *sequences) {
    if (!rf_may_turn_corners(c->mast, cell)) return;
    const neighbourhood near = neighbours_of(c, cell);
    sequences->n = 0;
    for (size_t i = 0; i < near.count; i++) {
        const sample *s = &c->sample.at[near.at[i].sample];
        if (s->sequences) RF_APPEND(*sequences, c->sequence.at + s->first_sequence, s->sequences);
    }
    rf_keep_distinct(sequences);
    RF_EACH(const uint32_t, number, *sequences)
        rf_follow_sequence(finder, rf_table_key(&c->sequences, *number));
}

/* A sequence, and the greatest share that it has of any sector's power. */
typedef struct {
    rf_interaction_sequence sequence;
    double share;
} weighed_sequence;

/* A cell that is searched, or may be. */
typedef struct {
    uint32_t cell;
    bool is_needed;
    double reward;                /* that it is known to have before that */
    double gain[RF_MOST_SECTORS]; /* of its corners */
    RF_VEC(weighed_sequence) sequence;
} candidate;

/* One round of new samples. */
typedef struct {
    rf_corners *corners;
    RF_VEC(candidate) candidate;
} round_of_samples;

/* What the neighbours' sequences bring to a cell, and what all of its paths then do. */
typedef struct {
    double followed, total;
} known_gain;

static void follow_neighbours(const rf_corners *c, candidate *here, known_gain *known) {
    rf_reception before[RF_MOST_SECTORS], after[RF_MOST_SECTORS], all[RF_MOST_SECTORS];
    rf_probe probe;
    rf_probe_open(&probe, c->mast, NULL);
    rf_probe_main_paths(&probe, here->cell, before);
    rf_probe_corners(&probe, c, after);
    rf_probe_all_paths(&probe, all);
    RF_EACH(const rf_transfer, transfer, probe.worker.finder.view_transfer)
        here->reward += rf_reward(transfer);
    rf_probe_close(&probe);
    for (size_t sector = 0; sector < c->mast->sectors; sector++)
        known[sector] = (known_gain){after[sector].gain - before[sector].gain, all[sector].gain};
}

/* If the neighbours' sequences bring much less than the neighbours have, the cell may have others of its own.
 */
static bool needs_search(const rf_corners *c, const neighbourhood *near, const known_gain *known) {
    for (size_t sector = 0; sector < c->mast->sectors; sector++) {
        double spread, likely = likely_gain(c, near, sector, &spread);
        double likely_error = ERROR_A_METRE * near->at[0].distance + ERROR_OF_SPREAD * spread;
        if (likely * exp(likely_error) - known[sector].followed > TOLERANCE * known[sector].total)
            return true;
    }
    return false;
}

static void judge_cell(void *context, size_t number) {
    const round_of_samples *r = context;
    candidate *here = &r->candidate.at[number];
    const neighbourhood near = neighbours_of(r->corners, here->cell);
    if (near.count && near.at[0].distance < LEAST_SPACING) return;
    known_gain known[RF_MOST_SECTORS];
    follow_neighbours(r->corners, here, known);
    here->is_needed = !near.count || needs_search(r->corners, &near, known);
}

static void antennas_of_sample(const void *context, size_t number, rf_ends_list *out) {
    const round_of_samples *r = context;
    r->corners->mast->links.antennas(r->corners->mast, r->candidate.at[number].cell, out);
}

static int strongest_first(const void *left, const void *right) {
    const weighed_sequence *a = left, *b = right;
    return a->share != b->share ? RF_COMPARE(b->share, a->share)
                                : memcmp(&a->sequence, &b->sequence, sizeof a->sequence);
}

static void take_sample(void *context, const rf_found *found) {
    const round_of_samples *r = context;
    const rf_mast *mast = r->corners->mast;
    candidate *here = &r->candidate.at[found->link];
    rf_ends ends[RF_MOST_SECTORS];
    rf_reception all[RF_MOST_SECTORS];
    for (size_t sector = 0; sector < mast->sectors; sector++)
        ends[sector] = rf_mast_ends(mast, sector, here->cell);
    rf_correct_paths(mast->band->corrector, found->path, found->transfer, found->count);
    rf_receptions_of(ends, mast->sectors, found, all);
    for (size_t i = 0; i < found->count; i++) {
        weighed_sequence next = {.share = 0};
        if (found->path[i].order < 2 || !rf_sequence_of(mast->band->space, &found->path[i], &next.sequence))
            continue;
        double power[RF_MOST_SECTORS];
        rf_path_powers(ends, mast->sectors, &found->transfer[i], power);
        for (size_t sector = 0; sector < mast->sectors; sector++) {
            here->gain[sector] += power[sector];
            if (power[sector] > 0) next.share = fmax(next.share, power[sector] / all[sector].gain);
        }
        RF_PUSH(here->sequence, next);
    }
    for (size_t sector = 0; sector < mast->sectors; sector++)
        here->gain[sector] = fmax(here->gain[sector], LEAST_SHARE * all[sector].gain);
    rf_sort(here->sequence.at, here->sequence.n, sizeof *here->sequence.at, strongest_first);
    here->sequence.n = RF_MIN(here->sequence.n, MOST_SEQUENCES * mast->sectors);
}

static bool search_samples(round_of_samples *r, rf_searcher *searcher, rf_error *err) {
    const rf_mast *mast = r->corners->mast;
    size_t count = r->candidate.n;
    uint64_t *number = rf_zalloc(count, sizeof *number);
    rf_v3 *tx = rf_alloc(count, 2 * sizeof *tx), *rx = tx + count;
    double *reward = rf_alloc(count, sizeof *reward);
    for (size_t i = 0; i < count; i++) {
        number[i] = i;
        reward[i] = r->candidate.at[i].reward;
        tx[i] = mast->at;
        rx[i] = mast->band->receiver[r->candidate.at[i].cell];
    }
    const rf_link_span links = {count,
                                number,
                                tx,
                                rx,
                                mast->links.antennas ? antennas_of_sample : NULL,
                                .context = r,
                                .known_reward = reward};
    bool ok = rf_learned_search(searcher, mast->band->space->scene, &searcher->settings.rules, &links,
                                (rf_sink){take_sample, .context = r}, err);
    free(reward);
    free(number);
    free(tx);
    return ok;
}

static void keep_needed(round_of_samples *r) {
    size_t kept = 0;
    for (size_t i = 0; i < r->candidate.n; i++)
        if (r->candidate.at[i].is_needed) r->candidate.at[kept++] = r->candidate.at[i];
    r->candidate.n = kept;
}

static void add_sample(rf_corners *c, const candidate *searched) {
    const size_t width = c->mast->band->map->grid.nx, cell = searched->cell;
    uint32_t *latest =
        &c->latest[(cell / width / c->block_side + 1) * c->blocks_across + cell % width / c->block_side + 1];
    RF_PUSH(c->sample,
            (sample){searched->cell, *latest, (uint32_t)c->sequence.n, (uint32_t)searched->sequence.n});
    *latest = (uint32_t)c->sample.n - 1;
    RF_APPEND(c->gain, searched->gain, c->mast->sectors);
    RF_EACH(const weighed_sequence, next, searched->sequence)
        RF_PUSH(c->sequence, rf_table_add(&c->sequences, &next->sequence));
}

static bool run_round(rf_corners *c, rf_searcher *searcher, rf_rows rows, unsigned round, rf_error *err) {
    const rf_grid *grid = &c->mast->band->map->grid;
    const unsigned last = last_round(grid);
    round_of_samples r = {.corners = c};
    for (size_t cell = rows.first * grid->nx; cell < rows.end * grid->nx; cell++)
        if (round_of_cell(cell % grid->nx, cell / grid->nx, last) == round &&
            rf_may_turn_corners(c->mast, cell))
            RF_PUSH(r.candidate, (candidate){.cell = (uint32_t)cell});
    rf_parallel(r.candidate.n, judge_cell, &r);
    keep_needed(&r);
    bool ok = !r.candidate.n || search_samples(&r, searcher, err);
    RF_EACH(candidate, searched, r.candidate) {
        add_sample(c, searched);
        free(searched->sequence.at);
    }
    free(r.candidate.at);
    return ok;
}

rf_corners *rf_corners_of(const rf_mast *mast, rf_searcher *searcher, rf_rows rows, rf_error *err) {
    const rf_grid *grid = &mast->band->map->grid;
    rf_corners *c = rf_alloc(1, sizeof *c);
    *c = (rf_corners){mast, .sequences.key_size = sizeof(rf_interaction_sequence),
                      .block_side = cells_in_reach(grid)};
    c->blocks_across = grid->nx / c->block_side + 3;
    size_t blocks = c->blocks_across * (grid->ny / c->block_side + 3);
    c->latest = memset(rf_alloc(blocks, sizeof *c->latest), 0xff, blocks * sizeof *c->latest);
    for (unsigned round = 0; round <= last_round(grid); round++) {
        rf_progress("rounds of street corners", round, last_round(grid) + 1);
        if (run_round(c, searcher, rows_of_round(grid, rows, round), round, err) &&
            (!rf_is_cancelled() || rf_fail(err, "cancelled")))
            continue;
        rf_corners_free(c);
        return NULL;
    }
    return c;
}

void rf_corners_free(rf_corners *c) {
    if (!c) return;
    free(c->sample.at);
    free(c->gain.at);
    rf_table_free(&c->sequences);
    free(c->sequence.at);
    free(c->latest);
    free(c);
}
