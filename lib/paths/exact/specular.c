#include "paths/exact/specular.h"

#include "paths/exact/receivers.h"
#include "physics/path/pierce.h"

/* A state with this many children shares them out among the threads, in tasks of about as many. */
#define MANY_CHILDREN 48
#define TASKS 256

typedef struct {
    const rf_space *space;
    rf_tree *tree;
    const rf_targets *targets;
    rf_receivers receivers, images; /* of the one target, in each surface of its view */
    rf_goal goal;
    rf_store *store;
    _Atomic size_t done;
} search;

/* What one task has found, and its scratch space. */
typedef struct {
    search *search;
    rf_linked_paths found;
    const rf_state *state; /* whose targets are being visited */
    int walls_left;
    bool reached;
    rf_crossings walls;
    uint32_t occluder; /* of the latest target, which often hides the next */
} walker;

static bool try_target(walker *w, const rf_mirrors *mirrors, uint32_t index) {
    const search *s = w->search;
    const rf_space *space = s->space;
    rf_v3 root = s->tree->root.image, target = s->targets->point[index];
    bool inwards = s->targets->transmit;
    rf_route route;
    rf_wedge none[RF_MAX_DIFFRACTIONS];
    route.order = 0;
    if (!rf_route_reflect(&route, space->surfaces, space->mesh, mirrors, root, target, inwards) ||
        !rf_route_complete(space->mesh, space->rules, &route, inwards ? target : root,
                           inwards ? root : target, none, &w->walls))
        return false;
    rf_path path = rf_path_of(&route, root, target);
    rf_linked_add(&w->found, s->targets->link ? s->targets->link[index] : index, &path);
    return true;
}

static uint32_t reach_target(void *context, uint32_t index) {
    walker *w = context;
    const rf_space *space = w->search->space;
    const rf_targets *targets = w->search->targets;
    const rf_beam *beam = w->state->beam;
    rf_v3 target = targets->point[index];
    if (targets->floor &&
        w->state->gain * rf_free_space(space->environment, rf_distance(beam->image, target)) <
            targets->floor[index])
        return RF_ABSENT;
    /* Most targets are hidden, so the last leg is tried first; but not beside one that was reached. */
    bool hopeful = w->reached;
    if (hopeful && try_target(w, (rf_mirrors[]){rf_beam_mirrors(beam)}, index)) return RF_ABSENT;
    w->reached = false;
    if (rf_is_cut_off(space->mesh, rf_beam_exit(space->surfaces, beam, target), target, w->walls_left,
                      &w->occluder))
        return w->walls_left ? RF_ABSENT : w->occluder;
    w->reached = !hopeful && try_target(w, (rf_mirrors[]){rf_beam_mirrors(beam)}, index);
    return RF_ABSENT;
}

/* The walls after a path's last reflection need no beams, since its last leg finds them. */
static void reach_targets(walker *w, const rf_state *state) {
    const rf_space *space = w->search->space;
    w->state = state;
    w->reached = false;
    w->walls_left = space->rules->transmissions
                        ? rf_rules_walls(space->rules, state->reflections, 0) - state->transmissions
                        : 0;
    if (state->beam->order + w->walls_left >= space->rules->min_order)
        rf_receivers_covered(&w->search->receivers, space->surfaces, state->beam,
                             &(rf_cover_visitor){reach_target, w, space->mesh});
    w->state = NULL;
}

static uint32_t reach_image(void *context, uint32_t index) {
    walker *w = context;
    const rf_beam *beam = w->state->beam, *last = &w->search->targets->view->child[index];
    if (last->surface == beam->surface || !rf_beam_covers(w->search->space->surfaces, last, beam->image))
        return RF_ABSENT;
    rf_mirrors mirrors = rf_beam_mirrors(beam);
    mirrors.surface[mirrors.count++] = last->surface;
    try_target(w, &mirrors, 0);
    return RF_ABSENT;
}

