#include "networks/estimate/corners.h"

#include "core/pool.h"
#include "core/sort.h"
#include "learning/sample/power/hearing.h"
#include "learning/sample/power/tally.h"
#include "learning/searcher/learned.h"
#include "paths/wedge/sequence.h"
#include "scene/geom/query.h"

#define REACH 32.0         /* metres, past which a sample says nothing of a cell */
#define MOST_NEIGHBOURS 32 /* whose sequences a cell follows */
#define MOST_TRIED 64      /* for being in sight */
#define MOST_SEQUENCES 192 /* that a sample keeps */
#define FALL_OFF 3.0       /* the power of the distance by which a sample's weight falls */
/* The likely error of the power, in nepers. Fitted to maps of towns; pipelines/README.md has the errors that
 * result. */
#define ERROR_A_METRE 0.025 /* from the nearest sample */
#define ERROR_OF_SPREAD 0.2 /* for each neper by which the samples differ */
#define TOLERANCE 1.0       /* as a share of a cell's power, for the sector that fares worst */
#define LEAST_SPACING 5.0   /* metres between samples that see each other */
#define LEAST_SHARE 0.03    /* of a sample's whole power, that its corners are taken to have */

#define FACINGS 6
/* A power, as sectors hear it that face in so many ways from the mast. */
typedef struct {
    double at[FACINGS];
} heard_power;

typedef struct {
    uint32_t cell;
    uint32_t earlier; /* in its block; RF_ABSENT if it is the first */
    uint32_t first_sequence, sequences;
} sample;

