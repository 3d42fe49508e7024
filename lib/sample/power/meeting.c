#include "sample/power/meeting.h"

#include "sample/power/ancestry.h"

/* Deals with the path, if there is one, that two states have added after the first `known`. */
static void account(rf_meeting *m, size_t known, uint32_t one, uint32_t other) {
    rf_finder *f = m->finder;
    if (f->paths.entry.n == known) return;
    rf_path path = rf_list_path(&f->paths, known);
    if (rf_path_ends_at(m->tree, &path, one) && rf_path_ends_at(m->tree, &path, other)) {
        rf_power_tally_add(&m->found, rf_reward(&f->transfer.at[known]));
        f->paths.entry.at[known].weight =
            1 / (m->tree->state.at[one].chance * m->tree->state.at[other].chance);
    } else if (m->weighted) rf_finder_undo(f);
}

static void reach_antenna(rf_meeting *m, uint32_t number, const rf_children *children) {
    const rf_link_tree *t = m->tree;
    const rf_space *space = t->space;
    const rf_state *state = &t->state.at[number].lighting;
    if (!rf_rules_allow(space->rules, state->reflections + 1, 0, state->transmissions)) return;
    rf_v3 own = rf_link_antenna(t, t->near), target = rf_link_antenna(t, !t->near);
    for (const rf_beam *child = children->child; child < children->child + children->count; child++) {
        if (!rf_beam_covers(space->surfaces, child, target)) continue;
        rf_mirrors mirrors = rf_beam_mirrors(child);
        size_t known = m->finder->paths.entry.n;
        rf_route route;
        route.order = 0;
        if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, own, target, t->near == RF_RX))
            rf_finder_try(m->finder, &route);
        account(m, known, number, !t->near);
    }
}

static void meet_on_wedge(rf_meeting *m, uint32_t number, size_t index) {
    const rf_link_tree *t = m->tree;
    int end = t->state.at[number].end;
    const rf_link_end *other = &t->end[!end];
    rf_wedge_ends ends;
    ends.lit[end] = &t->end[end].wedges.lit.at[index];
    const rf_image_source *own = ends.source[end] = &t->end[end].wedges.source.at[ends.lit[end]->source];
    const rf_edge *edge = &rf_scene_edges(t->space->scene)->edge.at[ends.lit[end]->edge];
    for (uint32_t next = other->latest[ends.lit[end]->edge]; next; next = other->earlier.at[next - 1]) {
        const rf_lit_wedge *lit = ends.lit[!end] = &other->wedges.lit.at[next - 1];
        const rf_image_source *source = ends.source[!end] = &other->wedges.source.at[lit->source];
        if (!rf_rules_allow(t->space->rules, own->mirrors.count + source->mirrors.count, 1,
                            own->transmissions + source->transmissions))
            continue;
        size_t known = m->finder->paths.entry.n;
        rf_join_once(m->finder, edge, &ends);
        account(m, known, number, other->state_of.at[lit->source]);
    }
}

static bool may_pair(const rf_link_tree *t, const rf_wedge_child *a, const rf_wedge_child *b) {
    return rf_rules_allow(t->space->rules, a->reflections + b->reflections, 2,
                          a->transmissions + b->transmissions);
}

static void pair(rf_meeting *m, const rf_wedge_child *near, const rf_wedge_child *far) {
    const rf_link_tree *t = m->tree;
    const rf_surfaces *surfaces = t->space->surfaces;
    const rf_link_state *state = &t->state.at[near->state];
    uint32_t mirror = state->action == RF_REBOUND ? surfaces->polygon.at[state->polygon].surface : RF_ABSENT;
    const rf_lit_segment *first = &(t->near == RF_TX ? near : far)->segment;
    rf_lit_segment last = (t->near == RF_RX ? near : far)->segment;
    if (mirror != RF_ABSENT) last = rf_lit_segment_mirrored(&surfaces->surface.at[mirror], last);
    size_t known = m->finder->paths.entry.n;
    rf_join_twice(m->finder, (const rf_lit_wedges *const[]){&t->end[RF_TX].wedges, &t->end[RF_RX].wedges},
                  (const rf_lit_segment *const[]){first, &last}, mirror);
    account(m, known, near->state, far->state);
}

/* `rays` is the near wedge's segment, or its image in the mirror. */
static void pair_with_far(rf_meeting *m, const rf_wedge_child *near, const rf_lit_segment *rays,
                          const rf_shaft *shaft, size_t first) {
    const rf_link_tree *t = m->tree;
    int deepest = t->space->rules->max_order - RF_MAX_DIFFRACTIONS - near->reflections - near->transmissions;
    RF_ISA_PICK(rf_pair_filter_code)->pass(&m->far_wedges, first, rays, shaft, deepest, &m->passed);
    for (size_t i = 0; i < m->passed.n; i++) {
        const rf_wedge_child *far = &t->end[!t->near].offered.at[m->passed.at[i]];
        if (may_pair(t, near, far) && rf_segments_face(rays, &far->segment)) pair(m, near, far);
    }
}

void rf_meeting_pair(rf_meeting *m) {
    static const rf_shaft everywhere = {.planes = 0};
    const rf_link_tree *t = m->tree;
    const rf_link_end *near = &t->end[t->near], *far = &t->end[!t->near];
    size_t known = m->far_wedges.count;
    m->far_wedges.origin = rf_link_antenna(t, t->near);
    for (size_t i = known; i < far->offered.n; i++) {
        const rf_wedge_child *w = &far->offered.at[i];
        rf_pair_filter_add(&m->far_wedges, &w->segment, w->reflections + w->transmissions);
    }
    bool more = far->offered.n > known;
    for (size_t i = more ? 0 : m->near_paired; i < near->offered.n; i++)
        pair_with_far(m, &near->offered.at[i], &near->offered.at[i].segment, &everywhere,
                      i < m->near_paired ? known : 0);
    for (size_t i = more ? 0 : m->rebounds_paired; i < t->rebounds.n; i++) {
        const rf_rebound_child *rebound = &t->rebounds.at[i];
        pair_with_far(m, &rebound->wedge, &rebound->image, &rebound->shaft,
                      i < m->rebounds_paired ? known : 0);
    }
    m->near_paired = near->offered.n;
    m->rebounds_paired = t->rebounds.n;
}

const rf_children *rf_meeting_expand(rf_meeting *m, uint32_t number) {
    rf_link_tree *t = m->tree;
    int end = t->state.at[number].end;
    size_t lit = t->end[end].wedges.lit.n;
    const rf_children *children = rf_link_expand(t, number, m->finder->floor);
    if (children && end == t->near) reach_antenna(m, number, children);
    for (; lit < t->end[end].wedges.lit.n; lit++) meet_on_wedge(m, number, lit);
    return children;
}

void rf_meeting_free(rf_meeting *m) {
    free(m->far_wedges.block.at);
    free(m->passed.at);
}