static void expand(walker *w, const rf_state *state);

static void visit_child(walker *w, const rf_state *state, rf_beam *child) {
    const search *s = w->search;
    const rf_rules *rules = s->space->rules;
    rf_state next;
    rf_beam through;
    if (rf_state_step(s->space, state, child, NULL, &s->goal, &next)) {
        reach_targets(w, &next);
        if (rf_rules_allow(rules, next.reflections + 1, 0, next.transmissions)) expand(w, &next);
    }
    if (rf_rules_allow(rules, state->reflections + 1, 0, state->transmissions + 1) &&
        rf_state_step(s->space, state, child, &through, &s->goal, &next))
        expand(w, &next);
}

static void finish(walker *w) {
    rf_store_take(w->search->store, &w->found);
    rf_linked_free(&w->found);
    free(w->walls.at);
}

typedef struct {
    search *search;
    const rf_state *state;
    rf_children *children;
    size_t tasks;
} shared_children;

static void visit_some(void *context, size_t task) {
    const shared_children *shared = context;
    size_t count = shared->children->count;
    walker w = {shared->search, .occluder = RF_ABSENT};
    for (size_t i = count * task / shared->tasks; i < count * (task + 1) / shared->tasks; i++)
        visit_child(&w, shared->state, &shared->children->child[i]);
    finish(&w);
    if (!shared->state->beam->parent && shared->search->tree->depth < shared->search->space->rules->max_order)
        rf_progress("parts of a beam tree", (double)++shared->search->done, (double)shared->tasks);
}

static void expand(walker *w, const rf_state *state) {
    search *s = w->search;
    if (rf_is_cancelled()) return;
    if (s->images.count && state->beam->parent &&
        !rf_rules_allow(s->space->rules, state->reflections + 2, 0, 0)) {
        w->state = state;
        rf_receivers_covered(&s->images, s->space->surfaces, state->beam,
                             &(rf_cover_visitor){reach_image, w, NULL});
        return;
    }
    rf_children *known = state->beam->parent ? NULL : s->targets->first_beams;
    rf_children *children = known ? known : rf_tree_children(s->tree, state->beam);
    int left = s->space->rules->max_order - state->beam->order;
    if (children->count >= MANY_CHILDREN || (left > 4 && state->beam->order < 3)) {
        shared_children shared = {s, state, children, RF_MIN(children->count, (size_t)TASKS)};
        rf_parallel(shared.tasks, visit_some, &shared);
    } else
        for (size_t i = 0; i < children->count; i++) visit_child(w, state, &children->child[i]);
    if (!known) rf_children_release(children);
}

void rf_find_specular(const rf_space *space, rf_tree *tree, const rf_targets *targets, rf_store *store) {
    if (!rf_rules_allow(space->rules, 1, 0, 0)) return;
    rf_points images = {0};
    for (size_t i = 0; targets->view && i < targets->view->count; i++)
        RF_PUSH(images, targets->view->child[i].image);
    search s = {space,
                tree,
                targets,
                rf_receivers_of(targets->point, targets->count),
                rf_receivers_of(images.at, images.n),
                rf_no_goal(),
                store,
                0};
    for (size_t i = 0; targets->floor && i < targets->count; i++)
        rf_goal_add(&s.goal, space, tree->root.image, targets->point[i], targets->floor[i]);
    /* Whoever comes second helps the first to grow the tree, and does not trace the same beams. */
    bool grows = tree->depth < space->rules->max_order;
    if (grows) rf_gate_enter(&tree->gate);
    walker w = {&s, .occluder = RF_ABSENT};
    rf_state root = rf_root_state(tree);
    expand(&w, &root);
    finish(&w);
    if (grows) {
        tree->depth = RF_MAX(tree->depth, space->rules->max_order);
        rf_gate_leave(&tree->gate);
    }
    rf_receivers_free(&s.receivers);
    rf_receivers_free(&s.images);
    free(images.at);
}
