#include "interface/output/plan_output.h"

#include "files/import/sites_file.h"
#include "interface/output/sites_table.h"
#include "interface/plot/servers.h"

#define MOST_LISTED 20 /* changes, unless they are ranked */

static const rf_site *given_site(const rf_plan_problem *problem, size_t sector) {
    return &problem->network.sectors->table.site.at[sector];
}

void rf_record_plan(const rf_plan_problem *problem, rf_plan *plan) {
    rf_site_table *table = &plan->sectors.table;
    for (size_t i = 0; i < table->site.n; i++)
        rf_site_record_changes(problem->network.job->scene, table, &table->site.at[i],
                               given_site(problem, i));
    for (size_t i = 0; plan->ranked.n && i < table->site.n; i++)
        rf_site_set_text(&table->site.at[i], "change_order", "");
    for (size_t k = 0; k < plan->ranked.n; k++)
        rf_site_set_number(&table->site.at[plan->ranked.at[k].sector], "change_order", (double)k + 1, 0);
}

void rf_put_planned_sites(const rf_plan_problem *problem, const rf_plan *plan, rf_bytes *out) {
    const rf_site_table *all = &plan->sectors.table;
    rf_site_table kept = {.conventions = all->conventions};
    for (size_t i = 0; i < all->site.n; i++)
        if (all->site.at[i].is_off == given_site(problem, i)->is_off)
            rf_sites_add(&kept, &all->site.at[i], all);
    rf_put_sites(problem->network.job->scene, &kept, out);
    rf_sites_free(&kept);
}

static void put_difference(rf_bytes *out, const char *what, double before, double after) {
    if (before != after && !isnan(after))
        rf_bytes_printf(out, ", %s %g to %g", what, isnan(before) ? RF_USUAL_POWER : before, after);
}

/* Appends nothing for a sector that has stayed as it was. Returns whether it has not. */
static bool put_change(const rf_plan_problem *problem, const rf_plan *plan, size_t sector, rf_bytes *out) {
    const rf_site *before = given_site(problem, sector), *after = &plan->sectors.table.site.at[sector];
    rf_scene *scene = problem->network.job->scene;
    const double own_tilt = rf_tilt_of_pattern(&plan->sectors.table, after), tenths = 10;
    if (after->is_off) return false;
    const size_t start = out->n;
    char *label = rf_server_label(&plan->after, sector);
    rf_bytes_printf(out, "  %s", label);
    free(label);
    const size_t named = out->n;
    if (rf_plan_chooses(&problem->limits) && !after->is_fixed) rf_bytes_printf(out, ", picked");
    put_difference(out, "tilt", before->turn.y, after->turn.y);
    put_difference(out, "electrical tilt", own_tilt + before->electrical_tilt,
                   own_tilt + after->electrical_tilt);
    put_difference(out, "azimuth", round(tenths * rf_site_azimuth(scene, before)) / tenths,
                   round(tenths * rf_site_azimuth(scene, after)) / tenths);
    put_difference(out, "power", before->power, after->power);
    if (out->n == named) out->n = start;
    else out->at[named] = ':';
    return out->n > start;
}

static double in_unit(rf_plan_goal goal, double figure) {
    return goal == RF_GOAL_COVERAGE ? 100 * figure : figure;
}

static const char *unit_of(rf_plan_goal goal) {
    return goal == RF_GOAL_COVERAGE ? "%" : goal == RF_GOAL_EDGE ? "b/s/Hz at the edge" : "b/s/Hz";
}

