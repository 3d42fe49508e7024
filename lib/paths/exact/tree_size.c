/* A few wide beams have most of a level's descendants. So a beam's chance to be in the sample grows with its
 * width, and it stands for 1 / that chance of its like. */
#include "paths/exact/tree_size.h"

#include "paths/exact/scheme.h"
#include "paths/wedge/lit_wedges.h"

#define BEAMS_A_LEVEL 120.0
#define NARROWEST 1e-6 /* steradians, that any beam is taken to have */

typedef struct {
    rf_state state;
    bool crosses;
    double weight, breadth;
} drawn_beam;

typedef RF_VEC(drawn_beam) level;

typedef struct {
    const rf_space *space;
    rf_tree_use use;
    rf_goal goal;
    rf_tree_size size;
    RF_VEC(void *) owned; /* the beams that later levels descend from */
} estimator;

/* Whether a beam with these counts is traced. */
static bool goes_on(const estimator *s, int reflections, int transmissions) {
    const rf_rules *rules = s->space->rules;
    if (s->use == RF_TREE_FOR_ALL && rf_rules_allow(rules, reflections + 1, 0, transmissions)) return true;
    if (s->use == RF_TREE_FOR_ALL || !rf_aims_at_wedges(rules))
        return rf_rules_allow(rules, reflections, 1, transmissions);
    /* The last level is only aimed at the other antenna's wedges. */
    return rf_may_light_wedges_later(rules, reflections, transmissions);
}

static void count(estimator *s, const drawn_beam *parent, const rf_children *children) {
    const rf_state *state = &parent->state;
    s->size.beams += parent->weight;
    /* An antenna's own view has too few wedges to count, unless they are paired. */
    if (!rf_rules_allow(s->space->rules, state->reflections, state->beam->parent ? 1 : 2,
                        state->transmissions))
        return;
    rf_lit_wedges lit = {0};
    rf_light_wedges(s->space, state, children, &lit);
    s->size.wedges[state->beam->order] += parent->weight * (double)lit.lit.n;
    rf_lit_wedges_free(&lit);
}

static void add_children(const estimator *s, const drawn_beam *parent, rf_children *children, level *next) {
    const rf_state *state = &parent->state;
    for (int crosses = 0; crosses < 2; crosses++) {
        if (!goes_on(s, state->reflections + !crosses, state->transmissions + crosses)) continue;
        for (rf_beam *beam = children->child; beam < children->child + children->count; beam++) {
            drawn_beam child = {.crosses = crosses, .weight = parent->weight};
            rf_beam through;
            if (!rf_state_step(s->space, state, beam, crosses ? &through : NULL, &s->goal, &child.state))
                continue;
            child.state.beam = beam;
            child.breadth = sqrt(rf_beam_shape(s->space->surfaces, beam).solid_angle + NARROWEST);
            RF_PUSH(*next, child);
        }
    }
}

/* Takes beams at even steps along their summed chances. */
static void thin_out(level *beams) {
    double total = 0, passed = 0.5;
    RF_EACH(const drawn_beam, beam, *beams) total += beam->weight * beam->breadth;
    size_t kept = 0;
    for (size_t i = 0; i < beams->n; i++) {
        drawn_beam beam = beams->at[i];
        const double chance = fmin(1, BEAMS_A_LEVEL * beam.weight * beam.breadth / total);
        passed += chance;
        if (passed < 1) continue;
        passed -= 1;
        beam.weight /= chance;
        beams->at[kept++] = beam;
    }
    beams->n = kept;
}

static void expand(estimator *s, drawn_beam *parent, level *next) {
    if (parent->crosses) {
        rf_beam *through = rf_alloc(1, sizeof *through);
        *through = rf_beam_through(parent->state.beam);
        parent->state.beam = through;
        RF_PUSH(s->owned, through);
    }
    rf_children *children = rf_beam_children(s->space->surfaces, parent->state.beam, false);
    RF_PUSH(s->owned, children);
    count(s, parent, children);
    add_children(s, parent, children, next);
}

rf_tree_size rf_size_of_tree(const rf_space *space, rf_v3 antenna, rf_v3 other, double floor,
                             rf_tree_use use) {
    rf_goal goal = rf_no_goal();
    rf_goal_add(&goal, space, antenna, other, floor);
    estimator s = {space, use, .goal = rf_goal_before_wedges(space, goal)};
    rf_tree *tree = rf_tree_acquire(space->tree_cache, space->scene, antenna);
    const drawn_beam root = {rf_root_state(tree), .weight = 1};
    rf_children *view = rf_tree_children(tree, &tree->root);
    level beams = {0};
    count(&s, &root, view);
    add_children(&s, &root, view, &beams);
    while (beams.n) {
        level next = {0};
        thin_out(&beams);
        RF_EACH(drawn_beam, beam, beams) expand(&s, beam, &next);
        free(beams.at);
        beams = next;
    }
    free(beams.at);
    for (size_t i = 0; i < s.owned.n; i++) free(s.owned.at[i]);
    free((void *)s.owned.at);
    rf_tree_release(tree);
    return s.size;
}
