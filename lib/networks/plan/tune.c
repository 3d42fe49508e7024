#include "networks/plan/tune.h"

#define MOST_ROUNDS 12
#define MOST_STEPS 72   /* of one dial */
#define LEAST_GAIN 1e-6 /* of the merit, for which a dial is turned */
#define SETTLED 2e-4    /* the gain of a round, under which it is the last */

static const double usual_step[RF_DIALS] = {
    [RF_DIAL_TILT] = 1, [RF_DIAL_AZIMUTH] = 5, [RF_DIAL_ELECTRICAL_TILT] = 1, [RF_DIAL_POWER] = 1};

bool rf_may_dial(const rf_sketch *s, size_t sector, rf_dial dial) {
    const rf_site_table *table = &s->problem->network.sectors->table;
    const rf_site *site = &table->site.at[sector];
    rf_antenna antenna = rf_plain_antenna();
    rf_antenna_take_pattern(&antenna, site, table);
    const bool has_dial = dial == RF_DIAL_ELECTRICAL_TILT
                              ? site->pattern >= RF_TR38901
                              : dial == RF_DIAL_POWER || rf_antenna_aims(&antenna);
    return s->limits.may_change[dial] && has_dial && !site->is_fixed && s->sector.at[sector].is_on;
}

rf_dials rf_within_limits(const rf_sketch *s, size_t sector, rf_dials dials) {
    for (rf_dial dial = 0; dial < RF_DIALS; dial++)
        if (rf_may_dial(s, sector, dial))
            dials.at[dial] = rf_clamp(dials.at[dial], s->limits.range[dial][0], s->limits.range[dial][1]);
    return dials;
}

typedef struct {
    const rf_sketch *sketch;
    const rf_air *rest; /* of the other sectors */
    RF_VEC(rf_sector_trial) trial;
    double merit[MOST_STEPS + 4];
} sweep;

static void judge_trial(void *context, size_t number) {
    sweep *w = context;
    float *power = rf_trial_powers(w->sketch, &w->trial.at[number]);
    rf_air *air = rf_air_copy(w->sketch, w->rest);
    rf_air_add(w->sketch, air, w->trial.at[number].sector, power);
    w->merit[number] = rf_air_merit(w->sketch, air);
    free(power);
}

/* Tries the whole steps of one dial and the ends of its range, and leaves it at the best. Returns the merit.
 */
static double sweep_dial(rf_sketch *s, const rf_air *rest, size_t sector, rf_dial dial, rf_dials *dials) {
    const double low = s->limits.range[dial][0], high = s->limits.range[dial][1];
    const double step = usual_step[dial] * fmax(1, ceil((high - low) / usual_step[dial] / MOST_STEPS));
    sweep w = {s, .rest = rest};
    rf_beam_tables_trim(&s->beams, false);
    RF_PUSH(w.trial, rf_trial_of(s, sector, *dials));
    for (int k = (int)floor(low / step); k <= (int)ceil(high / step); k++) {
        rf_dials other = *dials;
        other.at[dial] = rf_clamp(k * step, low, high);
        if (rf_dials_differ(&other, dials)) RF_PUSH(w.trial, rf_trial_of(s, sector, other));
    }
    rf_parallel(w.trial.n, judge_trial, &w);
    size_t best = 0;
    for (size_t k = 1; k < w.trial.n; k++)
        if (w.merit[k] > w.merit[best] + LEAST_GAIN) best = k;
    *dials = w.trial.at[best].dials;
    free(w.trial.at);
    return w.merit[best];
}

/* Its best dials while the others stay. Returns the merit, or minus infinity if it has none to turn. */
static double tune_sector(rf_sketch *s, size_t sector, int passes, rf_dials *dials) {
    int free_dials = 0;
    for (rf_dial dial = 0; dial < RF_DIALS; dial++) free_dials += rf_may_dial(s, sector, dial);
    *dials = s->sector.at[sector].dials;
    double merit = -INFINITY;
    if (!free_dials || rf_is_cancelled()) return merit;
    s->sector.at[sector].is_on = false;
    rf_air *rest = rf_air_of(s);
    s->sector.at[sector].is_on = true;
    for (int pass = 0; pass < (free_dials > 1 ? passes : 1); pass++)
        for (rf_dial dial = 0; dial < RF_DIALS; dial++)
            if (rf_may_dial(s, sector, dial)) merit = sweep_dial(s, rest, sector, dial, dials);
    free(rest);
    return merit;
}

static void tune_all(rf_sketch *s) {
    double merit = rf_air_merit(s, rf_air_of(s)), before = -INFINITY;
    for (size_t round = 0; round < MOST_ROUNDS && merit > before + SETTLED; round++) {
        before = merit;
        for (size_t i = 0; i < s->sector.n; i++) {
            rf_dials dials;
            merit = fmax(merit, tune_sector(s, i, 1, &dials));
            if (rf_dials_differ(&dials, &s->sector.at[i].dials)) rf_set_dials(s, i, dials);
            rf_progress("sectors tuned", (double)(round * s->sector.n + i + 1), 0);
        }
    }
}

/* Sectors that the limits have moved come first. Returns false if no change gains. */
static bool make_best_change(rf_sketch *s, bool *is_changed, rf_ranked_changes *ranked) {
    size_t forced = 0, best = SIZE_MAX;
    while (forced < s->sector.n &&
           (is_changed[forced] || !rf_dials_differ(&s->sector.at[forced].dials, &s->sector.at[forced].start)))
        forced++;
    double most = forced < s->sector.n ? -INFINITY : rf_air_merit(s, rf_air_of(s)) + LEAST_GAIN;
    rf_dials dials, best_dials;
    for (size_t i = 0; i < s->sector.n; i++) {
        const bool is_open = forced < s->sector.n ? i == forced : !is_changed[i];
        const double merit = is_open ? tune_sector(s, i, 2, &dials) : -INFINITY;
        if (!(merit > most)) continue;
        most = merit;
        best = i;
        best_dials = dials;
    }
    if (best == SIZE_MAX) return false;
    rf_set_dials(s, best, best_dials);
    is_changed[best] = true;
    const rf_plan_figures figures = rf_air_figures(s, rf_air_of(s));
    RF_PUSH(*ranked, (rf_ranked_change){best, rf_goal_figure(s->limits.goal, &figures)});
    return true;
}

void rf_tune(rf_sketch *s, rf_ranked_changes *ranked) {
    ranked->n = 0;
    if (!s->limits.most_changes) tune_all(s);
    bool *is_changed = rf_zalloc(s->sector.n, sizeof *is_changed);
    while (ranked->n < s->limits.most_changes && make_best_change(s, is_changed, ranked))
        rf_progress("changes", (double)ranked->n, (double)s->limits.most_changes);
    free(is_changed);
}