static void put_changes(const rf_plan_problem *problem, const rf_plan *plan, rf_bytes *out) {
    const rf_plan_goal goal = problem->limits.goal;
    rf_bytes lines = {0};
    size_t changed = 0;
    RF_EACH(const rf_ranked_change, change, plan->ranked) {
        changed += put_change(problem, plan, change->sector, &lines);
        rf_bytes_printf(&lines, "; then about %.2f %s\n", in_unit(goal, change->figure), unit_of(goal));
    }
    for (size_t i = 0; !plan->ranked.n && i < plan->sectors.table.site.n; i++) {
        const size_t start = lines.n;
        if (!put_change(problem, plan, i, &lines)) continue;
        if (++changed > MOST_LISTED) lines.n = start;
        else RF_PUSH(lines, '\n');
    }
    if (changed)
        rf_bytes_printf(out, "%zu of %zu sectors %s%s:\n", changed, plan->sectors.table.site.n,
                        rf_plan_chooses(&problem->limits) ? "are picked" : "change",
                        plan->ranked.n ? ", in order of their gains" : "");
    else rf_bytes_printf(out, "Nothing that was tried is better than the start.\n");
    RF_APPEND(*out, lines.at, lines.n);
    if (!plan->ranked.n && changed > MOST_LISTED)
        rf_bytes_printf(out, "  and %zu more, which the table has\n", changed - MOST_LISTED);
    free(lines.at);
}

static double gain_of(rf_plan_goal goal, const rf_plan_gain *gain) {
    return in_unit(goal, rf_goal_figure(goal, &gain->after) - rf_goal_figure(goal, &gain->before));
}

static void put_trial(rf_bytes *out, rf_plan_goal goal, const rf_plan_gain *trial,
                      const rf_plan_gain *beside) {
    rf_bytes_printf(out, "%.3f to %.3f %s", in_unit(goal, rf_goal_figure(goal, &trial->before)),
                    in_unit(goal, rf_goal_figure(goal, &trial->after)), unit_of(goal));
    if (gain_of(goal, beside) > 0)
        rf_bytes_printf(out, ", which is %.0f %% of the gain",
                        100 * gain_of(goal, trial) / gain_of(goal, beside));
    rf_bytes_printf(out, ".\n");
}

void rf_put_plan_report(const rf_plan_problem *problem, const rf_plan *plan, rf_bytes *out) {
    const rf_plan_limits *limits = &problem->limits;
    const rf_plan_figures *before = &plan->all.before, *after = &plan->all.after;
    const rf_calibration *calibration = problem->network.job->settings.calibration;
    put_changes(problem, plan, out);
    rf_bytes_printf(out, "\n%-22s %9s %9s\n", "", "before", "after");
    rf_bytes_printf(out, "%-22s %9.3f %9.3f\n", "efficiency (b/s/Hz)", before->efficiency, after->efficiency);
    rf_bytes_printf(out, "%-22s %9.3f %9.3f\n", "edge (b/s/Hz)", before->edge, after->edge);
    rf_bytes_printf(out, "%-22s %9.2f %9.2f\n\n", "coverage (%)", 100 * before->coverage,
                    100 * after->coverage);
    if (rf_plan_chooses(limits))
        rf_bytes_printf(out, "Before is with %s.\n",
                        plan->starts_from_fixed ? "the fixed sectors alone" : "every candidate switched on");
    rf_bytes_printf(out, "Covered is %g dBm or more", limits->power_threshold);
    if (isfinite(limits->sinr_threshold))
        rf_bytes_printf(out, ", with an SINR of %g dB", limits->sinr_threshold);
    if (plan->least_coverage > 0) rf_bytes_printf(out, "; the floor was %.2f %%", 100 * plan->least_coverage);
    if (plan->unseen_receivers) {
        rf_bytes_printf(out, ".\nOn the %zu receivers that it did not plan for: ", plan->unseen_receivers);
        put_trial(out, limits->goal, &plan->unseen, &plan->planned);
    } else
        rf_bytes_printf(out, ".\nIt planned for all %zu receivers, so none is left to try it on.\n",
                        plan->planned_receivers);
    if (calibration && calibration->has_trust) {
        rf_bytes_printf(out, "The calibration has its own trust of %.2f.\n", 1 - calibration->distrust);
        return;
    }
    rf_bytes_printf(out, "Under --trust %g: ", RF_TRIAL_TRUST);
    put_trial(out, limits->goal, &plan->distrusted, &plan->all);
}
