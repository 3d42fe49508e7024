#include "learning/train/power_examples.h"

#include "core/random.h"
#include "learning/sample/power/ancestry.h"
#include "learning/sample/power/frontier.h"
#include "learning/sample/power/search.h"

#define BARREN_A_DEPTH 150 /* states without flow that are kept, on average */
#define SURELY_KEPT 0.1    /* the flow, in notable paths, from which a state always is */
#define BISECTIONS 24
#define FOREST_MEGABYTES 16

/* A state that may be kept, or has been. */
typedef struct {
    uint32_t state, parent; /* the parent among the kept */
    uint32_t first_path, paths;
    double allure;
    rf_power_example example;
} prospect;

typedef RF_VEC(prospect) prospects;

typedef struct {
    rf_link_tree tree;
    rf_input_builder describer;
    rf_other_end target[2]; /* each antenna */
    rf_path_views path;
    RF_VEC(double) reward; /* of each path */
    rf_power_tally all;
    double free_space;
    rf_indices through; /* the paths of each prospect, rising */
    prospects kept, candidates;
    rf_rng rng;
} walk;

static void label(walk *w, prospect *p) {
    const rf_link_state *state = &w->tree.state.at[p->state];
    const prospect *parent = &w->kept.at[p->parent];
    p->first_path = (uint32_t)w->through.n;
    for (uint32_t i = parent->first_path; i < parent->first_path + parent->paths; i++) {
        uint32_t index = w->through.at[i];
        const rf_path *path = &w->path.at[index];
        if (!rf_path_takes(&w->tree, path, state)) continue;
        RF_PUSH(w->through, index);
        p->paths++;
        p->example.flow += (float)w->reward.at[index];
        if (rf_path_last_depth(&w->tree, path, state->end) == state->depth)
            p->example.reward += (float)w->reward.at[index];
    }
}

/* The search has not yet found a state's own paths when it scores that state. */
static void set_levels(const walk *w, prospect *p) {
    rf_power_tally others = p->paths ? (rf_power_tally){0} : w->all;
    for (uint32_t index = 0, own = 0; p->paths && index < w->path.n; index++)
        if (own < p->paths && w->through.at[p->first_path + own] == index) own++;
        else rf_power_tally_add(&others, w->reward.at[index]);
    p->example.found = (float)others.sum;
    p->example.notable = (float)rf_power_tally_notable(&others);
}

static void add_candidate(walk *w, uint32_t state, uint32_t parent) {
    prospect p = {.state = state, .parent = parent};
    rf_describe_state(&w->describer, state, p.example.input);
    const rf_state_estimate *outlook = &w->describer.prospect.at[state];
    p.example.log_estimate = outlook->log_estimate - (float)log(w->free_space);
    double promise = fmin(1, exp((double)p.example.log_estimate) / rf_power_tally_notable(&w->all));
    p.allure =
        sqrt(promise / rf_action_cost(w->tree.state.at[state].action)) * cbrt((double)outlook->breadth) +
        RF_EPSILON;
    label(w, &p);
    RF_PUSH(w->candidates, p);
}

static double barren_chance(const walk *w, const prospect *p, double scale) {
    return fmin(w->kept.at[p->parent].example.barren_chance, scale * p->allure);
}

/* The factor from allure to chance that keeps BARREN_A_DEPTH of the candidate states. */
static double find_scale(const walk *w) {
    double low = -30, high = 30;
    for (int step = 0; step < BISECTIONS; step++) {
        double middle = (low + high) / 2, scale = exp(middle), expected = 0;
        RF_EACH(const prospect, p, w->candidates)
            expected += barren_chance(w, p, scale) / w->kept.at[p->parent].example.chance;
        *(expected > BARREN_A_DEPTH ? &high : &low) = middle;
    }
    return exp(low);
}

static void keep_some(walk *w) {
    double scale = find_scale(w), sure = SURELY_KEPT * rf_power_tally_notable(&w->all);
    for (size_t i = 0; i < w->candidates.n; i++) {
        prospect *p = &w->candidates.at[i];
        rf_power_example *example = &p->example, *parent = &w->kept.at[p->parent].example;
        example->barren_chance = (float)barren_chance(w, p, scale);
        example->chance = fmaxf(example->barren_chance, (float)fmin(1, example->flow / sure));
        if (!rf_chance(&w->rng, example->chance / parent->chance)) continue;
        if (!parent->children++) parent->first_child = (uint32_t)w->kept.n;
        set_levels(w, p);
        RF_PUSH(w->kept, *p);
    }
    w->candidates.n = 0;
}

