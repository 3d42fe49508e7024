/* An antenna in a wedge's free sector sees one of its faces. So a beam lights a wedge where the windows of
 * its children touch it. */
#include "paths/wedge/lit_wedges.h"

#include "paths/beam/visible.h"
#include "physics/field/utd.h"

#define MANY_CHILDREN 48
#define TASKS 64
#define SHORT_SIDE 0.01 /* metres: a shorter side of a window has less of a direction, and gets more room */

static bool clip_to_window(const rf_v2 *corner, size_t count, rf_v2 start, rf_v2 along, double reach,
                           double *low, double *high) {
    for (size_t k = 0, last = count - 1; k < count; last = k++) {
        rf_v2 side = {corner[k].x - corner[last].x, corner[k].y - corner[last].y};
        double room = reach * (fabs(side.x) + fabs(side.y) + SHORT_SIDE);
        if (!rf_clip_range(rf_turn(corner[last], corner[k], start) + room,
                           side.x * along.y - side.y * along.x, low, high))
            return false;
    }
    return true;
}

static void add_stretch(rf_lit_wedges *out, uint32_t edge, double low, double high) {
    double slack = RF_SAME_POINT + RF_FLOAT_STORE * (fabs(low) + fabs(high));
    RF_PUSH(out->lit,
            (rf_lit_wedge){
                edge, (uint32_t)out->source.n, (float)(low - slack), (float)(high + slack), {0, 0}, 0});
}

static void light_surface(const rf_space *space, const rf_edges *edges, const rf_beam *child,
                          const bool *wanted, rf_lit_wedges *out) {
    const rf_surface *surface = &space->surfaces->surface.at[child->surface];
    double reach = 2 * RF_TOUCH * space->mesh->metre;
    if (rf_is_crease(space, rf_first_facet(space, child->surface), RF_DIFFRACTION)) return;
    for (uint32_t k = edges->first[child->surface]; k < edges->first[child->surface + 1]; k++) {
        if (wanted && !wanted[edges->bounding[k]]) continue;
        const rf_edge *edge = &edges->edge.at[edges->bounding[k]];
        rf_v2 start = rf_surface_flatten(surface, rf_sub(edge->line.start, surface->origin)),
              along = rf_surface_flatten(surface, edge->line.along);
        double from = edge->low, to = edge->high;
        if (!rf_clip_range(start.x - child->low[0] + reach, along.x, &from, &to) ||
            !rf_clip_range(child->high[0] - start.x + reach, -along.x, &from, &to) ||
            !rf_clip_range(start.y - child->low[1] + reach, along.y, &from, &to) ||
            !rf_clip_range(child->high[1] - start.y + reach, -along.y, &from, &to) ||
            rf_wedge_hides(&edge->wedge, rf_sub(child->parent->image, edge->line.start), reach))
            continue;
        const rf_v2 *corner = child->corner;
        for (uint32_t w = 0; w < child->windows; corner += child->size[w++]) {
            double low = from, high = to;
            if (clip_to_window(corner, child->size[w], start, along, reach, &low, &high))
                add_stretch(out, edges->bounding[k], low, high);
        }
    }
}

/* The one wedge that shows no face is the end of a thin wall, from within its plane. */
static void light_edge_on(const rf_space *space, const rf_edges *edges, rf_v3 image, rf_lit_wedges *out) {
    const rf_mesh *mesh = space->mesh;
    for (size_t k = 0; (k = rf_next_thin_plane(edges, mesh, image, k)) < edges->thin.n; k++) {
        const rf_edge *edge = &edges->edge.at[edges->thin.at[k]];
        if (fabs(rf_height(&mesh->facet[edge->wedge.facet[0]].plane, image)) <= RF_RIM * mesh->metre &&
            rf_dot(edge->wedge.face[0], rf_sub(image, edge->line.start)) < 0)
            add_stretch(out, edges->thin.at[k], edge->low, edge->high);
    }
}

