#include "paths/exact/halves.h"

#include "paths/exact/receivers.h"

typedef struct {
    rf_finder *finder;
    rf_goal goal;
    RF_VEC(rf_children *) held;
    RF_VEC(const rf_beam *) beam; /* of the receiver, from its root on */
    rf_points image;              /* of each */
    rf_receivers images;
    const rf_beam *outward; /* the transmitter's beam that is being joined */
} halves;

static void join(halves *h, const rf_beam *outward, const rf_beam *inward) {
    rf_finder *f = h->finder;
    const rf_space *space = f->space;
    rf_mirrors mirrors = rf_beam_mirrors(outward);
    for (const rf_beam *beam = inward; beam->parent; beam = beam->parent)
        mirrors.surface[mirrors.count++] = beam->surface;
    rf_route route;
    route.order = 0;
    if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, f->paths.tx, f->paths.rx, false))
        rf_finder_try(f, &route);
}

static uint32_t reach_image(void *context, uint32_t index) {
    halves *h = context;
    const rf_beam *inward = h->beam.at[index];
    if (!inward->parent || (inward->surface != h->outward->surface &&
                            rf_beam_covers(h->finder->space->surfaces, inward, h->outward->image)))
        join(h, h->outward, inward);
    return RF_ABSENT;
}

typedef void visitor(halves *h, const rf_beam *beam, bool is_last);

static void keep_inward(halves *h, const rf_beam *beam, bool is_last) {
    (void)is_last;
    RF_PUSH(h->beam, beam);
    RF_PUSH(h->image, beam->image);
}

static void join_outward(halves *h, const rf_beam *beam, bool is_last) {
    const rf_surfaces *surfaces = h->finder->space->surfaces;
    h->outward = beam;
    if (is_last) rf_receivers_covered(&h->images, surfaces, beam, &(rf_cover_visitor){reach_image, h, NULL});
    else if (rf_beam_covers(surfaces, beam, h->image.at[0])) join(h, beam, h->beam.at[0]);
}

static void walk(halves *h, rf_tree *tree, const rf_state *state, int depth, visitor *visit) {
    if (state->reflections == depth) return;
    rf_children *children = rf_tree_children(tree, state->beam);
    RF_PUSH(h->held, children);
    for (rf_beam *child = children->child; child < children->child + children->count; child++) {
        rf_state next;
        if (!rf_state_step(h->finder->space, state, child, NULL, &h->goal, &next)) continue;
        visit(h, child, next.reflections == depth);
        walk(h, tree, &next, depth, visit);
    }
}

static void grow(halves *h, rf_tree *tree, rf_v3 target, int depth, visitor *visit) {
    const rf_state root = rf_root_state(tree);
    h->goal = rf_no_goal();
    rf_goal_add(&h->goal, h->finder->space, tree->root.image, target, h->finder->floor);
    walk(h, tree, &root, depth, visit);
}

void rf_find_plain_reflections(rf_finder *f, rf_tree *const tree[2], int most) {
    halves h = {.finder = f};
    keep_inward(&h, &tree[1]->root, false);
    grow(&h, tree[1], f->paths.tx, most / 2, keep_inward);
    h.images = rf_receivers_of(h.image.at, h.image.n);
    grow(&h, tree[0], f->paths.rx, most - most / 2, join_outward);
    rf_receivers_free(&h.images);
    while (h.held.n) rf_children_release(h.held.at[--h.held.n]);
    free((void *)h.held.at);
    free((void *)h.beam.at);
    free(h.image.at);
}
