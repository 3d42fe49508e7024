#include "networks/estimate/corners.h"

#include "core/pool.h"
#include "learning/sample/power/hearing.h"
#include "learning/sample/power/tally.h"
#include "learning/searcher/learned.h"
#include "networks/estimate/known_cells.h"
#include "paths/modelled/rooftops.h"

#define FOLLOWED_NEIGHBOURS 32 /* surveyed cells whose sequences any cell follows */
#define MOST_SEQUENCES 64      /* that a cell keeps */
#define FAINT_SEQUENCE 1e-3    /* of a cell's power, as the sector hears it that has most need of it */
#define OVER_THE_FLOOR 10.0    /* times, for a lone wedge's ground bounces to be tried */
#define FALL_OFF 3.0           /* the power of the distance by which a sample's weight falls */
/* The likely error of the power, in nepers. Fitted to maps of towns; pipelines/README.md has the errors that
 * result. */
#define ERROR_A_METRE 0.025 /* from the nearest sample */
#define ERROR_OF_SPREAD 0.2 /* for each neper by which the samples differ */
#define TOLERANCE 0.4       /* as a share of a cell's power, for the sector that fares worst */
#define LEAST_SPACING 5.0   /* metres between surveyed cells that see each other */
#define LEAST_SHARE 0.03    /* of a sample's whole power, that its corners are taken to have */

#define FACINGS 6
/* A power, as sectors hear it that face in so many ways from the mast. */
typedef struct {
    double at[FACINGS];
} heard_power;

struct rf_corners {
    const rf_mast *mast;
    uint32_t ground; /* the mirror under it, or RF_ABSENT */
    rf_known_cells surveyed;
    rf_known_cells samples;   /* those of them that were searched, with what that found */
    RF_VEC(heard_power) gain; /* of the corners: for each sample */
};

/* Round 0 takes a square lattice of cells. Each later one halves the lattice: an odd one takes the middles of
 * its squares, and an even one the middles of their sides. After the last, every cell has had its turn. */
