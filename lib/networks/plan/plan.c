#include "networks/plan/plan.h"

#include "core/random.h"
#include "networks/plan/choose.h"

#define MOST_SAMPLE 20000
#define LEAST_SAMPLE 1000 /* fewer receivers are all planned for */
#define MOST_LINKS 4e6    /* in a sketch */
#define PLANNED_SHARE 0.8
#define USUAL_LOSS 0.01 /* of coverage, that a plan may cost unless the user sets a floor */
#define ATTEMPTS 6
#define FIRST_MARGIN 2e-4 /* added to a sketch's floor when the real map misses it */

typedef struct {
    const rf_plan_problem *problem;
    rf_plan *plan;
    rf_sketch sketch;
    size_t forced; /* sectors that start outside the limits */
    rf_error *err;
} planning;

static bool map_sectors(const planning *p, const rf_sectors *sectors, double distrust, rf_coverage *map) {
    rf_network_request request = p->problem->network;
    request.sectors = sectors;
    request.distrust = distrust;
    rf_coverage_free(map);
    *map = (rf_coverage){.options = p->problem->coverage};
    return rf_map_network(&request, map, p->err);
}

static rf_indices draw_sample(const rf_plan_problem *problem, size_t *weighed) {
    const rf_prediction_job *job = problem->network.job;
    for (size_t i = 0; i < job->receivers.at.n; i++) *weighed += problem->weight[i] > 0;
    const double most = rf_clamp(MOST_LINKS / (double)job->mast.n, LEAST_SAMPLE, MOST_SAMPLE);
    const double share = *weighed < LEAST_SAMPLE ? 1 : fmin(PLANNED_SHARE, most / (double)*weighed);
    rf_indices sample = {0};
    rf_rng rng = rf_rng_for(0, RF_RNG_RX, 0);
    for (uint32_t i = 0; i < job->receivers.at.n; i++)
        if (problem->weight[i] > 0 && rf_uniform(&rng, 0, 1) < share) RF_PUSH(sample, i);
    return sample;
}

/* Puts every sector back, as near to its start as the limits allow. */
static void start_again(planning *p) {
    rf_sketch *s = &p->sketch;
    p->forced = 0;
    for (size_t i = 0; i < s->sector.n; i++) {
        rf_sketch_sector *sector = &s->sector.at[i];
        sector->is_on = !p->problem->network.sectors->table.site.at[i].is_off;
        const rf_dials dials = rf_within_limits(s, i, sector->start);
        p->forced += rf_dials_differ(&dials, &sector->start);
        if (rf_dials_differ(&dials, &sector->dials)) rf_set_dials(s, i, dials);
    }
    p->plan->ranked.n = 0;
}

static bool check_limits(const planning *p) {
    static const char *const needs[RF_DIALS] = {"an antenna with a direction", "an antenna with a direction",
                                                "an antenna with a beam", "a power"};
    const rf_plan_limits *limits = &p->problem->limits;
    const rf_calibration *calibration = p->problem->network.job->settings.calibration;
    const size_t candidates = rf_count_candidates(&p->problem->network.sectors->table);
    if (!candidates) return rf_fail(p->err, "every sector is fixed or switched off, so nothing may change");
    if (limits->choose > candidates)
        return rf_fail(p->err, "--choose %llu: there are only %zu masts that are active and not fixed",
                       (unsigned long long)limits->choose, candidates);
    for (rf_dial dial = 0; dial < RF_DIALS; dial++) {
        bool any = !limits->may_change[dial];
        for (size_t i = 0; i < p->sketch.sector.n; i++) any |= rf_may_dial(&p->sketch, i, dial);
        if (!any)
            return rf_fail(p->err,
                           "no sector that may change has %s; give the sites a column antenna, or gain_dbi "
                           "and beamwidth",
                           needs[dial]);
    }
    if (limits->may_change[RF_DIAL_POWER] && calibration && isfinite(calibration->power))
        return rf_fail(
            p->err,
            "--power: the calibration has fitted one power for all sectors; fit it with the sites' own");
    if (limits->most_changes && p->forced > limits->most_changes)
        return rf_fail(p->err,
                       "%zu sectors start outside the limits, which is more than --max-changes %llu; widen "
                       "the limits, or mark them fixed",
                       p->forced, (unsigned long long)limits->most_changes);
    if (p->forced && !rf_plan_chooses(limits))
        rf_warn("%zu sectors start outside the limits, and must change even if that is worse", p->forced);
    return true;
}

static rf_sectors sectors_of(const planning *p, bool only_fixed) {
    const rf_sectors *own = p->problem->network.sectors;
    rf_sectors sectors = {.table.conventions = own->table.conventions};
    RF_APPEND(sectors.number, own->number.at, own->number.n);
    RF_APPEND(sectors.table.cuts, own->table.cuts.at, own->table.cuts.n);
    for (size_t i = 0; i < own->table.site.n; i++) {
        const rf_sketch_sector *sector = &p->sketch.sector.at[i];
        rf_site site = rf_dialled_site(&p->sketch, i, sector->is_on ? &sector->dials : &sector->start);
        site.is_off = !sector->is_on || (only_fixed && !site.is_fixed);
        rf_sites_add(&sectors.table, &site, &own->table);
        sectors.table.site.at[i].cuts = site.cuts;
    }
    return sectors;
}

static bool judge(const planning *p) {
    rf_plan *plan = p->plan;
    rf_sectors_free(&plan->sectors);
    plan->sectors = sectors_of(p, false);
    if (!map_sectors(p, &plan->sectors, p->problem->network.distrust, &plan->after)) return false;
    plan->all.after = rf_figures_of_map(&plan->after, p->problem->weight, &p->problem->limits);
    return true;
}

