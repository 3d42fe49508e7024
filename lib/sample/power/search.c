#include "sample/power/search.h"

#include "core/random.h"
#include "modelled/surroundings.h"
#include "sample/power/frontier.h"
#include "sample/power/meeting.h"

/* With no budget it stops once the worth left is that of so many paths that would be among the strongest. A
 * link that has already taken much work settles for more. */
typedef struct {
    double negligible, per_work;
} thoroughness;

static const thoroughness usual = {0.6, 2e-5}, with_two_wedges = {0.25, 2e-5}, for_map = {0.7, 7e-3};
#define MOST_EXPANSIONS 200000
/* The network scores new states in rounds, each of which adds this share to the work done. */
#define ROUND_SHARE 0.1
#define LEAST_ROUND 8
/* A state is drawn at least this often when its parent is, whatever its flow, so that no path is out of
 * reach. */
#define LEAST_CHANCE 0.02
/* A path that is still missing waits in both trees. */
#define TREES 2

typedef struct {
    const rf_strategy *strategy;
    rf_meeting meeting;
    rf_frontier frontier;
    rf_rng rng;
    size_t expansions, budget;
    double work;
} search;

/* The chance that one of the strategy's trajectories would go through a state, given that its parent has been
 * drawn. It may depend on the paths found so far: a weight of 1 / chance is fair whatever led to that
 * chance. */
static bool is_drawn(search *s, uint32_t number) {
    rf_link_state *state = &s->meeting.tree->state.at[number];
    double wanted = (double)s->strategy->samples * s->frontier.flow.at[number].over[RF_OVER_FOUND];
    double chance = rf_clamp(wanted / state->chance, LEAST_CHANCE, 1);
    state->chance *= (float)chance;
    return rf_chance(&s->rng, chance);
}

static void run_round(search *s) {
    const rf_link_tree *tree = s->meeting.tree;
    double until = s->work + fmax(LEAST_ROUND, ROUND_SHARE * s->work);
    while (s->work < until && s->frontier.queue.n && s->expansions < s->budget) {
        uint32_t number = rf_frontier_take(&s->frontier);
        if (rf_link_bound(tree, &tree->state.at[number]) < s->meeting.finder->floor ||
            (s->strategy->samples && !is_drawn(s, number)))
            continue;
        s->work += rf_action_cost(tree->state.at[number].action);
        s->expansions++;
        rf_meeting_expand(&s->meeting, number);
    }
    rf_meeting_pair(&s->meeting);
}

static bool stops_by_itself(const rf_strategy *strategy, const rf_guided_pass *net) {
    return net && !strategy->samples && strategy->budget == RF_BUDGET_AUTO;
}

static const thoroughness *thoroughness_of(const rf_strategy *strategy) {
    return strategy->known_reward ? &for_map : strategy->rules.diffractions > 1 ? &with_two_wedges : &usual;
}

static bool is_done(const search *s) {
    if (!s->frontier.queue.n || s->expansions >= s->budget || rf_is_cancelled()) return true;
    const thoroughness *asked = thoroughness_of(s->strategy);
    double left = rf_worth(s->strategy->known_reward ? 0 : s->frontier.left[RF_OVER_NOTABLE],
                           s->frontier.left[RF_OVER_FOUND]);
    return stops_by_itself(s->strategy, s->frontier.net) &&
           left < asked->negligible + asked->per_work * s->work;
}

static rf_effort explore(const rf_strategy *strategy, rf_guided_pass *net, rf_finder *f, rf_link_tree *tree) {
    search s = {strategy,
                {tree, f, .weighted = strategy->samples > 0},
                {.describer.tree = tree, .net = net},
                rf_rng_for(strategy->seed, RF_RNG_SAMPLE, f->number),
                .budget = strategy->samples  ? SIZE_MAX
                          : strategy->budget ? strategy->budget
                                             : MOST_EXPANSIONS};
    for (size_t i = 0; i < f->transfer.n; i++)
        rf_power_tally_add(&s.meeting.found, rf_reward(&f->transfer.at[i]));
    s.frontier.known = strategy->known_reward ? strategy->known_reward[f->number] : 0;
    for (uint32_t root = RF_TX; root <= RF_RX; root++) {
        const rf_children *view = rf_meeting_expand(&s.meeting, root);
        if (net) rf_input_builder_see(&s.frontier.describer, (int)root, view);
        s.expansions += view != NULL;
    }
    for (rf_frontier_update(&s.frontier, &s.meeting.found); !is_done(&s);
         rf_frontier_update(&s.frontier, &s.meeting.found))
        run_round(&s);
    rf_meeting_finish(&s.meeting);
    double left = s.frontier.queue.n ? fmax(0, s.frontier.left[RF_OVER_FOUND]) / TREES : 0;
    rf_frontier_free(&s.frontier);
    rf_meeting_free(&s.meeting);
    return (rf_effort){s.expansions, net && !strategy->samples ? rf_decibels(1 + left) : NAN};
}

rf_effort rf_follow_power(const rf_strategy *strategy, rf_guided_pass *net, rf_finder *f) {
    const rf_space *space = f->space;
    rf_tree *from_tx = rf_tree_acquire(space->tree_cache, space->scene, f->paths.tx);
    rf_tree from_rx = rf_passing_tree(space->tree_cache, space->scene, f->paths.rx);
    rf_surroundings around = rf_surroundings_of(space, from_tx, f->paths.tx);
    uint32_t occluder = RF_ABSENT;
    rf_look_ahead(&around, f, rf_finder_try_straight(f, &occluder));
    rf_look_down(&around, f);
    rf_look_around(&around, f);

    rf_link_tree tree = rf_link_tree_open(space, from_tx, &from_rx);
    rf_effort effort = explore(strategy, net, f, &tree);
    rf_link_tree_close(&tree);

    if (around.lighting) rf_gather_draw(&around.gather, f);
    rf_surroundings_free(&around);
    rf_tree_release(from_tx);
    return effort;
}
