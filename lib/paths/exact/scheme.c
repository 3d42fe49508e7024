#include "paths/exact/scheme.h"

#include "paths/exact/direct.h"

#define WELL_BELOW 5.0 /* metres */
#define LIGHT_LINKS_A_TASK 2048
#define LINKS_A_TASK 32

static int most_reflections(const rf_rules *rules) {
    return RF_MIN(rules->max_order, rules->reflections);
}

static bool trial_is_cheaper(const rf_space *space, size_t receivers) {
    return !rf_reflects_behind_walls(space->rules) &&
           rf_direct_is_cheaper(space->surfaces->surface.n, receivers, most_reflections(space->rules));
}

bool rf_scheme_needs_tree(const rf_space *space, size_t receivers) {
    return rf_rules_have_kinds(space->rules) || !trial_is_cheaper(space, receivers);
}

static rf_wedge_method choose_wedges(const rf_rules *rules, size_t receivers, bool looks_around) {
    if (!rf_rules_allow(rules, 0, 1, 0)) return RF_NO_WEDGES;
    if (rf_aims_at_wedges(rules) && receivers <= RF_FEW_RECEIVERS) return RF_WEDGES_FOR_FEW;
    bool lone_wedges = !rules->extras && !rf_rules_allow(rules, 0, 2, 0);
    return lone_wedges && looks_around ? RF_WEDGES_IN_SIGHT : RF_WEDGES_FROM_EACH_RECEIVER;
}

static bool receivers_are_cheaper(const rf_space *space, rf_tree *tree, size_t receivers, double highest,
                                  rf_wedge_method wedges) {
    const rf_rules *rules = space->rules;
    bool their_trees_grow_anyway =
        wedges == RF_WEDGES_FOR_FEW && rf_rules_allow(rules, most_reflections(rules) - 1, 1, 0);
    if (their_trees_grow_anyway && !rules->transmissions) return true;
    bool few_and_low = receivers <= RF_FEW_RECEIVERS && highest < tree->root.image.z - WELL_BELOW;
    bool tree_is_dear =
        space->surfaces->polygon.n > RF_LARGE_SCENE && !rules->diffractions && tree->depth < rules->max_order;
    /* After so many receivers' trees, building the transmitter's once is cheaper. */
    return few_and_low && tree_is_dear && ++tree->passed_over * receivers <= RF_FEW_RECEIVERS;
}

rf_search_scheme rf_choose_scheme(const rf_space *space, rf_tree *tree, size_t receivers, double highest,
                                  bool looks_around, bool mirrors_found) {
    const rf_rules *rules = space->rules;
    rf_search_scheme scheme = {.wedges = choose_wedges(rules, receivers, looks_around)};
    if (trial_is_cheaper(space, receivers)) scheme.mirrors = RF_MIRRORS_BY_TRIAL;
    else if (mirrors_found) scheme.mirrors = RF_MIRRORS_ALREADY_FOUND;
    else if (receivers_are_cheaper(space, tree, receivers, highest, scheme.wedges))
        scheme.mirrors = RF_MIRRORS_FROM_EACH_RECEIVER;
    else scheme.mirrors = RF_MIRRORS_FROM_TRANSMITTER;
    scheme.prunes_trees = space->margin > 0 && (rf_reflects_behind_walls(rules) ||
                                                (scheme.wedges != RF_NO_WEDGES && rules->extras));
    bool tree_for_each_link =
        scheme.wedges == RF_WEDGES_FOR_FEW || scheme.wedges == RF_WEDGES_FROM_EACH_RECEIVER;
    scheme.links_a_task = tree_for_each_link           ? 1
                          : rf_rules_have_kinds(rules) ? LINKS_A_TASK
                                                       : LIGHT_LINKS_A_TASK;
    return scheme;
}
