/* Finds the pairs of wedges that may carry a path, from each of the receiver's in turn. */
#include "core/pool.h"
#include "wedge/wedge_view.h"

#define LEAF_SIZE 8
#define TASKS 64

static rf_segment_columns columns_of(const rf_lit_segment *segment, const rf_bvh *bvh) {
    rf_segment_columns c;
    float **column[] = {&c.centre[0], &c.centre[1], &c.centre[2], &c.along[0], &c.along[1],
                        &c.along[2],  &c.half,      &c.offset,    &c.away};
    size_t length = (size_t)bvh->items + RF_LANES;
    float *all = rf_zalloc(length, RF_COUNT(column) * sizeof *all);
    for (size_t k = 0; k < RF_COUNT(column); k++) *column[k] = all + k * length;
    for (size_t i = 0; i < bvh->items; i++) {
        const rf_lit_segment *s = &segment[i];
        rf_v3 centre = rf_sub(s->centre, bvh->origin);
        const double value[] = {centre.x,   centre.y, centre.z,  s->along.x, s->along.y,
                                s->along.z, s->half,  s->offset, s->away};
        for (size_t k = 0; k < RF_COUNT(column); k++) (*column[k])[i] = (float)value[k];
    }
    return c;
}

void rf_segment_index_build(rf_segment_index *index, const rf_space *space, const rf_lit_wedges *wedges) {
    const rf_edges *edges = rf_scene_edges(space->scene);
    RF_VEC(rf_lit_segment) all = {0};
    RF_VEC(rf_box) box = {0};
    *index = (rf_segment_index){.wedges = wedges};
    for (int depth = 0; !depth || depth + 2 <= space->rules->max_order; depth++, all.n = box.n = 0) {
        for (size_t i = 0; i < wedges->lit.n; i++) {
            if (rf_image_depth(&wedges->source.at[wedges->lit.at[i].source]) != depth) continue;
            rf_lit_segment s = rf_lit_segment_of(edges, wedges, i);
            rf_v3 low = rf_step(s.centre, -s.half, s.along), high = rf_step(s.centre, s.half, s.along);
            RF_PUSH(all, s);
            RF_PUSH(box, (rf_box){rf_lower(low, high), rf_upper(low, high)});
        }
        if (!all.n) continue;
        rf_bvh_build(&index->bvh[depth], box.at, (uint32_t)box.n, LEAF_SIZE);
        index->segment[depth] = rf_alloc(all.n, sizeof(rf_lit_segment));
        for (size_t i = 0; i < all.n; i++) index->segment[depth][i] = all.at[index->bvh[depth].item[i]];
        if (!depth) index->direct = columns_of(index->segment[0], &index->bvh[0]);
    }
    free(all.at);
    free(box.at);
}

void rf_segment_index_free(rf_segment_index *index) {
    free(index->direct.centre[0]);
    for (int depth = 0; depth < RF_MAX_ORDER; depth++) {
        rf_bvh_free(&index->bvh[depth]);
        free(index->segment[depth]);
    }
}

typedef struct {
    const rf_segment_index *from_tx;
    const rf_lit_wedges *from_rx;
    rf_finder part[TASKS];
} search;

static void pair_up(const search *s, rf_finder *f, const rf_lit_segment *last, int deepest,
                    const rf_shaft *shaft, uint32_t mirror) {
    const rf_lit_wedges *const side[2] = {s->from_tx->wedges, s->from_rx};
    const rf_wedge *wedge =
        shaft ? NULL : &rf_scene_edges(f->space->scene)->edge.at[s->from_rx->lit.at[last->lit].edge].wedge;
    for (int depth = 0; depth <= deepest; depth++) {
        rf_cone_walk walk;
        rf_cone_walk_start(&walk, &s->from_tx->bvh[depth], last, shaft, wedge);
        for (int32_t leaf; (leaf = rf_cone_walk_leaf(&walk));)
            for (uint32_t i = 0; i < rf_leaf_count(leaf); i++) {
                const rf_lit_segment *first = &s->from_tx->segment[depth][rf_leaf_first(leaf) + i];
                if ((!shaft || rf_shaft_meets(shaft, first->centre, rf_scale(first->along, first->half))) &&
                    rf_segments_face(first, last))
                    rf_join_twice(f, side, (const rf_lit_segment *const[]){first, last}, mirror);
            }
    }
}

static void pair_by_mirrors(const search *s, rf_finder *f, const rf_lit_segment *last, int deepest,
                            const rf_indices *polygons) {
    const rf_surfaces *surfaces = f->space->surfaces;
    for (size_t i = 0; i < polygons->n; i++) {
        const rf_polygon *polygon = &surfaces->polygon.at[polygons->at[i]];
        rf_lit_segment image = rf_lit_segment_mirrored(&surfaces->surface.at[polygon->surface], *last);
        rf_shaft shaft;
        for (int side = -1; side <= 1; side += 2)
            if (rf_image_shaft(f->space, polygon, &image, side, &shaft))
                pair_up(s, f, &image, deepest, &shaft, polygon->surface);
    }
}

static void pair_some(void *context, size_t task) {
    search *s = context;
    rf_finder *f = &s->part[task];
    const rf_space *space = f->space;
    const rf_rules *rules = space->rules;
    rf_wedge_view view = {0};
    rf_indices polygons = {0};
    for (size_t i = s->from_rx->lit.n * task / TASKS;
         i < s->from_rx->lit.n * (task + 1) / TASKS && !rf_is_cancelled(); i++) {
        const rf_image_source *source = &s->from_rx->source.at[s->from_rx->lit.at[i].source];
        if (!rf_rules_allow(rules, source->mirrors.count, 2, source->transmissions)) continue;
        rf_lit_segment last = rf_lit_segment_of(rf_scene_edges(space->scene), s->from_rx, i);
        int deepest = RF_MIN(rules->max_order - 2, rules->extras) - rf_image_depth(source);
        pair_up(s, f, &last, deepest, NULL, RF_ABSENT);
        if (!rf_rules_allow(rules, source->mirrors.count + 1, 2, source->transmissions)) continue;
        rf_wedge_view_list(&view, space, s->from_rx->lit.at[i].edge, &last, &polygons);
        pair_by_mirrors(s, f, &last, deepest - 1, &polygons);
    }
    free(view.known);
    free(polygons.at);
}

void rf_find_double(rf_finder *f, const rf_segment_index *from_tx, const rf_lit_wedges *from_rx) {
    search *s = rf_alloc(1, sizeof *s);
    s->from_tx = from_tx;
    s->from_rx = from_rx;
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) *part = rf_finder_branch(f);
    rf_parallel(TASKS, pair_some, s);
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) rf_finder_merge(f, part);
    free(s);
}
