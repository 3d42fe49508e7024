#include "learning/sample/power/search.h"

#include "core/random.h"
#include "learning/sample/power/frontier.h"
#include "learning/sample/power/meeting.h"
#include "paths/exact/halves.h"
#include "paths/modelled/surroundings.h"

/* With no budget it stops once the worth left is that of so many paths that would be among the strongest. A
 * link that has already taken much work settles for more. */
typedef struct {
    double negligible;         /* paths' worth that may be left */
    double per_work;           /* and how many more, for each unit of work that is done */
    double frequency_exponent; /* `negligible` grows with this power of the frequency, for short waves */
    double notable_weight;     /* what the paths among the strongest count for, beside the power */
    double faint_share;        /* as in rf_meeting */
    double reach;              /* in metres, of a mirror search that is worth one such path */
    double for_any_antenna;    /* the share of its work that it adds if an antenna is not known */
    /* The least work that it then adds. A line of sight is done with next to none, and yet a sector that
     * looks away needs the most there. */
    double least_for_any_antenna;
    int plain_reflections;      /* the order up to which they are found exactly; a map has its own search */
    bool pairs_for_any_antenna; /* whether that work goes to fainter pairs of wedges too, which cost most */
} thoroughness;

/* The first was chosen by bench-power, and the others by bench-street; see pipelines/README.md. */
static const thoroughness usual = {.negligible = 0.6,
                                   .per_work = 2e-5,
                                   .notable_weight = 1,
                                   .for_any_antenna = 0.05,
                                   .plain_reflections = 6};
static const thoroughness with_two_wedges = {.negligible = 0.23,
                                             .per_work = 3e-6,
                                             .frequency_exponent = 0.65,
                                             .notable_weight = 1,
                                             .faint_share = 0.06,
                                             .reach = 600,
                                             .for_any_antenna = 0.05,
                                             .plain_reflections = 6};
static const thoroughness for_map = {.negligible = 0.7,
                                     .per_work = 0.01,
                                     .faint_share = 1,
                                     .reach = 100,
                                     .for_any_antenna = 1,
                                     .least_for_any_antenna = 200,
                                     .pairs_for_any_antenna = true};

#define REACH_EXPONENT 0.25 /* a mirror search's reach grows with this power of its worth */
#define STRONGEST_SHARE 0.3 /* of a known reward, that its strongest path is taken to have */
#define LEAST_FAINT 1e-13   /* of free space, so that a link with no path does not try every pair */
/* Metres. Longer waves spread their power over more pairs of wedges, so fainter pairs count. Shorter ones
 * keep it to fewer paths, which the network foresees better, so the search may stop sooner. */
#define LONG_WAVE 0.06
#define MOST_SHORTNESS 6 /* times: that is 30 GHz, and nothing was measured past it */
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
    const thoroughness *asked; /* NULL unless it stops by itself */
    rf_meeting meeting;
    rf_frontier frontier;
    rf_rng rng;
    size_t expansions, budget;
    double work;
    double most_work;
    double negligible; /* as asked, for this wavelength */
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
        s->work += rf_frontier_cost(&s->frontier, number);
        s->expansions++;
        rf_meeting_expand(&s->meeting, number);
    }
    rf_meeting_pair(&s->meeting);
}

static const thoroughness *thoroughness_of(const rf_strategy *strategy, const rf_guided_pass *net,
                                           const rf_link_setting *setting) {
    if (!net || strategy->samples || strategy->budget != RF_BUDGET_AUTO) return NULL;
    if (setting->known_reward) return &for_map;
    return strategy->rules.diffractions > 1 ? &with_two_wedges : &usual;
}

static bool is_done(const search *s) {
    if (!s->frontier.queue.n || s->expansions >= s->budget || s->work >= s->most_work || rf_is_cancelled())
        return true;
    if (!s->asked) return false;
    const double *left = s->frontier.left;
    const double negligible = s->negligible + s->asked->per_work * s->work;
    return rf_worth(s->asked->notable_weight * left[RF_OVER_NOTABLE], left[RF_OVER_FOUND]) < negligible;
}

