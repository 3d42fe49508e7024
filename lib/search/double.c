/* Finds the pairs of wedges that may carry a path, from each of the receiver's in turn. */
#include "beam/shaft.h"
#include "core/pool.h"

#include "search/wedge_pairs.h"

#define LEAF_SIZE 8
#define TASKS 64

void rf_stretch_index_build(rf_stretch_index *index, const rf_space *space, const rf_lit_wedges *wedges) {
    const rf_edges *edges = rf_scene_edges(space->scene);
    RF_VEC(rf_stretch) all = {0};
    RF_VEC(rf_box) box = {0};
    *index = (rf_stretch_index){.wedges = wedges};
    for (int depth = 0; !depth || depth + 2 <= space->rules->max_order; depth++, all.n = box.n = 0) {
        for (size_t i = 0; i < wedges->lit.n; i++) {
            if (rf_source_depth(&wedges->source.at[wedges->lit.at[i].source]) != depth) continue;
            rf_stretch s = rf_stretch_of(edges, wedges, i);
            rf_v3 low = rf_step(s.centre, -s.half, s.along), high = rf_step(s.centre, s.half, s.along);
            RF_PUSH(all, s);
            RF_PUSH(box, (rf_box){rf_lower(low, high), rf_upper(low, high)});
        }
        if (!all.n) continue;
        rf_bvh_build(&index->bvh[depth], box.at, (uint32_t)box.n, LEAF_SIZE);
        index->stretch[depth] = rf_alloc(all.n, sizeof(rf_stretch));
        for (size_t i = 0; i < all.n; i++) index->stretch[depth][i] = all.at[index->bvh[depth].item[i]];
    }
    free(all.at);
    free(box.at);
}

void rf_stretch_index_free(rf_stretch_index *index) {
    for (int depth = 0; depth < RF_MAX_ORDER; depth++) {
        rf_bvh_free(&index->bvh[depth]);
        free(index->stretch[depth]);
    }
}

/* Visits the leaves of a BVH that the rays of a stretch may reach. */
typedef struct {
    const rf_bvh *bvh;
    const rf_stretch *from;
    const rf_shaft *shaft; /* may be NULL */
    const rf_wedge *wedge; /* likewise */
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    int top;
} cone_walk;

static void start_walk(cone_walk *w, const rf_bvh *bvh, const rf_stretch *from, const rf_shaft *shaft,
                       const rf_wedge *wedge) {
    w->bvh = bvh;
    w->from = from;
    w->shaft = shaft;
    w->wedge = wedge;
    w->stack[0] = 0;
    w->top = bvh->items > 0;
}

static int32_t next_leaf(cone_walk *w) {
    while (w->top) {
        int32_t child = w->stack[--w->top];
        if (child < 0) return child;
        const rf_node *node = &w->bvh->node[child];
        for (int lane = 0; lane < RF_LANES; lane++) {
            rf_v3 centre, half, along = w->from->along;
            rf_child_box(w->bvh, node, lane, &centre, &half);
            if (!(half.x >= 0) || (w->shaft && !rf_shaft_meets(w->shaft, centre, half))) continue;
            double radius = rf_norm(half),
                   axial = fabs(along.x * half.x) + fabs(along.y * half.y) + fabs(along.z * half.z);
            if (rf_stretch_reaches(w->from, centre, axial, radius) &&
                !(w->wedge && rf_wedge_hides(w->wedge, rf_sub(centre, w->from->centre), radius)))
                w->stack[w->top++] = node->child[lane];
        }
    }
    return 0;
}

typedef struct {
    const rf_stretch_index *from_tx;
    const rf_lit_wedges *from_rx;
    rf_finder part[TASKS];
} search;

/* What is known of a polygon, from the edge that `edge` names. */
typedef struct {
    uint32_t edge; /* plus one */
    bool hidden;
} sighting;

