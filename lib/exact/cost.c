#include "exact/cost.h"

#include <stdio.h>
#include <unistd.h>

#include "core/random.h"
#include "search/finder.h"
#include "search/groups.h"
#include "wedge/lit_wedges.h"

#define DESCENTS 100
#define STRATA 12 /* of the links, from the dearest to the cheapest; one link stands for each */
#define FAR_WITHIN                                                                                           \
    0.05 /* of the limit: if even the dearest link would keep all under this, no more are tried */
#define MOST_HOURS 2.0

/* Seconds of one core, fitted to whole searches in cities and buildings. */
#define A_BEAM 1.5e-5
#define A_BEAM_AMONG_ROOMS 4.5e-6 /* where paths cross walls */
#define A_BEAM_AND_RECEIVER 2e-9
#define A_PAIR 1e-8
#define A_PAIR_BY_MIRRORS 1.5e-6
#define A_WEDGE_AND_MIRROR 5e-7
#define BYTES_A_WEDGE 160.0

typedef struct {
    double beams;
    double wedges[RF_MAX_ORDER]; /* lit, by depth */
} tree_size;

static bool goes_on(const rf_rules *rules, int reflections, int transmissions) {
    return rf_rules_allow(rules, reflections + 1, 0, transmissions) ||
           rf_rules_allow(rules, reflections, 1, transmissions);
}

static void descend(const rf_space *space, const rf_state *state, const rf_children *children,
                    const rf_goal *goal, double weight, rf_rng *rng, tree_size *size) {
    size->beams += weight;
    /* An antenna's own view has too few wedges to count, unless they are paired. */
    if (rf_rules_allow(space->rules, state->reflections, state->beam->parent ? 1 : 2, state->transmissions)) {
        rf_lit_wedges lit = {0};
        rf_light_wedges(space, state, children, &lit);
        size->wedges[state->beam->order] += weight * (double)lit.lit.n;
        rf_lit_wedges_free(&lit);
    }
    int descents = state->beam->parent ? 1 : DESCENTS, kinds = space->rules->transmissions ? 2 : 1;
    for (int k = 0; k < descents && children->count; k++) {
        rf_beam child = rf_beam_copy(&children->child[rf_below(rng, children->count)]), through;
        bool crosses = rf_below(rng, (size_t)kinds);
        rf_state next;
        if (!goes_on(space->rules, state->reflections + !crosses, state->transmissions + crosses) ||
            !rf_state_step(space, state, &child, crosses ? &through : NULL, goal, &next))
            continue;
        rf_children *below = rf_beam_children(space->surfaces, next.beam, false);
        descend(space, &next, below, goal, weight * kinds * (double)children->count / descents, rng, size);
        free(below);
    }
}

static tree_size size_from(const rf_space *space, rf_v3 antenna, rf_v3 other, double floor) {
    rf_goal goal = rf_no_goal();
    rf_goal_add(&goal, space, antenna, other, floor);
    goal = rf_goal_before_wedges(space, goal);
    rf_rng rng = rf_rng_for(0, RF_RNG_COST, 0);
    tree_size size = {0};
    rf_tree *tree = rf_tree_acquire(space->tree_cache, space->scene, antenna);
    rf_state root = rf_root_state(tree);
    descend(space, &root, rf_tree_children(tree, &tree->root), &goal, 1, &rng, &size);
    rf_tree_release(tree);
    return size;
}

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

static double pair_seconds(const rf_space *space, const tree_size *from_tx, const tree_size *from_rx) {
    const rf_rules *rules = space->rules;
    double seconds = 0;
    int others = RF_MIN(rules->max_order - 2, rules->extras);
    for (int i = 0; rules->diffractions > 1 && i <= others; i++)
        for (int k = 0; i + k <= others; k++)
            seconds += from_tx->wedges[i] * from_rx->wedges[k] *
                       (i + k < others && rules->reflections ? A_PAIR_BY_MIRRORS : A_PAIR);
    for (int k = 0; rules->diffractions > 1 && rules->reflections && k < others; k++)
        seconds += from_rx->wedges[k] * (double)space->surfaces->polygon.n * A_WEDGE_AND_MIRROR;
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
    tree_size from_tx = size_from(space, tx, rx, ranked.floor), from_rx = {0};
    if (lights_wedges(space->rules)) from_rx = size_from(space, rx, tx, ranked.floor);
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
    link_cost mean = mean_cost(space, links, grain, FAR_WITHIN * MOST_HOURS / hours_a_second);
    double hours = (mean.tree + mean.rest) * hours_a_second, bytes = mean.bytes;
    const char *remedy = rules->diffractions > 1 ? "--order, --diffractions or --diffraction-extras"
                         : wedges                ? "--order or --diffraction-extras"
                                                 : "--order, --transmissions or --wall-reflections";
    const char *prune = isfinite(rules->within) ? "narrow --within" : "add --within 30";
    char advice[200];
    snprintf(advice, sizeof advice, "lower %s, or %s; --force tries it anyway", remedy, prune);
    if (!rf_check_memory(bytes, "this search", advice, err)) return rf_fail_in(err, "%s", space->scene->name);
    return hours <= MOST_HOURS ||
           rf_fail(err,
                   "%s: this search would take about %.0f hours; lower %s, %s, take "
                   "fewer links, or use flowsample or --search learned; --force runs it anyway",
                   space->scene->name, hours, remedy, prune);
}