/* A search that stops by itself does not rank the mirror searches. It makes them all at the end, when it
 * knows best which pairs are faint, and lets those of little worth seek only near mirrors. */
static void search_all_mirrors(search *s) {
    rf_frontier_score_mirror_searches(&s->frontier);
    RF_EACH(const uint32_t, state, s->frontier.mirror_searches) {
        const float *over = s->frontier.flow.at[*state].over;
        const double worth = rf_worth(over[RF_OVER_NOTABLE], over[RF_OVER_FOUND]);
        rf_meeting_mirror_search(&s->meeting, *state, (float)(s->asked->reach * pow(worth, REACH_EXPONENT)));
    }
}

/* *own is set if no tree keeps it. */
static const rf_other_end *other_end_at(const rf_space *space, rf_tree *tree, const rf_children *view,
                                        size_t inputs, rf_other_end *own) {
    if (tree->root.kept) return rf_kept_other_end(space, tree, view, inputs);
    *own = rf_other_end_of(space, tree, view, inputs);
    return own;
}

static void expand_roots(search *s, const rf_link_setting *setting, rf_other_end own[2]) {
    rf_input_builder *describer = &s->frontier.describer;
    for (int end = RF_TX; end <= RF_RX; end++) {
        const rf_children *view = rf_meeting_expand(&s->meeting, (uint32_t)end);
        s->expansions += view != NULL;
        if (!s->frontier.net) continue;
        rf_tree *tree = end == RF_RX && setting->group_middle ? setting->group_middle : setting->tree[end];
        if (view && tree != setting->tree[end]) view = rf_tree_children(tree, &tree->root);
        describer->target[!end] =
            other_end_at(s->meeting.tree->space, tree, view, describer->inputs, &own[end]);
    }
}

/* Sets the power under which pairs of wedges are passed over, from what is known before any is found. */
static void start_faint(search *s) {
    const rf_finder *f = s->meeting.finder;
    const rf_ear *ear = s->meeting.hearing->ear;
    const double free_space =
        rf_free_space(f->space->environment, rf_distance(f->paths.tx, f->paths.rx) + RF_EPSILON);
    if (s->meeting.faint_share > 0)
        s->meeting.faint = fmax(LEAST_FAINT * free_space * ear[RF_TX].mean * ear[RF_RX].mean,
                                s->meeting.faint_share * STRONGEST_SHARE * s->frontier.known);
}

static search start_search(const rf_strategy *strategy, rf_guided_pass *net, const rf_link_setting *setting,
                           rf_finder *f, rf_link_tree *tree, rf_hearing *hearing) {
    const thoroughness *asked = thoroughness_of(strategy, net, setting);
    const double known = setting->known_reward && !hearing->ends ? *setting->known_reward : 0;
    search s = {.strategy = strategy,
                .asked = asked,
                .meeting = {.tree = tree, .finder = f, .hearing = hearing, .weighted = strategy->samples > 0},
                .frontier = {.describer = {tree, .inputs = net ? net->pass.network->model->layer[0].in : 0},
                             .net = net,
                             .hearing = hearing,
                             .receiver_group = setting->receiver_group,
                             .known = known,
                             .stops_by_itself = asked != NULL},
                .rng = rf_rng_for(strategy->seed, RF_RNG_SAMPLE, f->number),
                .budget = strategy->samples  ? SIZE_MAX
                          : strategy->budget ? strategy->budget
                                             : MOST_EXPANSIONS,
                .most_work = INFINITY};
    if (asked) {
        const rf_rules *rules = f->space->rules;
        const double shortness = LONG_WAVE / f->space->environment->wavelength;
        s.negligible =
            asked->negligible * pow(rf_clamp(shortness, 1, MOST_SHORTNESS), asked->frequency_exponent);
        s.meeting.faint_share = asked->faint_share * fmin(1, shortness);
        start_faint(&s);
        s.meeting.known_reflections =
            RF_MIN(asked->plain_reflections, RF_MIN(rules->max_order, rules->reflections));
        rf_find_plain_reflections(f, setting->tree, s.meeting.known_reflections);
    }
    rf_meeting_count_found(&s.meeting);
    return s;
}