static int by_edge(const void *left, const void *right) {
    const rf_lit_wedge *a = left, *b = right;
    return a->edge != b->edge ? RF_COMPARE(a->edge, b->edge) : RF_COMPARE(a->low, b->low);
}

/* Merges the segments from `first` on, and gives them the state as their source. */
static void close_source(const rf_edges *edges, const rf_state *state, size_t first, rf_lit_wedges *out) {
    size_t kept = first;
    if (out->lit.n == first) return;
    rf_lit_wedge *lit = out->lit.at;
    rf_sort(lit + first, out->lit.n - first, sizeof *lit, by_edge);
    for (size_t i = first; i < out->lit.n; i++) {
        if (kept > first && lit[kept - 1].edge == lit[i].edge && lit[i].low <= lit[kept - 1].high) {
            lit[kept - 1].high = RF_MAX(lit[kept - 1].high, lit[i].high);
            continue;
        }
        lit[kept] = lit[i];
        lit[kept++].place = rf_about(&edges->edge.at[lit[i].edge].line, state->beam->image);
    }
    out->lit.n = kept;
    RF_PUSH(out->source, (rf_image_source){state->beam->image, rf_beam_mirrors(state->beam),
                                           state->transmissions, (float)state->gain});
}

static void light_wanted(const rf_space *space, const rf_state *state, const rf_children *children,
                         const bool *wanted, rf_lit_wedges *out) {
    const rf_edges *edges = rf_scene_edges(space->scene);
    size_t first = out->lit.n;
    for (size_t i = 0; i < children->count; i++)
        light_surface(space, edges, &children->child[i], wanted, out);
    light_edge_on(space, edges, state->beam->image, out);
    close_source(edges, state, first, out);
}

void rf_light_wedges(const rf_space *space, const rf_state *state, const rf_children *children,
                     rf_lit_wedges *out) {
    light_wanted(space, state, children, NULL, out);
}

typedef struct {
    const rf_space *space;
    rf_tree *tree;
    rf_goal goal;
    const rf_far_wedges *far;
} search;

typedef struct {
    const search *search;
    const rf_edges *edges;
    const rf_beam *beam;
    rf_lit_wedges *out;
} aiming;

static uint32_t aim_at_wedge(void *context, uint32_t item) {
    const aiming *a = context;
    const rf_lit_wedge *seen = &a->search->far->direct.at[item];
    const rf_segment *line = &a->edges->edge.at[seen->edge].line;
    double place = rf_keller(rf_about(line, a->beam->image), seen->place);
    if (place >= seen->low && place <= seen->high &&
        rf_beam_covers(a->search->space->surfaces, a->beam, rf_segment_at(line, place)))
        add_stretch(a->out, seen->edge, place, place);
    return RF_ABSENT;
}

static void aim_at_far_wedges(const search *s, const rf_state *state, rf_lit_wedges *out) {
    aiming a = {s, rf_scene_edges(s->space->scene), state->beam, out};
    size_t first = out->lit.n;
    if (!s->far->direct.n) return;
    RF_ISA_PICK(rf_cover)->approach(s->space->surfaces, state->beam, &s->far->bvh,
                                    &(rf_cover_visitor){aim_at_wedge, &a, NULL});
    close_source(a.edges, state, first, out);
}

static void expand(const search *s, const rf_state *state, rf_lit_wedges *out);

static void visit_child(const search *s, const rf_state *state, rf_beam *child, rf_lit_wedges *out) {
    for (int crosses = 0; crosses < 2; crosses++) {
        rf_state next;
        rf_beam through;
        if (rf_rules_allow(s->space->rules, state->reflections + !crosses, 1,
                           state->transmissions + crosses) &&
            rf_state_step(s->space, state, child, crosses ? &through : NULL, &s->goal, &next))
            expand(s, &next, out);
    }
}