struct rf_corners {
    const rf_mast *mast;
    RF_VEC(sample) sample;
    RF_VEC(heard_power) gain;         /* of the corners: for each sample */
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
static rf_receiver_range cells_of_round(const rf_grid *grid, rf_receiver_range strip, unsigned round) {
    const size_t margin = (last_round(grid) - round + 1) * cells_in_reach(grid) * grid->nx;
    return (rf_receiver_range){strip.first - RF_MIN(margin, strip.first),
                               RF_MIN(strip.end + margin, (size_t)grid->nx * grid->ny)};
}

rf_receiver_range rf_cells_around(const rf_grid *grid, rf_receiver_range strip) {
    return cells_of_round(grid, strip, 0);
}

/* No path goes both through a wall and over a wedge. */
static bool may_turn_corners(const rf_mast *mast, size_t cell) {
    return mast->town->cells->indoors.at[cell] == mast->place.indoors;
}

rf_link_worker rf_corner_worker(const rf_mast *mast) {
    rf_link_worker worker = rf_link_worker_for(&mast->search);
    worker.finder.twin_rules = &mast->town->band->search.rules;
    return worker;
}

/* Between like antennas: the mean for vertical ones and for horizontal ones. */
static double power_of(const rf_transfer *transfer) {
    return (rf_power_of(transfer->gain.at[0][0]) + rf_power_of(transfer->gain.at[1][1])) / 2;
}

static void add_heard(heard_power *sum, const rf_transfer *transfer) {
    const double bearing = atan2(transfer->leaving.y, transfer->leaving.x);
    for (int k = 0; k < FACINGS; k++)
        sum->at[k] += power_of(transfer) * rf_likely_sector(bearing - 2 * RF_PI * k / FACINGS);
}

static heard_power total_power(const rf_found *found) {
    heard_power total = {{0}};
    for (size_t i = 0; i < found->count; i++) add_heard(&total, &found->transfer[i]);
    return total;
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
    const rf_town *town = c->mast->town;
    const rf_grid *grid = &town->cells->grid;
    const size_t column = cell % grid->nx / c->block_side, row = cell / grid->nx / c->block_side;
    neighbour nearest[MOST_TRIED];
    size_t count = 0;
    /* The blocks have an empty border, so these nine lie round the cell's own. */
    for (size_t k = 0; k < 9; k++)
        for (uint32_t i = c->latest[(row + k / 3) * c->blocks_across + column + k % 3]; i != RF_ABSENT;
             i = c->sample.at[i].earlier) {
            double distance = rf_distance(town->cells->at.at[cell], town->cells->at.at[c->sample.at[i].cell]);
            if (distance <= REACH) keep_if_near(c, nearest, &count, (neighbour){i, distance});
        }
    neighbourhood seen = {0};
    for (size_t i = 0; i < count && seen.count < MOST_NEIGHBOURS; i++)
        if (!rf_is_hidden(town->space.mesh, town->cells->at.at[cell],
                          town->cells->at.at[c->sample.at[nearest[i].sample].cell]))
            seen.at[seen.count++] = nearest[i];
    return seen;
}

/* The weighted mean of the logarithms of the neighbours' gains. *spread is their standard deviation. */
static double likely_gain(const rf_corners *c, const neighbourhood *near, int facing, double *spread) {
    double weights = 0, level = 0, square = 0;
    for (size_t i = 0; i < near->count; i++) {
        double known = c->gain.at[near->at[i].sample].at[facing];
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
    if (!may_turn_corners(c->mast, cell)) return;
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

/* A sequence, and its power as the sector hears it that has most need of it. */
typedef struct {
    rf_interaction_sequence sequence;
    double share;
} weighed_sequence;

/* A cell that is searched, or may be. */
typedef struct {
    uint32_t cell;
    bool is_needed;
    double reward;    /* that it is known to have before that */
    heard_power gain; /* of its corners */
    RF_VEC(weighed_sequence) sequence;
} candidate;

/* One round of new samples. */
typedef struct {
    rf_corners *corners;
    RF_VEC(candidate) candidate;
} round_of_samples;

/* What a cell has before it follows its neighbours' sequences, and after; and what all of its paths bring. */
typedef struct {
    heard_power before, after, total;
} known_gain;

static known_gain follow_neighbours(const rf_corners *c, candidate *here) {
    rf_link_worker worker = rf_corner_worker(c->mast);
    rf_finder *f = &worker.finder;
    rf_indices sequences = {0};
    const size_t member = rf_mast_member(c->mast, here->cell);
    rf_find_main_paths(&worker, member);
    rf_found found = rf_finder_finish(f, here->cell, false);
    known_gain known = {.before = total_power(&found)};
    rf_find_round_corners(c, here->cell, f, &sequences);
    found = rf_finder_finish(f, here->cell, false);
    known.after = total_power(&found);
    rf_find_side_paths(&worker, member);
    found = rf_finder_finish(f, here->cell, false);
    known.total = total_power(&found);
    for (size_t i = 0; i < found.count; i++) here->reward += rf_reward(&found.transfer[i]);
    free(sequences.at);
    rf_link_worker_free(&worker);
    return known;
}

/* If the neighbours' sequences bring much less than the neighbours have, the cell may have others of its own.
 */
static bool needs_search(const rf_corners *c, const neighbourhood *near, known_gain known) {
    for (int k = 0; k < FACINGS; k++) {
        double spread;
        const double likely = likely_gain(c, near, k, &spread),
                     followed = known.after.at[k] - known.before.at[k];
        const double likely_error = ERROR_A_METRE * near->at[0].distance + ERROR_OF_SPREAD * spread;
        if (likely * exp(likely_error) - followed > TOLERANCE * known.total.at[k]) return true;
    }
    return false;
}

static void judge_cell(void *context, size_t number) {
    const round_of_samples *r = context;
    candidate *here = &r->candidate.at[number];
    const neighbourhood near = neighbours_of(r->corners, here->cell);
    if (near.count && near.at[0].distance < LEAST_SPACING) return;
    const known_gain known = follow_neighbours(r->corners, here);
    here->is_needed = !near.count || needs_search(r->corners, &near, known);
}

static void antennas_of_sample(const void *context, size_t number, rf_ends_list *out) {
    const round_of_samples *r = context;
    const rf_mast *mast = r->corners->mast;
    RF_PUSH(*out, rf_band_ends(mast->town->band, mast->place.at, r->candidate.at[number].cell));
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
    const heard_power total = total_power(found);
    rf_hearing any = rf_hearing_of(NULL);
    rf_even_out(&any, RF_TX, found->transfer, found->count);
    for (size_t i = 0; i < found->count; i++) {
        const double power = power_of(&found->transfer[i]);
        weighed_sequence next = {.share = power * rf_ear_gain(&any.ear[RF_TX], found->transfer[i].leaving)};
        if (found->path[i].order < 2 || !rf_sequence_of(&mast->town->space, &found->path[i], &next.sequence))
            continue;
        add_heard(&here->gain, &found->transfer[i]);
        RF_PUSH(here->sequence, next);
    }
    rf_hearing_free(&any);
    for (int k = 0; k < FACINGS; k++) here->gain.at[k] = fmax(here->gain.at[k], LEAST_SHARE * total.at[k]);
    rf_sort(here->sequence.at, here->sequence.n, sizeof *here->sequence.at, strongest_first);
    here->sequence.n = RF_MIN(here->sequence.n, MOST_SEQUENCES);
}

static bool search_samples(round_of_samples *r, rf_error *err) {
    const rf_mast *mast = r->corners->mast;
    const rf_band *band = mast->town->band;
    rf_searcher searcher = {band->search, band->tree_cache, .warned = true};
    searcher.settings.totals = &mast->prediction->learned;
    size_t count = r->candidate.n;
    uint64_t *number = rf_zalloc(count, sizeof *number);
    rf_v3 *tx = rf_alloc(count, 2 * sizeof *tx), *rx = tx + count;
    double *reward = rf_alloc(count, sizeof *reward);
    for (size_t i = 0; i < count; i++) {
        number[i] = i;
        reward[i] = r->candidate.at[i].reward;
        tx[i] = mast->place.at;
        rx[i] = mast->town->cells->at.at[r->candidate.at[i].cell];
    }
    const rf_link_span links = {
        count, number, tx, rx, antennas_of_sample, .context = r, .known_reward = reward};
    bool ok = rf_learned_search(&searcher, mast->town->space.scene, &band->search.rules, &links,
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
    const size_t width = c->mast->town->cells->grid.nx, cell = searched->cell;
    uint32_t *latest =
        &c->latest[(cell / width / c->block_side + 1) * c->blocks_across + cell % width / c->block_side + 1];
    RF_PUSH(c->sample,
            (sample){searched->cell, *latest, (uint32_t)c->sequence.n, (uint32_t)searched->sequence.n});
    *latest = (uint32_t)c->sample.n - 1;
    RF_PUSH(c->gain, searched->gain);
    RF_EACH(const weighed_sequence, next, searched->sequence)
        RF_PUSH(c->sequence, rf_table_add(&c->sequences, &next->sequence));
}

static bool run_round(rf_corners *c, rf_receiver_range cells, unsigned round, rf_error *err) {
    const rf_grid *grid = &c->mast->town->cells->grid;
    const unsigned last = last_round(grid);
    round_of_samples r = {.corners = c};
    for (size_t cell = cells.first; cell < cells.end; cell++)
        if (round_of_cell(cell % grid->nx, cell / grid->nx, last) == round && may_turn_corners(c->mast, cell))
            RF_PUSH(r.candidate, (candidate){.cell = (uint32_t)cell});
    rf_parallel(r.candidate.n, judge_cell, &r);
    keep_needed(&r);
    bool ok = !r.candidate.n || search_samples(&r, err);
    RF_EACH(candidate, searched, r.candidate) {
        add_sample(c, searched);
        free(searched->sequence.at);
    }
    free(r.candidate.at);
    return ok;
}

rf_corners *rf_corners_of(const rf_mast *mast, rf_receiver_range strip, rf_error *err) {
    const rf_grid *grid = &mast->town->cells->grid;
    rf_corners *c = rf_alloc(1, sizeof *c);
    *c = (rf_corners){mast, .sequences.key_size = sizeof(rf_interaction_sequence),
                      .block_side = cells_in_reach(grid)};
    c->blocks_across = grid->nx / c->block_side + 3;
    size_t blocks = c->blocks_across * (grid->ny / c->block_side + 3);
    c->latest = memset(rf_alloc(blocks, sizeof *c->latest), 0xff, blocks * sizeof *c->latest);
    for (unsigned round = 0; round <= last_round(grid); round++) {
        rf_progress("rounds of street corners", round, last_round(grid) + 1);
        if (run_round(c, cells_of_round(grid, strip, round), round, err) &&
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
