#include "paths/modelled/in_sight.h"

#include "paths/modelled/segments_in_sight.h"
#include "paths/wedge/diffraction.h"

/* Blocks of patches in sight. More than the first are weighed ring by ring, each ring at the finest level of
 * detail that has no more than the second. */
#define FEW_BLOCKS 160
#define BLOCKS_A_RING 64
#define FIRST_RING 100.0f /* metres; all that is nearer is weighed in full */
#define RING_GROWTH 3.0f
#define RINGS 4

typedef struct {
    rf_gather *gather;
    const rf_finder *finder;
    const rf_sight *sight;
    rf_leaves *leaves;
} weighing;

/* False, with nothing weighed, if more than so many blocks are in sight. */
static bool weigh_tree(const weighing *w, const rf_patch_tree *tree, rf_patch_filter filter, size_t most) {
    if (!RF_ISA_PICK(rf_sight_code)->leaves(w->sight, &tree->bvh, filter.ring, most, w->leaves)) return false;
    RF_EACH(const int32_t, leaf, *w->leaves)
        rf_prefetch_all(&tree->patches->block[tree->bvh.item[rf_leaf_first(*leaf)]], sizeof(rf_patch_block));
    RF_EACH(const int32_t, leaf, *w->leaves) {
        size_t block = tree->bvh.item[rf_leaf_first(*leaf)];
        rf_gather_blocks(w->gather, w->finder, w->sight, tree->patches, block, block + rf_leaf_count(*leaf),
                         filter);
    }
    return true;
}

void rf_weigh_in_sight(rf_gather *gather, const rf_finder *f, const rf_sight *sight,
                       const rf_patch_tree tree[RF_DETAILS], rf_patch_filter filter, rf_leaves *scratch) {
    const weighing w = {gather, f, sight, scratch};
    if (weigh_tree(&w, tree, filter, rf_thins_far_patches(f->space->rules) ? FEW_BLOCKS : SIZE_MAX)) return;
    rf_ring ring = {filter.ring.least, FIRST_RING};
    for (int number = 0; number < RINGS; number++) {
        if (number == RINGS - 1) ring.most = INFINITY;
        for (int level = 0; ring.least < ring.most; level++) {
            bool must_serve = !number || level == RF_DETAILS - 1;
            if (weigh_tree(&w, &tree[level], (rf_patch_filter){filter.through, ring},
                           must_serve ? SIZE_MAX : BLOCKS_A_RING))
                break;
        }
        ring = (rf_ring){fmaxf(ring.most, filter.ring.least), ring.most * RING_GROWTH};
    }
}

static void try_wedge(rf_finder *f, const rf_lit_wedges *wedges, const rf_lit_segment *segment,
                      const rf_v3 *known, rf_occluders *occluders) {
    const rf_image_source receiver = {f->paths.rx, .gain = 1};
    const rf_segment line = {segment->centre, segment->along, 0};
    double place =
        rf_keller((rf_cylindrical){segment->offset, segment->away}, rf_about(&line, receiver.image));
    rf_v3 point = rf_segment_at(&line, place);
    if (!(fabs(place) <= segment->half)) return;
    const rf_leg leg = {.start.reach = RF_SAME_WALL};
    const rf_lit_wedge *lit = &wedges->lit.at[segment->lit];
    uint32_t *latest = rf_occluder_of(occluders, lit->edge);
    if (rf_facet_blocks(f->space->mesh, *latest, point, receiver.image, &leg)) return;

    const rf_edge *edge = &rf_scene_edges(f->space->scene)->edge.at[lit->edge];
    if (rf_wedge_hides(&edge->wedge, rf_sub(receiver.image, point), RF_SAME_WALL)) return;
    if (rf_wedge_is_of_no_use(f, edge, point)) return;
    uint32_t occluder = rf_rays()->blocker(f->space->mesh, point, receiver.image, &leg);
    if (occluder != RF_ABSENT) *latest = occluder;
    else if (known && rf_distance(point, *known) < RF_SAME_POINT) rf_note_if_grazed(f, edge, point);
    else
        rf_join_once(f, edge,
                     &(rf_wedge_ends){{lit, &(rf_lit_wedge){lit->edge, 0, -INFINITY, INFINITY,
                                                            rf_about(&edge->line, receiver.image), 0}},
                                      {&wedges->source.at[lit->source], &receiver}});
}

void rf_find_wedges_in_sight(rf_finder *f, const rf_sight *sight, const rf_segment_index *wedges,
                             const rf_v3 *known, rf_leaves *scratch, rf_occluders *occluders) {
    const rf_segment_kernel *code = RF_ISA_PICK(rf_segment_code);
    rf_v3 local = rf_sub(f->paths.rx, wedges->bvh->origin);
    const float eye[3] = {(float)local.x, (float)local.y, (float)local.z};
    RF_ISA_PICK(rf_sight_code)->leaves(sight, wedges->bvh, RF_EVERYWHERE, SIZE_MAX, scratch);
    RF_EACH(const int32_t, leaf, *scratch) {
        size_t first = rf_leaf_first(*leaf);
        unsigned in_leaf = (1u << rf_leaf_count(*leaf)) - 1;
        for (unsigned left = code->test(sight, eye, &wedges->direct, first) & in_leaf; left; left &= left - 1)
            try_wedge(f, wedges->wedges, &wedges->segment[0][first + rf_first_lane(left)], known, occluders);
    }
}
