#include "exact/cost.h"

#include <stdio.h>

#include "core/random.h"
#include "search/finder.h"
#include "search/groups.h"
#include "wedge/lit_wedges.h"

#define DESCENTS 200
#define MOST_HOURS 2.0

/* Measured in cities and offices, in seconds of one core. */
#define A_BEAM 1.5e-5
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
    rf_tree *tree = rf_tree_acquire(space->forest, space->scene, antenna);
    rf_state root = rf_root_state(tree);
    descend(space, &root, rf_tree_children(tree, &tree->root), &goal, 1, &rng, &size);
    rf_tree_release(tree);
    return size;
}

static double floor_of(const rf_space *space, rf_v3 tx, rf_v3 rx) {
    rf_finder finder = {.space = space};
    rf_finder_start(&finder, 0, tx, rx);
    rf_finder_try(&finder, &(rf_route){0});
    rf_finder_free(&finder);
    return finder.floor;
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

bool rf_check_cost(const rf_space *space, const rf_link_span *links, uint64_t total, rf_error *err) {
    const rf_rules *rules = space->rules;
    bool wedges =
        rules->diffractions > 1 || (rules->diffractions && (rules->extras || !rf_rules_weigh(rules)));
    if (!links->count || !(wedges || rf_rules_allow(rules, 1, 0, 1))) return true;
    rf_v3 tx = links->tx[links->count / 2], rx = links->rx[links->count / 2];
    double floor = floor_of(space, tx, rx);
    tree_size from_tx = size_from(space, tx, rx, floor),
              from_rx = wedges ? size_from(space, rx, tx, floor) : (tree_size){0};
    rf_groups groups = rf_group_by_antenna(links->tx, links->count);
    free(groups.link);

    double a_link =
        from_tx.beams * (A_BEAM_AND_RECEIVER + A_BEAM * (double)groups.count / (double)links->count) +
        from_rx.beams * A_BEAM + pair_seconds(space, &from_tx, &from_rx);
    double hours = a_link * (double)RF_MAX(total, links->count) / rf_threads() / 3600, bytes = 0;
    for (int depth = 0; depth < RF_MAX_ORDER; depth++)
        bytes += BYTES_A_WEDGE * (from_tx.wedges[depth] + from_rx.wedges[depth]);
    const char *remedy = rules->diffractions > 1 ? "--order, --diffractions or --diffraction-extras"
                         : wedges                ? "--order or --diffraction-extras"
                                                 : "--order, --transmissions or --wall-reflections";
    const char *prune = isfinite(rules->within) ? "narrow --within" : "add --within 30";
    char advice[200];
    snprintf(advice, sizeof advice, "lower %s, or %s; --force tries it anyway", remedy, prune);
    if (!rf_check_memory(bytes, "this search", advice, err)) return rf_fail_in(err, "%s", space->scene->name);
    return hours <= MOST_HOURS || rf_fail(err,
                                          "%s: this search would take about %.0f hours; lower %s, %s, take "
                                          "fewer links, or use flowsample; --force runs it anyway",
                                          space->scene->name, hours, remedy, prune);
}
