#include "search/specular.h"

#include "path/pierce.h"
#include "search/receivers.h"

/* A state with this many children shares them out among the threads, in tasks of about as many. */
#define MANY_CHILDREN 48
#define TASKS 256

typedef struct {
    const rf_space *space;
    rf_tree *tree;
    const rf_targets *targets;
    rf_receivers receivers;
    rf_goal goal;
    rf_store *store;
    _Atomic size_t done;
} search;

/* What one task has found, and its scratch space. */
typedef struct {
    search *search;
    rf_linked_paths found;
    rf_indices covered;
    rf_crossings walls;
    uint32_t occluder; /* of the latest target, which often hides the next */
} walker;

static void try_target(walker *w, const rf_mirrors *mirrors, uint32_t index) {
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
        return;
    rf_path path = rf_path_of(&route, root, target);
    rf_linked_add(&w->found, s->targets->link ? s->targets->link[index] : index, &path);
}

/* The walls after a path's last reflection need no beams, since its last leg finds them. */
static void reach_targets(walker *w, const rf_state *state) {
    const search *s = w->search;
    const rf_space *space = s->space;
    const rf_beam *beam = state->beam;
    int walls = rf_rules_walls(space->rules, state->reflections, 0) - state->transmissions;
    if (beam->order + walls < space->rules->min_order) return;
    rf_receivers_covered(&s->receivers, space->surfaces, beam, &w->covered);
    if (!w->covered.n) return;
    rf_mirrors mirrors = rf_beam_mirrors(beam);
    for (const uint32_t *index = w->covered.at; index < w->covered.at + w->covered.n; index++) {
        rf_v3 target = s->targets->point[*index];
        if (s->targets->floor &&
            state->gain * rf_free_space(space->medium, rf_distance(beam->image, target)) <
                s->targets->floor[*index])
            continue;
        if (!rf_is_cut_off(space->mesh, rf_beam_exit(space->surfaces, beam, target), target, walls,
                           &w->occluder))
            try_target(w, &mirrors, *index);
    }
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
    free(w->covered.at);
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
    rf_children *children = rf_tree_children(s->tree, state->beam);
    int left = s->space->rules->max_order - state->beam->order;
    if (children->count >= MANY_CHILDREN || (left > 4 && state->beam->order < 3)) {
        shared_children shared = {s, state, children, RF_MIN(children->count, (size_t)TASKS)};
        rf_parallel(shared.tasks, visit_some, &shared);
    } else
        for (size_t i = 0; i < children->count; i++) visit_child(w, state, &children->child[i]);
    rf_children_release(children);
}

void rf_find_specular(const rf_space *space, rf_tree *tree, const rf_targets *targets, rf_store *store) {
    if (!rf_rules_allow(space->rules, 1, 0, 0)) return;
    search s = {space,        tree,  targets, rf_receivers_of(targets->point, targets->count),
                rf_no_goal(), store, 0};
    for (size_t i = 0; space->margin > 0 && i < targets->count; i++)
        rf_goal_add(&s.goal, space, tree->root.image, targets->point[i],
                    targets->floor ? targets->floor[i] : 0);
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
}