typedef struct {
    const search *search;
    const rf_state *state;
    rf_children *children;
    rf_lit_wedges part[TASKS];
} shared_children;

static void visit_some(void *context, size_t task) {
    shared_children *shared = context;
    size_t count = shared->children->count;
    for (size_t i = count * task / TASKS; i < count * (task + 1) / TASKS; i++)
        visit_child(shared->search, shared->state, &shared->children->child[i], &shared->part[task]);
}

static void share_out(const search *s, const rf_state *state, rf_children *children, rf_lit_wedges *out) {
    shared_children shared = {s, state, .children = children};
    rf_parallel(TASKS, visit_some, &shared);
    for (rf_lit_wedges *part = shared.part; part < shared.part + TASKS; part++) {
        for (size_t i = 0; i < part->lit.n; i++) part->lit.at[i].source += (uint32_t)out->source.n;
        RF_APPEND(out->lit, part->lit.at, part->lit.n);
        RF_APPEND(out->source, part->source.at, part->source.n);
        rf_lit_wedges_free(part);
    }
}

static void expand(const search *s, const rf_state *state, rf_lit_wedges *out) {
    const rf_rules *rules = s->space->rules;
    if (rf_is_cancelled()) return;
    const bool deeper = rf_may_light_wedges_later(rules, state->reflections, state->transmissions);
    if (!deeper && s->far && state->beam->parent) {
        aim_at_far_wedges(s, state, out);
        return;
    }
    rf_children *children = rf_tree_children(s->tree, state->beam);
    light_wanted(s->space, state, children, s->far ? s->far->lights : NULL, out);
    if (deeper) {
        if ((children->count >= MANY_CHILDREN || !state->beam->parent) &&
            (s->tree->root.kept || rf_threads_idle()))
            share_out(s, state, children, out);
        else
            for (size_t i = 0; i < children->count; i++) visit_child(s, state, &children->child[i], out);
    }
    rf_children_release(children);
}

rf_goal rf_goal_before_wedges(const rf_space *space, rf_goal goal) {
    double most = pow(RF_MOST_DIFFRACTED, 2 * space->rules->diffractions);
    return (rf_goal){goal.box, goal.floor / most, goal.excess / most};
}

void rf_light_all_wedges(const rf_space *space, rf_tree *tree, rf_goal goal, const rf_far_wedges *far,
                         rf_lit_wedges *out) {
    rf_state root = rf_root_state(tree);
    expand(&(search){space, tree, rf_goal_before_wedges(space, goal), far}, &root, out);
}

/* Two stable counting sorts: by depth, and then by edge. */
void rf_lit_wedges_sort(rf_lit_wedges *w, size_t edges) {
    rf_lit_wedge *lit = w->lit.at, *by_depth = rf_alloc(w->lit.n, sizeof *by_depth);
    size_t start[RF_MAX_ORDER + 2] = {0};
    for (size_t i = 0; i < w->lit.n; i++) start[rf_image_depth(&w->source.at[lit[i].source]) + 1]++;
    for (int depth = 1; depth <= RF_MAX_ORDER; depth++) start[depth] += start[depth - 1];
    for (size_t i = 0; i < w->lit.n; i++)
        by_depth[start[rf_image_depth(&w->source.at[lit[i].source])]++] = lit[i];

    w->first = rf_zalloc(edges + 2, sizeof *w->first);
    for (size_t i = 0; i < w->lit.n; i++) w->first[lit[i].edge + 2]++;
    for (size_t edge = 2; edge < edges + 2; edge++) w->first[edge] += w->first[edge - 1];
    for (size_t i = 0; i < w->lit.n; i++) lit[w->first[by_depth[i].edge + 1]++] = by_depth[i];
    free(by_depth);
}

void rf_lit_wedges_free(rf_lit_wedges *wedges) {
    free(wedges->source.at);
    free(wedges->lit.at);
    free(wedges->first);
    *wedges = (rf_lit_wedges){0};
}