static void pair_up(const search *s, rf_finder *f, const rf_stretch *last, int deepest, const rf_shaft *shaft,
                    uint32_t mirror) {
    const rf_lit_wedges *const side[2] = {s->from_tx->wedges, s->from_rx};
    const rf_wedge *wedge =
        shaft ? NULL : &rf_scene_edges(f->space->scene)->edge.at[s->from_rx->lit.at[last->lit].edge].wedge;
    for (int depth = 0; depth <= deepest; depth++) {
        cone_walk walk;
        start_walk(&walk, &s->from_tx->bvh[depth], last, shaft, wedge);
        for (int32_t leaf; (leaf = next_leaf(&walk));)
            for (uint32_t i = 0; i < rf_leaf_count(leaf); i++) {
                const rf_stretch *first = &s->from_tx->stretch[depth][rf_leaf_first(leaf) + i];
                if ((!shaft || rf_shaft_meets(shaft, first->centre, rf_scale(first->along, first->half))) &&
                    rf_stretches_face(first, last))
                    rf_join_twice(f, side, (const rf_stretch *const[]){first, last}, mirror);
            }
    }
}

/* The parts of the stretch on the two sides of a mirror have a shaft each. */
static void pair_through(const search *s, rf_finder *f, const rf_stretch *last, int deepest,
                         const rf_polygon *polygon) {
    const rf_surfaces *surfaces = f->space->surfaces;
    const rf_surface *surface = &surfaces->surface.at[polygon->surface];
    rf_stretch image = *last;
    image.centre = rf_surface_mirror(surface, last->centre);
    image.along = rf_reflected(last->along, surface->normal);
    double height = rf_surface_height(surface, image.centre), rate = rf_dot(surface->normal, image.along);
    for (int side = -1; side <= 1; side += 2) {
        double low = -image.half, high = image.half;
        if (!rf_clip_range(side * height - RF_RIM * f->space->mesh->metre, side * rate, &low, &high))
            continue;
        rf_shaft shaft = rf_shaft_through(surfaces, polygon,
                                          (const rf_v3[]){rf_step(image.centre, low, image.along),
                                                          rf_step(image.centre, high, image.along)});
        pair_up(s, f, &image, deepest, &shaft, polygon->surface);
    }
}

static void pair_by_mirrors(const search *s, rf_finder *f, const rf_stretch *last, int deepest,
                            sighting *known) {
    const rf_surfaces *surfaces = f->space->surfaces;
    uint32_t number = s->from_rx->lit.at[last->lit].edge;
    const rf_edge *edge = &rf_scene_edges(f->space->scene)->edge.at[number];
    const rf_v3 end[2] = {rf_segment_at(&edge->line, edge->low), rf_segment_at(&edge->line, edge->high)};
    cone_walk walk;
    start_walk(&walk, &surfaces->bvh, last, NULL, &edge->wedge);
    for (int32_t leaf; (leaf = next_leaf(&walk));) {
        if (!rf_leaf_count(leaf)) continue;
        const rf_polygon *polygon = &surfaces->polygon.at[rf_leaf_first(leaf)];
        sighting *seen = &known[rf_leaf_first(leaf)];
        if (seen->edge != number + 1)
            *seen = (sighting){number + 1, rf_polygon_is_hidden(surfaces, polygon, end)};
        if (!seen->hidden) pair_through(s, f, last, deepest, polygon);
    }
}

static void pair_some(void *context, size_t task) {
    search *s = context;
    rf_finder *f = &s->part[task];
    const rf_space *space = f->space;
    const rf_rules *rules = space->rules;
    sighting *known = NULL;
    for (size_t i = s->from_rx->lit.n * task / TASKS;
         i < s->from_rx->lit.n * (task + 1) / TASKS && !rf_is_cancelled(); i++) {
        const rf_source *source = &s->from_rx->source.at[s->from_rx->lit.at[i].source];
        if (!rf_rules_allow(rules, source->mirrors.count, 2, source->transmissions)) continue;
        rf_stretch last = rf_stretch_of(rf_scene_edges(space->scene), s->from_rx, i);
        int deepest = RF_MIN(rules->max_order - 2, rules->extras) - rf_source_depth(source);
        pair_up(s, f, &last, deepest, NULL, RF_ABSENT);
        if (!rf_rules_allow(rules, source->mirrors.count + 1, 2, source->transmissions)) continue;
        if (!known) known = rf_zalloc(space->surfaces->polygon.n, sizeof *known);
        pair_by_mirrors(s, f, &last, deepest - 1, known);
    }
    free(known);
}

void rf_find_double(rf_finder *f, const rf_stretch_index *from_tx, const rf_lit_wedges *from_rx) {
    search *s = rf_alloc(1, sizeof *s);
    s->from_tx = from_tx;
    s->from_rx = from_rx;
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) *part = rf_finder_branch(f);
    rf_parallel(TASKS, pair_some, s);
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) rf_finder_merge(f, part);
    free(s);
}
