/* Finds the pairs of wedges that may carry a path, directly or by way of a mirror. */
#include "core/pool.h"
#include "paths/wedge/facing.h"
#include "paths/wedge/mirror_pairs.h"

#define LEAF_SIZE 8
#define TASKS RF_MIRROR_TASKS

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

/* The wedges after which a path may go on by so many mirrors to another. */
static rf_candidate_wedges candidates_of(const rf_space *space, const rf_lit_wedges *wedges, int mirrors) {
    rf_candidate_wedges candidates = {0};
    for (size_t i = 0; i < wedges->lit.n; i++) {
        const rf_image_source *source = &wedges->source.at[wedges->lit.at[i].source];
        if (rf_rules_allow(space->rules, source->mirrors.count + mirrors, 2, source->transmissions))
            RF_PUSH(candidates, rf_candidate_wedge_of(rf_scene_edges(space->scene), wedges, i));
    }
    return candidates;
}

void rf_segment_index_build(rf_segment_index *index, const rf_space *space, const rf_lit_wedges *wedges) {
    const rf_edges *edges = rf_scene_edges(space->scene);
    RF_VEC(rf_lit_segment) all = {0};
    RF_VEC(rf_box) box = {0};
    *index = (rf_segment_index){.wedges = wedges, .for_mirrors = candidates_of(space, wedges, 1)};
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
    free(index->for_mirrors.at);
    free(index->direct.centre[0]);
    for (int depth = 0; depth < RF_MAX_ORDER; depth++) {
        rf_bvh_free(&index->bvh[depth]);
        free(index->segment[depth]);
    }
}

typedef struct {
    const rf_segment_index *from_tx;
    const rf_lit_wedges *side[2];
    rf_candidate_wedges from_rx;
    rf_finder part[TASKS];
} search;

static void pair_directly(void *context, size_t task) {
    search *s = context;
    rf_finder *f = &s->part[task];
    rf_indices facing = {0};
    for (size_t i = s->from_rx.n * task / TASKS; i < s->from_rx.n * (task + 1) / TASKS && !rf_is_cancelled();
         i++) {
        const rf_candidate_wedge *last = &s->from_rx.at[i];
        for (int depth = 0; depth + last->depth <= rf_deepest_pair(f->space->rules); depth++) {
            RF_ISA_PICK(rf_facing_code)->list(f->space, s->from_tx, depth, last, &facing);
            RF_EACH(const uint32_t, first, facing)
                rf_join_twice(
                    f, s->side,
                    (const rf_lit_segment *const[]){&s->from_tx->segment[depth][*first], &last->segment},
                    RF_ABSENT);
        }
    }
    free(facing.at);
}

static void join_by_mirror(void *context, size_t task, const rf_mirror_pair *pair) {
    search *s = context;
    rf_join_twice(&s->part[task], s->side, pair->segment, pair->mirror);
}

void rf_find_double(rf_finder *f, const rf_segment_index *from_tx, const rf_lit_wedges *from_rx) {
    search *s = rf_alloc(1, sizeof *s);
    *s = (search){from_tx, {from_tx->wedges, from_rx}, .from_rx = candidates_of(f->space, from_rx, 0)};
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) *part = rf_finder_branch(f);
    rf_parallel(TASKS, pair_directly, s);
    rf_candidate_wedges for_mirrors = candidates_of(f->space, from_rx, 1);
    RF_ISA_PICK(rf_mirror_code)
        ->pair(&(rf_mirror_search){
            f->space, {&from_tx->for_mirrors, &for_mirrors}, join_by_mirror, s, .shares_work = true});
    for (rf_finder *part = s->part; part < s->part + TASKS; part++) rf_finder_merge(f, part);
    free(for_mirrors.at);
    free(s->from_rx.at);
    free(s);
}