/* A sketch's coverage is not quite the map's, so its floor is raised until the map keeps to the user's. */
static bool search(planning *p) {
    rf_sketch *s = &p->sketch;
    const rf_plan *plan = p->plan;
    double least = plan->least_coverage, margin = FIRST_MARGIN;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++, margin *= 3) {
        start_again(p);
        s->limits.least_coverage = fmin(least, 1);
        if (s->limits.cover > 0) s->limits.cover = s->limits.least_coverage;
        if (rf_plan_chooses(&s->limits)) rf_choose_masts(s);
        rf_tune(s, &p->plan->ranked);
        if (!judge(p)) return false;
        const double shortfall = plan->least_coverage - plan->all.after.coverage,
                     sketched = rf_air_figures(s, rf_air_of(s)).coverage;
        if (shortfall <= 0 || sketched < least) break;
        least = sketched + shortfall + margin;
    }
    return true;
}

/* A plan that is no better gives way to the start. */
static bool settle(planning *p) {
    rf_plan *plan = p->plan;
    const rf_plan_limits *limits = &p->problem->limits;
    const rf_plan_figures *before = &plan->all.before, *after = &plan->all.after;
    const bool is_short = after->coverage < plan->least_coverage,
               is_worse = rf_goal_figure(limits->goal, after) <= rf_goal_figure(limits->goal, before);
    const bool start_would_do =
        !rf_plan_chooses(limits) && !p->forced && before->coverage >= plan->least_coverage;
    if (start_would_do && (is_short || is_worse)) {
        start_again(p);
        return judge(p);
    }
    if (is_short && (limits->cover > 0 || !isnan(limits->least_coverage)))
        return rf_fail(p->err,
                       "--%s %g cannot be met: the best plan that was found covers %.2f %% at %g dBm; ask "
                       "for less, lower --power-threshold, or allow more",
                       limits->cover > 0 ? "cover" : "min-coverage", 100 * plan->least_coverage,
                       100 * after->coverage, limits->power_threshold);
    if (is_short) plan->least_coverage = 0;
    return true;
}

static rf_plan_gain gain_between(const planning *p, const rf_coverage *before, const rf_coverage *after,
                                 const float *weight) {
    return (rf_plan_gain){rf_figures_of_map(before, weight, &p->problem->limits),
                          rf_figures_of_map(after, weight, &p->problem->limits)};
}

static bool try_elsewhere(const planning *p, const rf_sectors *start) {
    rf_plan *plan = p->plan;
    const size_t cells = plan->after.cell.n;
    float *weight = rf_zalloc(cells, sizeof *weight);
    RF_EACH(const uint32_t, i, p->sketch.receiver) weight[*i] = p->problem->weight[*i];
    plan->planned = gain_between(p, &plan->before, &plan->after, weight);
    for (size_t i = 0; i < cells; i++) weight[i] = p->problem->weight[i] - weight[i];
    plan->unseen = gain_between(p, &plan->before, &plan->after, weight);
    free(weight);
    rf_coverage before = {0}, after = {0};
    const bool ok = map_sectors(p, start, 1 - RF_TRIAL_TRUST, &before) &&
                    map_sectors(p, &plan->sectors, 1 - RF_TRIAL_TRUST, &after);
    if (ok) plan->distrusted = gain_between(p, &before, &after, p->problem->weight);
    rf_coverage_free(&before);
    rf_coverage_free(&after);
    return ok;
}

static bool plan_on_sketch(planning *p) {
    const rf_plan_problem *problem = p->problem;
    const rf_plan_limits *limits = &problem->limits;
    rf_plan *plan = p->plan;
    RF_EACH(const rf_site, site, problem->network.sectors->table.site)
        plan->starts_from_fixed |= rf_plan_chooses(limits) && site->is_fixed && !site->is_off;
    rf_sectors start = sectors_of(p, plan->starts_from_fixed);
    start_again(p);
    bool ok = check_limits(p);
    rf_watch silent = rf_silent_watch(),
             *outer = rf_watch_swap(&silent); /* the first map has had the warnings */
    ok = ok && (!plan->starts_from_fixed || map_sectors(p, &start, problem->network.distrust, &plan->before));
    if (ok) plan->all.before = rf_figures_of_map(&plan->before, problem->weight, limits);
    const double usual = rf_plan_chooses(limits) ? 0 : fmax(0, plan->all.before.coverage - USUAL_LOSS);
    plan->least_coverage =
        fmax(limits->cover, isnan(limits->least_coverage) ? usual : limits->least_coverage);
    ok = ok && search(p) && settle(p) && try_elsewhere(p, &start);
    rf_watch_swap(outer);
    rf_sectors_free(&start);
    return ok;
}

bool rf_plan_network(const rf_plan_problem *problem, rf_plan *plan, rf_error *err) {
    planning p = {problem, plan, .err = err};
    if (!map_sectors(&p, problem->network.sectors, problem->network.distrust, &plan->before)) return false;
    size_t weighed = 0;
    const rf_indices sample = draw_sample(problem, &weighed);
    if (!weighed)
        return rf_fail(
            err, "no receiver has any weight; check that --traffic, --zones and --floor-area meet the map");
    plan->planned_receivers = sample.n;
    plan->unseen_receivers = weighed - sample.n;
    rf_sketch_open(&p.sketch, problem, &plan->before, sample);
    const bool ok = plan_on_sketch(&p);
    rf_sketch_close(&p.sketch);
    return ok;
}

void rf_plan_free(rf_plan *plan) {
    rf_sectors_free(&plan->sectors);
    rf_coverage_free(&plan->before);
    rf_coverage_free(&plan->after);
    free(plan->ranked.at);
    *plan = (rf_plan){0};
}