static void run_until_done(search *s) {
    for (rf_frontier_update(&s->frontier, &s->meeting.found); !is_done(s);
         rf_frontier_update(&s->frontier, &s->meeting.found))
        run_round(s);
}

/* Goes on for the directions that have little so far, at each end whose antenna is not known. */
static void serve_any_antenna(search *s) {
    rf_finder *f = s->meeting.finder;
    rf_hearing *hearing = s->meeting.hearing;
    const rf_ends *ends = f->antennas.n ? f->antennas.at : NULL;
    if (!s->asked || !ends || !(ends->tx.is_unknown || ends->rx.is_unknown) || !(s->meeting.found.sum > 0))
        return;
    const double known_share = s->frontier.known / s->meeting.found.sum;
    const rf_found found = rf_finder_finish(f, 0, false);
    if (ends->tx.is_unknown) rf_even_out(hearing, RF_TX, found.transfer, found.count);
    if (ends->rx.is_unknown) rf_even_out(hearing, RF_RX, found.transfer, found.count);
    rf_meeting_hear_anew(&s->meeting);
    rf_frontier_hear_anew(&s->frontier);
    s->frontier.known = known_share * s->meeting.found.sum;
    if (s->asked->pairs_for_any_antenna) start_faint(s);
    s->most_work = s->work + fmax(s->asked->least_for_any_antenna, s->asked->for_any_antenna * s->work);
    run_until_done(s);
}

static rf_effort explore(const rf_strategy *strategy, rf_guided_pass *net, const rf_link_setting *setting,
                         rf_finder *f, rf_link_tree *tree) {
    rf_hearing hearing = rf_hearing_of(f->antennas.n ? f->antennas.at : NULL);
    search s = start_search(strategy, net, setting, f, tree, &hearing);
    rf_other_end own[2] = {0};
    expand_roots(&s, setting, own);
    run_until_done(&s);
    const double left = s.frontier.queue.n ? fmax(0, s.frontier.left[RF_OVER_FOUND]) / TREES : 0;
    const bool pairs_last = s.asked && s.asked->pairs_for_any_antenna;
    if (pairs_last) serve_any_antenna(&s);
    if (s.frontier.mirror_searches.n) search_all_mirrors(&s);
    rf_meeting_finish(&s.meeting);
    if (!pairs_last) serve_any_antenna(&s);
    for (int end = RF_TX; end <= RF_RX; end++) rf_other_end_free(&own[end]);
    rf_frontier_free(&s.frontier);
    rf_meeting_free(&s.meeting);
    rf_hearing_free(&hearing);
    return (rf_effort){s.expansions, net && !strategy->samples ? rf_decibels(1 + left) : NAN};
}

rf_effort rf_follow_power(const rf_strategy *strategy, rf_guided_pass *net, const rf_link_setting *setting,
                          rf_finder *f) {
    rf_surroundings around = rf_surroundings_of(f->space, setting->tree[RF_TX], f->paths.tx);
    uint32_t occluder = RF_ABSENT;
    rf_look_ahead(&around, f, rf_finder_try_straight(f, &occluder));
    rf_look_down(&around, f);
    rf_look_around(&around, f);

    rf_link_tree tree = rf_link_tree_open(f->space, setting->tree[RF_TX], setting->tree[RF_RX]);
    const rf_effort effort = explore(strategy, net, setting, f, &tree);
    rf_link_tree_close(&tree);

    if (around.lighting) rf_gather_draw(&around.gather, f);
    rf_surroundings_free(&around);
    return effort;
}
