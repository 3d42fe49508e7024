#include "search/exact.h"

#include "search/direct.h"
#include "search/visible.h"

#define FEW_RECEIVERS 16
/* Up to this many receivers times surfaces, trying each last bounce is cheaper than tracing the beam. */
#define FEW_TRIALS 600
/* A state with this many children shares them out among the threads. */
#define LARGE_BROOD 48

rf_receivers rf_receivers_of(const rf_v3 *points, size_t count) {
    rf_receivers receivers = {points, count, {0}};
    if (count <= FEW_RECEIVERS) return receivers;
    rf_box *boxes = rf_alloc(count, sizeof *boxes);
    for (size_t i = 0; i < count; i++) boxes[i] = (rf_box){points[i], points[i]};
    rf_bvh_build(&receivers.bvh, boxes, (uint32_t)count, 2);
    free(boxes);
    return receivers;
}

void rf_receivers_free(rf_receivers *receivers) {
    rf_bvh_free(&receivers->bvh);
}

void rf_receivers_covered(const rf_receivers *receivers, const rf_surfaces *surfaces, const rf_beam *beam,
                          rf_indices *found) {
    found->n = 0;
    if (receivers->bvh.node && beam->parent) {
        RF_ISA_PICK(rf_cover)->cover(surfaces, beam, &receivers->bvh, receivers->point, found);
        return;
    }
    for (uint32_t i = 0; i < receivers->count; i++)
        if (rf_beam_covers(surfaces, beam, receivers->point[i])) RF_PUSH(*found, i);
}

/* One transmitter's receivers, in its tree. */
typedef struct {
    rf_harvest *harvest;
    rf_tree *tree;
    rf_receivers receivers;
    const uint32_t *link; /* of each receiver */
    _Atomic size_t done;
} search;

/* What one thread has found, and its scratch space. */
typedef struct {
    search *search;
    rf_candidates found;
    rf_indices covered;
} walker;

static void try_path(walker *w, const rf_beam *beam, uint32_t last, size_t receiver) {
    const search *s = w->search;
    rf_candidate c = {.link = s->link[receiver], .order = (uint32_t)beam->order + (last != RF_ABSENT)};
    if (rf_beam_path(s->tree->surfaces, s->tree->mesh, beam, last, s->receivers.point[receiver], c.facet))
        RF_PUSH(w->found, c);
}

/* A last bounce works if the receiver's image in that surface lies in the beam. */
static void try_last_bounces(walker *w, const rf_beam *beam) {
    const search *s = w->search;
    const rf_surfaces *surfaces = s->tree->surfaces;
    for (uint32_t last = 0; last < surfaces->surface.n; last++) {
        const rf_surface *surface = &surfaces->surface.at[last];
        double side = last == beam->surface ? 0 : rf_surface_height(surface, beam->image);
        for (size_t r = 0; r < s->receivers.count; r++) {
            double height = rf_surface_height(surface, s->receivers.point[r]);
            if (side * height > 0 &&
                rf_beam_covers(surfaces, beam, rf_step(s->receivers.point[r], -2 * height, surface->normal)))
                try_path(w, beam, last, r);
        }
    }
}

typedef struct {
    search *search;
    rf_brood *brood;
} shared_brood;

static void walk_from(search *s, rf_beam *beam);

static void walk_child(void *context, size_t child) {
    const shared_brood *shared = context;
    rf_beam *beam = &shared->brood->child[child];
    walk_from(shared->search, beam);
    if (beam->order == 1)
        rf_progress("first bounces", (double)++shared->search->done, (double)shared->brood->count);
}

static void visit(walker *w, rf_beam *beam) {
    search *s = w->search;
    const rf_batch *batch = s->harvest->batch;
    if (beam->order >= batch->min_order) {
        rf_receivers_covered(&s->receivers, s->tree->surfaces, beam, &w->covered);
        for (size_t i = 0; i < w->covered.n; i++) try_path(w, beam, RF_ABSENT, w->covered.at[i]);
    }
    int left = batch->max_order - beam->order;
    if (left == 1 && s->receivers.count * s->tree->surfaces->surface.n <= FEW_TRIALS) {
        try_last_bounces(w, beam);
    } else if (left > 0) {
        rf_brood *brood = rf_tree_children(s->tree, beam);
        if (brood->count >= LARGE_BROOD || (left > 4 && beam->order < 3))
            rf_parallel(brood->count, walk_child, &(shared_brood){s, brood});
        else
            for (size_t i = 0; i < brood->count; i++) visit(w, &brood->child[i]);
        rf_brood_release(brood);
    }
}

static void walk_from(search *s, rf_beam *beam) {
    walker w = {.search = s};
    visit(&w, beam);
    rf_harvest_add(s->harvest, w.found.at, w.found.n);
    free(w.found.at);
    free(w.covered.at);
}

typedef struct {
    rf_forest *forest;
    rf_harvest harvest;
    rf_groups groups;
} job;

static void search_directly(rf_harvest *harvest, const uint32_t *link, size_t count) {
    const rf_batch *b = harvest->batch;
    rf_candidates found = {0};
    for (size_t i = 0; i < count; i++)
        RF_ISA_PICK(rf_direct)->search(&(rf_direct_link){rf_scene_surfaces(b->scene), rf_scene_mesh(b->scene),
                                                         b->tx.at[link[i]], b->rx.at[link[i]], b->min_order,
                                                         b->max_order, link[i]},
                                       &found);
    rf_harvest_add(harvest, found.at, found.n);
    free(found.at);
}

static void search_transmitter(void *context, size_t group) {
    job *j = context;
    rf_batch *batch = j->harvest.batch;
    size_t first = rf_group_first(&j->groups, group), count = j->groups.end[group] - first;
    const uint32_t *link = j->groups.link + first;
    if (rf_direct_is_cheaper(rf_scene_surfaces(batch->scene)->surface.n, count, batch->max_order)) {
        search_directly(&j->harvest, link, count);
        return;
    }
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = batch->rx.at[link[i]];
    search s = {&j->harvest, rf_tree_acquire(j->forest, batch->scene, batch->tx.at[link[0]]),
                rf_receivers_of(points, count), link, 0};
    rf_gate_enter(&s.tree->gate);
    walk_from(&s, &s.tree->root);
    rf_gate_leave(&s.tree->gate);
    rf_tree_release(s.tree);
    rf_receivers_free(&s.receivers);
    free(points);
}

void rf_exact_search(rf_forest *forest, rf_batch *batch, int min_order, int max_order) {
    job j = {.forest = forest, .groups = rf_group_by_transmitter(batch->tx.at, batch->link.n)};
    rf_harvest_open(&j.harvest, batch, min_order, max_order);
    rf_parallel(j.groups.count, search_transmitter, &j);
    rf_harvest_close(&j.harvest, true);
    free(j.groups.link);
}