static unsigned last_round(const rf_grid *grid) {
    unsigned halvings = 0;
    while (ldexp(grid->step, (int)halvings + 1) <= RF_NEIGHBOURS_REACH) halvings++;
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
    const size_t margin = (last_round(grid) - round + 1) * rf_cells_in_reach(grid) * grid->nx;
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

/* Between like antennas: the mean for vertical ones and for horizontal ones, in the receiver's beam. */
static double power_of(rf_hearing *hearing, const rf_transfer *transfer) {
    const double power = (rf_power_of(transfer->gain.at[0][0]) + rf_power_of(transfer->gain.at[1][1])) / 2;
    return power * rf_ear_gain(&hearing->ear[RF_RX], transfer->arriving);
}

static rf_ends ends_at(const rf_mast *mast, size_t cell) {
    return rf_band_ends(mast->town->band, mast->place.at, cell);
}

static void add_heard(heard_power *sum, rf_hearing *hearing, const rf_transfer *transfer) {
    const double bearing = atan2(transfer->leaving.y, transfer->leaving.x);
    const double power = power_of(hearing, transfer);
    for (int k = 0; k < FACINGS; k++)
        sum->at[k] += power * rf_likely_sector(bearing - 2 * RF_PI * k / FACINGS);
}

static heard_power total_power(rf_hearing *hearing, const rf_found *found) {
    heard_power total = {{0}};
    for (size_t i = 0; i < found->count; i++) add_heard(&total, hearing, &found->transfer[i]);
    return total;
}

/* The weighted mean of the logarithms of the neighbours' gains. *spread is their standard deviation. */
static double likely_gain(const rf_corners *c, const rf_neighbourhood *near, int facing, double *spread) {
    double weights = 0, level = 0, square = 0;
    for (size_t i = 0; i < near->count; i++) {
        double known = c->gain.at[near->at[i].known].at[facing];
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

/* A sequence, and its power as the sector hears it that has most need of it. */
typedef struct {
    rf_interaction_sequence sequence;
    double share;
} weighed_sequence;

static int strongest_first(const void *left, const void *right) {
    const weighed_sequence *a = left, *b = right;
    return a->share != b->share ? RF_COMPARE(b->share, a->share)
                                : memcmp(&a->sequence, &b->sequence, sizeof a->sequence);
}

static bool turns_corners(const rf_space *space, const rf_path *path, rf_interaction_sequence *sequence) {
    return path->order > 1 && rf_sequence_of(space, path, sequence);
}

/* A cell's sequences that turn corners, strongest first, and the power of all of its paths. */
typedef struct {
    RF_VEC(weighed_sequence) weighed;
    double total;
} ranking;

/* Evens the hearing out at the mast, whose antenna is not known. */
static ranking rank_sequences(const rf_space *space, rf_hearing *hearing, const rf_found *found) {
    ranking ranked = {0};
    rf_even_out(hearing, RF_TX, found->transfer, found->count);
    for (size_t i = 0; i < found->count; i++) {
        const rf_transfer *transfer = &found->transfer[i];
        weighed_sequence next = {.share = power_of(hearing, transfer) *
                                          rf_ear_gain(&hearing->ear[RF_TX], transfer->leaving)};
        ranked.total += next.share;
        if (turns_corners(space, &found->path[i], &next.sequence)) RF_PUSH(ranked.weighed, next);
    }
    rf_sort(ranked.weighed.at, ranked.weighed.n, sizeof *ranked.weighed.at, strongest_first);
    return ranked;
}

static void add_strongest(const ranking *ranked, double faint, rf_sequences *out) {
    const size_t most = RF_MIN(ranked->weighed.n, MOST_SEQUENCES);
    for (size_t i = 0; i < most && ranked->weighed.at[i].share >= faint * ranked->total; i++)
        RF_PUSH(*out, ranked->weighed.at[i].sequence);
}

/* A lone wedge's bounce off the ground, beside either antenna, is near grazing and brings almost as much
 * again. In the open, each cell has other such wedges than its neighbours. */
static void add_ground_bounces(const rf_corners *c, rf_finder *f) {
    const uint32_t ground[2] = {c->ground, rf_mirror_under(f->space, f->paths.rx, &f->walls)};
    const double least = f->floor * OVER_THE_FLOOR;
    for (size_t i = 0, count = f->paths.entry.n; i < count; i++) {
        const rf_path path = rf_list_path(&f->paths, i);
        rf_interaction_sequence sequence;
        if (path.order == 1 && rf_transfer_peak(&f->transfer.at[i]) > least &&
            rf_sequence_of(f->space, &path, &sequence))
            rf_follow_with_mirrors(f, &sequence, ground, &c->mast->town->band->search.rules);
    }
}

void rf_find_round_corners(const rf_corners *c, size_t cell, rf_finder *finder, rf_indices *sequences) {
    if (!may_turn_corners(c->mast, cell)) return;
    const rf_neighbourhood near = rf_neighbours_of(&c->surveyed, cell, FOLLOWED_NEIGHBOURS);
    rf_sequences_of_neighbours(&c->surveyed, &near, sequences);
    RF_EACH(const uint32_t, number, *sequences)
        rf_follow_sequence(finder, rf_table_key(&c->surveyed.sequences, *number));
    add_ground_bounces(c, finder);
}

/* A cell whose turn it is. */
typedef struct {
    uint32_t cell;
    bool is_surveyed, is_searched;
    double reward;    /* that it is known to have before a search */
    heard_power gain; /* of the corners that its search finds */
    rf_sequences followed, found;
} candidate;

/* One round of new cells. */
typedef struct {
    rf_corners *corners;
    RF_VEC(candidate) candidate;
    RF_VEC(candidate *) searched;
} round_of_samples;

/* What a cell has before it follows its neighbours' sequences, and after; and what all of its paths bring. */
typedef struct {
    heard_power before, after, total;
} known_gain;

static void follow_crossed(const rf_corners *c, const rf_neighbourhood *near, rf_finder *f) {
    rf_indices numbers = {0};
    rf_sequences sequences = {0};
    rf_sequences_of_neighbours(&c->samples, near, &numbers);
    RF_EACH(const uint32_t, number, numbers)
        RF_PUSH(sequences, *(const rf_interaction_sequence *)rf_table_key(&c->samples.sequences, *number));
    rf_cross_sequences(&sequences, &c->mast->town->band->search.rules);
    RF_EACH(const rf_interaction_sequence, sequence, sequences) rf_follow_sequence(f, sequence);
    free(sequences.at);
    free(numbers.at);
}

static known_gain survey(const rf_corners *c, const rf_neighbourhood *near, candidate *here) {
    rf_link_worker worker = rf_corner_worker(c->mast);
    rf_finder *f = &worker.finder;
    const size_t member = rf_mast_member(c->mast, here->cell);
    const rf_ends ends = ends_at(c->mast, here->cell);
    rf_hearing hearing = rf_hearing_of(&ends);
    rf_find_main_paths(&worker, member);
    rf_found found = rf_finder_finish(f, here->cell, false);
    known_gain known = {.before = total_power(&hearing, &found)};
    follow_crossed(c, near, f);
    found = rf_finder_finish(f, here->cell, false);
    known.after = total_power(&hearing, &found);
    rf_find_side_paths(&worker, member);
    found = rf_finder_finish(f, here->cell, false);
    known.total = total_power(&hearing, &found);
    for (size_t i = 0; i < found.count; i++) here->reward += rf_reward(&found.transfer[i]);
    const ranking ranked = rank_sequences(f->space, &hearing, &found);
    add_strongest(&ranked, FAINT_SEQUENCE, &here->followed);
    free(ranked.weighed.at);
    rf_hearing_free(&hearing);
    rf_link_worker_free(&worker);
    return known;
}

/* If the neighbours' sequences bring much less than the neighbours have, the cell may have others of its own.
 */
static bool needs_search(const rf_corners *c, const rf_neighbourhood *near, known_gain known) {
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
    const rf_neighbourhood nearest = rf_neighbours_of(&r->corners->surveyed, here->cell, 1);
    here->is_surveyed = !nearest.count || nearest.at[0].distance >= LEAST_SPACING;
    if (!here->is_surveyed) return;
    const rf_neighbourhood near = rf_neighbours_of(&r->corners->samples, here->cell, RF_MOST_NEIGHBOURS);
    const known_gain known = survey(r->corners, &near, here);
    here->is_searched = !near.count || needs_search(r->corners, &near, known);
}

static void antennas_of_sample(const void *context, size_t number, rf_ends_list *out) {
    const round_of_samples *r = context;
    RF_PUSH(*out, ends_at(r->corners->mast, r->searched.at[number]->cell));
}

static void take_sample(void *context, const rf_found *found) {
    const round_of_samples *r = context;
    const rf_space *space = &r->corners->mast->town->space;
    candidate *here = r->searched.at[found->link];
    const rf_ends ends = ends_at(r->corners->mast, here->cell);
    rf_hearing hearing = rf_hearing_of(&ends);
    const heard_power total = total_power(&hearing, found);
    rf_interaction_sequence sequence;
    for (size_t i = 0; i < found->count; i++)
        if (turns_corners(space, &found->path[i], &sequence))
            add_heard(&here->gain, &hearing, &found->transfer[i]);
    for (int k = 0; k < FACINGS; k++) here->gain.at[k] = fmax(here->gain.at[k], LEAST_SHARE * total.at[k]);
    const ranking ranked = rank_sequences(space, &hearing, found);
    add_strongest(&ranked, 0, &here->found);
    add_strongest(&ranked, FAINT_SEQUENCE, &here->followed);
    free(ranked.weighed.at);
    rf_hearing_free(&hearing);
}

static bool search_samples(round_of_samples *r, rf_error *err) {
    const rf_mast *mast = r->corners->mast;
    const rf_band *band = mast->town->band;
    rf_searcher searcher = {band->search, band->tree_cache, .warned = true};
    searcher.settings.totals = &mast->prediction->learned;
    size_t count = r->searched.n;
    uint64_t *number = rf_zalloc(count, sizeof *number);
    rf_v3 *tx = rf_alloc(count, 2 * sizeof *tx), *rx = tx + count;
    double *reward = rf_alloc(count, sizeof *reward);
    for (size_t i = 0; i < count; i++) {
        number[i] = i;
        reward[i] = r->searched.at[i]->reward;
        tx[i] = mast->place.at;
        rx[i] = mast->town->cells->at.at[r->searched.at[i]->cell];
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

static void keep_candidate(rf_corners *c, candidate *here) {
    if (here->is_surveyed) rf_known_cells_add(&c->surveyed, here->cell, &here->followed);
    if (here->is_searched) {
        rf_known_cells_add(&c->samples, here->cell, &here->found);
        RF_PUSH(c->gain, here->gain);
    }
    free(here->followed.at);
    free(here->found.at);
}

static bool run_round(rf_corners *c, rf_receiver_range cells, unsigned round, rf_error *err) {
    const rf_grid *grid = &c->mast->town->cells->grid;
    const unsigned last = last_round(grid);
    round_of_samples r = {.corners = c};
    for (size_t cell = cells.first; cell < cells.end; cell++)
        if (round_of_cell(cell % grid->nx, cell / grid->nx, last) == round && may_turn_corners(c->mast, cell))
            RF_PUSH(r.candidate, (candidate){.cell = (uint32_t)cell});
    rf_parallel(r.candidate.n, judge_cell, &r);
    RF_EACH(candidate, here, r.candidate)
        if (here->is_searched) RF_PUSH(r.searched, here);
    const bool ok = !r.searched.n || search_samples(&r, err);
    RF_EACH(candidate, here, r.candidate) keep_candidate(c, here);
    free((void *)r.searched.at);
    free(r.candidate.at);
    return ok;
}

rf_corners *rf_corners_of(const rf_mast *mast, rf_receiver_range strip, rf_error *err) {
    const rf_grid *grid = &mast->town->cells->grid;
    rf_corners *c = rf_alloc(1, sizeof *c);
    rf_crossings scratch = {0};
    const uint32_t ground = rf_mirror_under(&mast->town->space, mast->place.at, &scratch);
    free(scratch.at);
    *c = (rf_corners){mast, ground, rf_no_known_cells(mast->town), .samples = rf_no_known_cells(mast->town)};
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
    rf_known_cells_free(&c->surveyed);
    rf_known_cells_free(&c->samples);
    free(c->gain.at);
    free(c);
}
