#include "networks/plan/choose.h"

#include "core/random.h"

#define NO_CANDIDATE UINT32_MAX
#define RESTARTS 12
#define MOST_TRIALS 20000 /* after which it starts no more */
#define LEAST_GAIN 1e-9

static bool is_offered(const rf_site *site) {
    return !site->is_fixed && !site->is_off;
}

/* Each sector's candidate. The caller frees it. */
static uint32_t *candidates_of(const rf_site_table *table, size_t *count) {
    uint32_t *candidate = rf_alloc(table->site.n, sizeof *candidate);
    for (size_t i = 0; i < table->site.n; i++) {
        const rf_site *site = &table->site.at[i];
        const rf_site *twin =
            site; /* an earlier sector of its mast, whose antennas may be at several heights */
        const double same_mast = 2; /* metres, up or down */
        for (const rf_site *other = table->site.at; other != site; other++)
            if (is_offered(other) && rf_plan_distance(other->at, site->at) <= RF_SAME_POINT &&
                fabs(other->at.z - site->at.z) < same_mast)
                twin = other;
        candidate[i] = !is_offered(site) ? NO_CANDIDATE
                       : twin != site    ? candidate[twin - table->site.at]
                                         : (uint32_t)(*count)++;
    }
    return candidate;
}

size_t rf_count_candidates(const rf_site_table *table) {
    size_t count = 0;
    free(candidates_of(table, &count));
    return count;
}

typedef struct {
    rf_sketch *sketch;
    uint32_t *candidate_of;
    size_t candidates, trials;
    rf_indices picked;
    const rf_air *rest;
    double *merit; /* with each candidate beside the rest */
} choice;

static bool is_picked(const choice *c, size_t candidate) {
    RF_EACH(const uint32_t, one, c->picked)
        if (*one == candidate) return true;
    return false;
}

static rf_air *switch_on_picked(const choice *c) {
    for (size_t i = 0; i < c->sketch->sector.n; i++)
        if (c->candidate_of[i] != NO_CANDIDATE)
            c->sketch->sector.at[i].is_on = is_picked(c, c->candidate_of[i]);
    return rf_air_of(c->sketch);
}

static void judge_candidate(void *context, size_t candidate) {
    const choice *c = context;
    c->merit[candidate] = -INFINITY;
    if (is_picked(c, candidate)) return;
    rf_air *air = rf_air_copy(c->sketch, c->rest);
    for (size_t i = 0; i < c->sketch->sector.n; i++)
        if (c->candidate_of[i] == candidate) rf_air_add(c->sketch, air, i, c->sketch->sector.at[i].power);
    c->merit[candidate] = rf_air_merit(c->sketch, air);
}

/* Returns the merit. */
static double pick_best(choice *c) {
    rf_air *rest = switch_on_picked(c);
    c->rest = rest;
    rf_parallel(c->candidates, judge_candidate, c);
    free(rest);
    uint32_t best = 0;
    for (uint32_t k = 1; k < c->candidates; k++) best = c->merit[k] > c->merit[best] ? k : best;
    RF_PUSH(c->picked, best);
    c->trials += c->candidates;
    rf_progress("choices tried", (double)c->trials, 0);
    return c->merit[best];
}

/* Each pick in turn gives way to the best, until a whole round gains nothing. */
static double swap_picks(choice *c) {
    double merit = -INFINITY;
    for (size_t idle = 0; idle < c->picked.n && !rf_is_cancelled(); idle++) {
        memmove(c->picked.at, c->picked.at + 1, --c->picked.n * sizeof *c->picked.at);
        const double now = pick_best(c);
        if (now > merit + LEAST_GAIN) idle = 0;
        merit =
            fmax(merit, now); /* rounding depends on the order of the picks, and must not keep this going */
    }
    return merit;
}

/* Each restart replaces some of the best picks at random. */
static void search_around(choice *c) {
    const size_t count = c->picked.n, most_trials = c->trials + MOST_TRIALS;
    double most = swap_picks(c);
    uint32_t *best = rf_alloc(count, sizeof *best);
    rf_copy(best, c->picked.at, count * sizeof *best);
    for (uint64_t restart = 0; restart < RESTARTS && c->trials < most_trials && count > 1; restart++) {
        rf_rng rng = rf_rng_for(0, RF_RNG_TX, restart);
        for (size_t k = 0; k < 2 + restart % count; k++) {
            const uint32_t other = (uint32_t)rf_uniform(&rng, 0, (double)c->candidates);
            if (!is_picked(c, other)) c->picked.at[(size_t)rf_uniform(&rng, 0, (double)count)] = other;
        }
        const double merit = swap_picks(c);
        if (merit > most + LEAST_GAIN) rf_copy(best, c->picked.at, count * sizeof *best);
        else rf_copy(c->picked.at, best, count * sizeof *best);
        most = fmax(most, merit);
    }
    free(best);
}

static double coverage_of(const choice *c) {
    return rf_air_figures(c->sketch, switch_on_picked(c)).coverage;
}

/* It adds masts until they cover the share, and then tries to do with fewer. */
static void pick_fewest(choice *c) {
    const double share = c->sketch->limits.cover;
    const bool has_fixed = coverage_of(c) > 0;
    while (c->picked.n < c->candidates && coverage_of(c) < share && !rf_is_cancelled()) pick_best(c);
    rf_indices enough = {0};
    do {
        enough.n = 0;
        RF_APPEND(enough, c->picked.at, c->picked.n);
        if (c->picked.n <= !has_fixed) break;
        c->picked.n--;
        search_around(c);
    } while (coverage_of(c) >= share && !rf_is_cancelled());
    free(c->picked.at);
    c->picked = enough;
}

void rf_choose_masts(rf_sketch *s) {
    choice c = {.sketch = s};
    c.candidate_of = candidates_of(&s->problem->network.sectors->table, &c.candidates);
    c.merit = rf_alloc(c.candidates, sizeof *c.merit);
    const rf_plan_limits own = s->limits;
    if (own.cover > 0) {
        s->limits.goal = RF_GOAL_COVERAGE;
        s->limits.least_coverage = 0;
        pick_fewest(&c);
        s->limits = own;
    }
    while (c.picked.n < own.choose) pick_best(&c);
    search_around(&c);
    free(switch_on_picked(&c));
    free(c.candidate_of);
    free(c.picked.at);
    free(c.merit);
}
