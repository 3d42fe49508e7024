#include "learning/sample/power/link_tree.h"

#include "physics/field/utd.h"

static size_t count_edges(const rf_space *space) {
    return space->rules->diffractions ? rf_scene_edges(space->scene)->edge.n : 0;
}

rf_link_tree rf_link_tree_open(const rf_space *space, rf_tree *from_tx, rf_tree *from_rx) {
    rf_link_tree t = {space,
                      {{.tree = from_tx}, {.tree = from_rx}},
                      .near = from_tx->root.image.z < from_rx->root.image.z ? RF_TX : RF_RX};
    size_t edges = count_edges(space);
    for (int end = RF_TX; end <= RF_RX; end++) {
        t.end[end].latest = rf_zalloc(edges, sizeof(uint32_t));
        RF_PUSH(t.state, (rf_link_state){rf_root_state(t.end[end].tree), RF_ABSENT, .chance = 1,
                                         .action = RF_RADIATE, .end = (uint8_t)end});
    }
    return t;
}

void rf_link_tree_close(rf_link_tree *t) {
    for (rf_link_end *end = t->end; end < t->end + 2; end++) {
        rf_lit_wedges_free(&end->wedges);
        free(end->state_of.at);
        free(end->latest);
        free(end->earlier.at);
        free(end->candidates.at);
        free(end->seeking_mirrors.at);
    }
    for (size_t i = 0; i < t->children.n; i++) rf_children_release(t->children.at[i]);
    for (size_t i = 0; i < t->crossed.n; i++) free(t->crossed.at[i]);
    free((void *)t->children.at);
    free((void *)t->crossed.at);
    free(t->state.at);
}

double rf_link_bound(const rf_link_tree *t, const rf_link_state *state) {
    double bound = state->lighting.bound;
    for (int k = 0; k < t->space->rules->diffractions; k++) bound *= RF_MOST_DIFFRACTED * RF_MOST_DIFFRACTED;
    return bound;
}

rf_v3 rf_link_wedge_point(const rf_link_tree *t, const rf_link_state *state, rf_v3 target) {
    const rf_lit_wedge *lit = rf_link_lit(t, state);
    const rf_segment *line = &rf_link_edge(t, state)->line;
    double place = rf_keller(lit->place, rf_about(line, target));
    return rf_segment_at(line, place > lit->low ? fmin(place, lit->high) : lit->low);
}

static rf_link_state child_of(const rf_link_tree *t, uint32_t parent, rf_action action) {
    rf_link_state child = t->state.at[parent];
    child.parent = parent;
    child.action = (uint8_t)action;
    child.depth++;
    return child;
}

static void add(rf_link_tree *t, const rf_link_state *child, double floor) {
    if (rf_link_bound(t, child) >= floor) RF_PUSH(t->state, *child);
}

/* Whether a beam with these counts can light anything that a path needs. */
static bool is_of_use(const rf_link_tree *t, int end, int reflections, int transmissions) {
    return rf_rules_allow(t->space->rules, reflections, 1, transmissions) ||
           (end == t->near && rf_rules_allow(t->space->rules, reflections + 1, 0, transmissions));
}

static void add_beams(rf_link_tree *t, uint32_t parent, rf_children *children, bool crosses, double floor) {
    const rf_link_state model = child_of(t, parent, crosses ? RF_CROSS : RF_REFLECT);
    const rf_state *from = &model.lighting;
    if (!is_of_use(t, model.end, from->reflections + !crosses, from->transmissions + crosses)) return;
    rf_v3 target = rf_link_antenna(t, !model.end);
    const rf_goal goal = {{target, target}, 0, 0};
    for (rf_beam *beam = children->child; beam < children->child + children->count; beam++) {
        rf_link_state child = model;
        rf_beam through;
        rf_state_step(t->space, from, beam, crosses ? &through : NULL, &goal, &child.lighting);
        child.lighting.beam = beam;
        add(t, &child, floor);
    }
}

static void add_wedges(rf_link_tree *t, uint32_t parent, const rf_children *children, double floor) {
    rf_link_state child = child_of(t, parent, RF_DIFFRACT);
    rf_state *from = &child.lighting;
    rf_link_end *end = &t->end[child.end];
    if (!rf_rules_allow(t->space->rules, from->reflections, 1, from->transmissions)) return;
    size_t first = end->wedges.lit.n;
    rf_light_wedges(t->space, from, children, &end->wedges);
    if (end->wedges.lit.n > first) RF_PUSH(end->state_of, parent);
    bool pairs = rf_rules_allow(t->space->rules, from->reflections, 2, from->transmissions);
    rf_v3 target = rf_link_antenna(t, !child.end);
    for (child.lit = (uint32_t)first; child.lit < end->wedges.lit.n; child.lit++) {
        uint32_t *latest = &end->latest[rf_link_lit(t, &child)->edge];
        RF_PUSH(end->earlier, *latest);
        *latest = child.lit + 1;
        if (!pairs) continue;
        rf_v3 point = rf_link_wedge_point(t, &child, target);
        from->bound =
            from->gain * rf_free_space(t->space->environment,
                                       rf_distance(from->beam->image, point) + rf_distance(point, target));
        add(t, &child, floor);
    }
}

static const rf_children *expand_beam(rf_link_tree *t, uint32_t number, double floor) {
    rf_link_state *state = &t->state.at[number];
    if (!is_of_use(t, state->end, state->lighting.reflections, state->lighting.transmissions)) return NULL;
    if (state->action == RF_CROSS) {
        rf_beam *through = rf_alloc(1, sizeof *through);
        *through = rf_beam_through(state->lighting.beam);
        RF_PUSH(t->crossed, state->lighting.beam = through);
    }
    rf_children *children = rf_tree_children(t->end[state->end].tree, state->lighting.beam);
    RF_PUSH(t->children, children);
    add_beams(t, number, children, false, floor);
    add_beams(t, number, children, true, floor);
    add_wedges(t, number, children, floor);
    return children;
}

static rf_candidate_wedge candidate_of(const rf_link_tree *t, uint32_t number) {
    const rf_link_state *state = &t->state.at[number];
    rf_candidate_wedge candidate =
        rf_candidate_wedge_of(rf_scene_edges(t->space->scene), &t->end[state->end].wedges, state->lit);
    candidate.state = number;
    return candidate;
}

static void expand_wedge(rf_link_tree *t, uint32_t number, double floor) {
    const rf_link_state mirror_search = child_of(t, number, RF_SEEK_MIRRORS);
    RF_PUSH(t->end[mirror_search.end].candidates, candidate_of(t, number));
    if (rf_rules_allow(t->space->rules, mirror_search.lighting.reflections + 1, 2,
                       mirror_search.lighting.transmissions))
        add(t, &mirror_search, floor);
}

const rf_children *rf_link_expand(rf_link_tree *t, uint32_t state, double floor) {
    switch (t->state.at[state].action) {
    case RF_DIFFRACT: expand_wedge(t, state, floor); return NULL;
    case RF_SEEK_MIRRORS:
        RF_PUSH(t->end[t->state.at[state].end].seeking_mirrors, candidate_of(t, state));
        return NULL;
    default: return expand_beam(t, state, floor);
    }
}
