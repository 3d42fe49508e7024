#include "sample/power/link_tree.h"

#include "em/utd.h"
#include "sample/power/cone_rays.h"

static size_t count_edges(const rf_space *space) {
    return space->rules->diffractions ? rf_scene_edges(space->scene)->edge.n : 0;
}

rf_link_tree rf_link_tree_open(const rf_space *space, rf_tree *from_tx, rf_tree *from_rx) {
    rf_link_tree t = {space,
                      {{.tree = from_tx}, {.tree = from_rx}},
                      .near = from_tx->root.image.z < from_rx->root.image.z ? RF_TX : RF_RX};
    size_t edges = count_edges(space);
    t.view = rf_zalloc(edges, sizeof *t.view);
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
        free(end->offered.at);
    }
    for (size_t i = 0; i < t->children.n; i++) rf_children_release(t->children.at[i]);
    for (size_t i = 0; i < t->crossed.n; i++) free(t->crossed.at[i]);
    free((void *)t->children.at);
    free((void *)t->crossed.at);
    free(t->state.at);
    free(t->rebounds.at);
    for (size_t i = 0, edges = count_edges(t->space); i < edges; i++) free(t->view[i].known);
    free(t->view);
    free(t->in_view.at);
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

static rf_wedge_child offer_of(const rf_link_tree *t, uint32_t number) {
    const rf_link_state *state = &t->state.at[number];
    return (rf_wedge_child){
        rf_lit_segment_of(rf_scene_edges(t->space->scene), &t->end[state->end].wedges, state->lit), number,
        state->lighting.reflections + (state->action == RF_REBOUND), state->lighting.transmissions};
}

static void expand_wedge(rf_link_tree *t, uint32_t number, double floor) {
    rf_wedge_child offer = offer_of(t, number);
    rf_link_state survey = child_of(t, number, RF_SURVEY);
    RF_PUSH(t->end[survey.end].offered, offer);
    if (survey.end == t->near &&
        rf_rules_allow(t->space->rules, offer.reflections + 1, 2, offer.transmissions))
        add(t, &survey, floor);
}

/* The least distance from a point to the box around a polygon. */
static double gap_to(const rf_surfaces *surfaces, const rf_polygon *polygon, rf_v3 point) {
    rf_box box = rf_box_empty();
    for (uint32_t k = 0; k < polygon->count; k++) rf_box_grow(&box, surfaces->corner.at[polygon->first + k]);
    return rf_distance(point, rf_lower(rf_upper(point, box.low), box.high));
}

static void expand_survey(rf_link_tree *t, uint32_t number, double floor) {
    const rf_space *space = t->space;
    rf_lit_segment segment = offer_of(t, number).segment;
    rf_link_state child = child_of(t, number, RF_REBOUND);
    uint32_t edge = rf_link_lit(t, &child)->edge;
    if (t->survey_rays)
        rf_polygons_on_cones(space, rf_link_lit(t, &child),
                             rf_link_wedge_point(t, &child, rf_link_antenna(t, !child.end)), t->survey_rays,
                             &t->in_view);
    else rf_wedge_view_list(&t->view[edge], space, edge, &segment, &t->in_view);
    double before = child.lighting.bound;
    for (size_t i = 0; i < t->in_view.n; i++) {
        child.polygon = t->in_view.at[i];
        const rf_polygon *polygon = &space->surfaces->polygon.at[child.polygon];
        double length = segment.away +
                        fmax(0, gap_to(space->surfaces, polygon, segment.centre) - segment.half) +
                        gap_to(space->surfaces, polygon, rf_link_antenna(t, !child.end));
        child.lighting.bound = fmin(before, child.lighting.gain * rf_free_space(space->environment, length)) *
                               rf_wall_bound(&space->bounds, polygon->surface, false, 0);
        add(t, &child, floor);
    }
}

static void expand_rebound(rf_link_tree *t, uint32_t number) {
    const rf_surfaces *surfaces = t->space->surfaces;
    const rf_polygon *polygon = &surfaces->polygon.at[t->state.at[number].polygon];
    rf_rebound_child offer = {.wedge = offer_of(t, number)};
    offer.image = rf_lit_segment_mirrored(&surfaces->surface.at[polygon->surface], offer.wedge.segment);
    for (int side = -1; side <= 1; side += 2)
        if (rf_image_shaft(t->space, polygon, &offer.image, side, &offer.shaft)) RF_PUSH(t->rebounds, offer);
}

const rf_children *rf_link_expand(rf_link_tree *t, uint32_t state, double floor) {
    switch (t->state.at[state].action) {
    case RF_DIFFRACT: expand_wedge(t, state, floor); return NULL;
    case RF_SURVEY: expand_survey(t, state, floor); return NULL;
    case RF_REBOUND: expand_rebound(t, state); return NULL;
    default: return expand_beam(t, state, floor);
    }
}