static void walk_down(walk *w) {
    rf_link_tree *tree = &w->tree;
    double floor = tree->space->margin * w->all.strongest[0] * w->free_space;
    for (uint32_t root = RF_TX; root <= RF_RX; root++) {
        RF_PUSH(w->kept, (prospect){root, .paths = (uint32_t)w->through.n,
                                    .example = {.chance = 1, .barren_chance = 1}});
        const rf_children *view = rf_link_expand(tree, root, floor);
        w->target[root] = rf_other_end_of(tree->space, tree->end[root].tree, view, w->describer.inputs);
        w->describer.target[!root] = &w->target[root];
    }
    for (uint32_t state = (uint32_t)w->kept.n; state < tree->state.n; state++)
        add_candidate(w, state, tree->state.at[state].end);
    while (w->candidates.n) {
        uint32_t next = (uint32_t)w->kept.n;
        for (keep_some(w); next < w->kept.n; next++) {
            uint32_t child = (uint32_t)tree->state.n;
            for (rf_link_expand(tree, w->kept.at[next].state, floor); child < tree->state.n; child++)
                add_candidate(w, child, next);
        }
    }
}

static void weigh_paths(walk *w, const rf_batch *solved, const rf_environment *environment) {
    rf_batch_next_link(solved, &(rf_cursor){0}, &w->path);
    w->free_space = rf_free_space(environment, rf_distance(solved->tx.at[0], solved->rx.at[0]) + RF_EPSILON);
    for (uint32_t i = 0; i < w->path.n; i++) {
        const rf_path *path = &w->path.at[i];
        rf_transfer transfer = rf_path_transfer(environment, path, NULL);
        RF_PUSH(w->reward, rf_reward(&transfer) / w->free_space);
        rf_power_tally_add(&w->all, w->reward.at[i]);
        if (!rf_path_count(path, RF_SCATTERING) && !rf_path_count(path, RF_ROOFTOP)) RF_PUSH(w->through, i);
    }
}

/* The roots are no examples. */
static void hand_over(const walk *w, rf_power_examples *out) {
    const uint32_t roots = RF_RX + 1;
    out->n = out->capacity = w->kept.n - roots;
    out->at = rf_alloc(out->n, sizeof *out->at);
    for (size_t i = 0; i < out->n; i++) {
        out->at[i] = w->kept.at[roots + i].example;
        if (out->at[i].children) out->at[i].first_child -= roots;
    }
}

static void walk_link(walk *w, const rf_batch *solved, const rf_environment *environment,
                      rf_power_examples *out) {
    rf_tree_cache *tree_cache = rf_tree_cache_new(FOREST_MEGABYTES, 0);
    rf_space space = rf_space_open(tree_cache, environment->scene, &environment->rules, environment);
    rf_tree from_tx = rf_passing_tree(tree_cache, environment->scene, solved->tx.at[0]);
    rf_tree from_rx = rf_passing_tree(tree_cache, environment->scene, solved->rx.at[0]);
    w->tree = rf_link_tree_open(&space, &from_tx, &from_rx);
    w->describer.tree = &w->tree;
    walk_down(w);
    hand_over(w, out);
    rf_input_builder_free(&w->describer);
    for (int end = RF_TX; end <= RF_RX; end++) rf_other_end_free(&w->target[end]);
    rf_link_tree_close(&w->tree);
    rf_space_close(&space);
    rf_tree_cache_free(tree_cache);
}

bool rf_power_examples_of(const rf_batch *solved, size_t inputs, uint64_t seed, uint64_t number,
                          rf_power_examples *out, rf_error *err) {
    rf_scene *scene =
        rf_scene_copy(solved->scene); /* so that what tracing builds does not pile up over a large set */
    rf_rules rules = solved->rules;
    rules.within = RF_FAINT_DB;
    rf_environment environment;
    _Atomic bool warned = true; /* by the search */
    walk w = {.describer.inputs = inputs, .rng = rf_rng_for(seed, RF_RNG_EXAMPLES, number)};
    bool ok = rf_environment_open(&environment, scene, &rules, rf_rules_frequency(&rules), &warned, err);
    if (ok) weigh_paths(&w, solved, &environment);
    if (w.all.sum > 0) walk_link(&w, solved, &environment, out);
    free(w.path.at);
    free(w.reward.at);
    free(w.through.at);
    free(w.kept.at);
    free(w.candidates.at);
    rf_environment_close(&environment);
    rf_scene_release(scene);
    return ok;
}
