#include "paths/exact/cost.h"

#include <stdio.h>
#include <unistd.h>

#include "paths/exact/tree_size.h"
#include "paths/search/finder.h"
#include "paths/search/groups.h"
#include "paths/wedge/wedge_pairs.h"

#define STRATA 12 /* of the links, from the dearest to the cheapest; one link stands for each */
#define MOST_HOURS 2.0
#define FEW_MINUTES 1.0 /* from which a search says what it will take */

/* Seconds of one core, fitted to whole searches in cities and buildings. */
#define A_BEAM 1.5e-5
#define A_BEAM_AMONG_ROOMS 4.5e-6 /* where paths cross walls */
#define A_BEAM_AND_RECEIVER 2e-9
#define A_PAIR 1e-8
#define A_PAIR_BY_MIRRORS 6e-8
#define A_WEDGE_AMONG_MIRRORS 2.5e-7 /* times the root of the number of polygons */
#define BYTES_A_WEDGE 160.0

/* A link, and the share of free space's power under which its paths are left out. The less, the dearer. */
typedef struct {
    uint32_t link;
    double floor, share;
} ranked_link;

static int dearest_first(const void *left, const void *right) {
    const ranked_link *a = left, *b = right;
    return a->share != b->share ? RF_COMPARE(a->share, b->share) : RF_COMPARE(a->link, b->link);
}

static ranked_link *rank_links(const rf_space *space, const rf_link_span *links) {
    ranked_link *ranked = rf_zalloc(links->count, sizeof *ranked);
    rf_finder finder = {.space = space};
    for (uint32_t i = 0; i < links->count; i++) {
        ranked[i].link = i;
        if (!(space->margin > 0)) continue;
        rf_finder_start_link(&finder, links, i);
        rf_finder_try(&finder, &(rf_route){0});
        ranked[i].floor = finder.floor;
        ranked[i].share =
            finder.floor /
            rf_free_space(space->environment, rf_distance(links->tx[i], links->rx[i]) + RF_SAME_POINT);
    }
    rf_finder_free(&finder);
    rf_sort(ranked, links->count, sizeof *ranked, dearest_first);
    return ranked;
}

static double pair_seconds(const rf_space *space, const rf_tree_size *from_tx, const rf_tree_size *from_rx) {
    const rf_rules *rules = space->rules;
    double seconds = 0;
    int others = rf_deepest_pair(rules);
    for (int i = 0; rules->diffractions > 1 && i <= others; i++)
        for (int k = 0; i + k <= others; k++)
            seconds += from_tx->wedges[i] * from_rx->wedges[k] *
                       (i + k < others && rules->reflections ? A_PAIR_BY_MIRRORS : A_PAIR);
    for (int k = 0; rules->diffractions > 1 && rules->reflections && k < others; k++)
        seconds += (from_tx->wedges[k] + from_rx->wedges[k]) * sqrt((double)space->surfaces->polygon.n) *
                   A_WEDGE_AMONG_MIRRORS;
    return seconds;
}

static bool lights_wedges(const rf_rules *rules) {
    return rules->diffractions > 1 || (rules->diffractions && (rules->extras || !rf_rules_weigh(rules)));
}

bool rf_may_take_long(const rf_rules *rules) {
    return lights_wedges(rules) || rf_rules_allow(rules, 1, 0, 1);
}

typedef struct {
    double tree,
        rest; /* seconds of one core: for the transmitter's tree, which links share, and for the link's own */
    double bytes;
} link_cost;

static link_cost cost_of(const rf_space *space, const rf_link_span *links, ranked_link ranked) {
    rf_v3 tx = links->tx[ranked.link], rx = links->rx[ranked.link];
    rf_tree_size from_tx = rf_size_of_tree(space, tx, rx, ranked.floor, RF_TREE_FOR_ALL), from_rx = {0};
    if (lights_wedges(space->rules))
        from_rx = rf_size_of_tree(space, rx, tx, ranked.floor, RF_TREE_FOR_WEDGES);
    double a_beam = rf_rules_allow(space->rules, 1, 0, 1) ? A_BEAM_AMONG_ROOMS : A_BEAM;
    link_cost cost = {from_tx.beams * a_beam,
                      from_tx.beams * A_BEAM_AND_RECEIVER + from_rx.beams * a_beam +
                          pair_seconds(space, &from_tx, &from_rx),
                      0};
    for (int depth = 0; depth < RF_MAX_ORDER; depth++)
        cost.bytes += BYTES_A_WEDGE * (from_tx.wedges[depth] + from_rx.wedges[depth]);
    return cost;
}

/* The mean seconds of a link, and the most bytes. The strata grow from the dearest link, which is one by
 * itself. A tree is as large as its dearest link needs, so it is charged to the links that are likely to be
 * that. */
static link_cost mean_cost(const rf_space *space, const rf_link_span *links, size_t grain,
                           double cheap_enough) {
    ranked_link *ranked = rank_links(space, links);
    rf_groups groups = rf_group_by_antenna(links->tx, links->count);
    free(groups.link);
    double count = (double)links->count, sharing = fmin(count / (double)groups.count, (double)grain);
    link_cost mean = {0, 0, 0};
    for (size_t first = 0, end, stratum = 0; first < links->count; first = end) {
        end = (size_t)ceil(pow(count, (double)stratum++ / (STRATA - 1)));
        end = RF_MIN(links->count, RF_MAX(first + 1, end));
        link_cost cost = cost_of(space, links, ranked[(first + end) / 2]);
        double is_dearest = pow(1 - (double)first / count, sharing) - pow(1 - (double)end / count, sharing);
        mean.tree += is_dearest * cost.tree / sharing;
        mean.rest += cost.rest * (double)(end - first) / count;
        mean.bytes = fmax(mean.bytes, cost.bytes);
        if (cost.tree / sharing + cost.rest < cheap_enough) break;
    }
    free(ranked);
    return mean;
}

bool rf_check_cost(const rf_space *space, const rf_link_span *links, uint64_t total, size_t grain,
                   rf_error *err) {
    const rf_rules *rules = space->rules;
    const bool wedges = lights_wedges(rules);
    double hours_a_second =
        (double)RF_MAX(total, links->count) / (double)RF_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1) / 3600;
    link_cost mean = mean_cost(space, links, grain, FEW_MINUTES / 60 / hours_a_second);
    double hours = (mean.tree + mean.rest) * hours_a_second, bytes = mean.bytes;
    const char *remedy = rules->diffractions > 1 ? "--order, --diffractions or --diffraction-extras"
                         : wedges                ? "--order or --diffraction-extras"
                                                 : "--order, --transmissions or --wall-reflections";
    const char *prune = isfinite(rules->within) ? "narrow --within" : "add --within 30";
    char advice[200];
    snprintf(advice, sizeof advice, "lower %s, or %s; --force tries it anyway", remedy, prune);
    if (!rf_check_memory(bytes, "this search", advice, err)) return rf_fail_in(err, "%s", space->scene->name);
    if (60 * hours >= FEW_MINUTES && hours <= MOST_HOURS)
        rf_warn("%s: this search will take about %.0f min; to shorten it, lower %s, %s, or take fewer links",
                space->scene->name, 60 * hours, remedy, prune);
    return hours <= MOST_HOURS ||
           rf_fail(err,
                   "%s: this search would take about %.0f hours; lower %s, %s, take "
                   "fewer links, or use flowsample or --search learned; --force runs it anyway",
                   space->scene->name, hours, remedy, prune);
}
