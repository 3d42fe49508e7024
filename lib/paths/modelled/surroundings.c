#include "paths/modelled/surroundings.h"

#include "paths/modelled/patch_light.h"
#include "paths/modelled/rooftops.h"
#include "paths/wedge/diffraction.h"

#include "paths/modelled/segments_in_sight.h"

/* Blocks of patches in sight. More than the first are weighed ring by ring, each ring at the finest level of
 * detail that has no more than the second. */
#define FEW_BLOCKS 160
#define BLOCKS_A_RING 64
#define FIRST_RING 100.0f /* metres; all that is nearer is weighed in full */
#define RING_GROWTH 3.0f
#define RINGS 4

rf_surroundings rf_surroundings_of(const rf_space *space, rf_tree *tree, rf_v3 tx) {
    const rf_rules *rules = space->rules;
    bool scatters = rules->scatter && rules->min_order <= 1 && rules->max_order >= 1;
    return (rf_surroundings){.over_roofs = rules->rooftop && !rf_is_indoors(space->mesh, tx, NULL),
                             .lighting = scatters ? rf_lighting_of(space, tree) : NULL};
}

static rf_visible_walls *visible_walls_from(rf_surroundings *a, rf_v3 rx) {
    rf_visible_walls *visible = &a->visible;
    if (!rf_same(visible->at, rx)) *visible = (rf_visible_walls){rx, .wall = visible->wall};
    return visible;
}

static bool is_indoors(rf_surroundings *a, const rf_finder *f) {
    rf_visible_walls *visible = visible_walls_from(a, f->paths.rx);
    if (!visible->has_sky) visible->indoors = rf_is_indoors(f->space->mesh, f->paths.rx, &a->sky);
    visible->has_sky = true;
    return visible->indoors;
}

void rf_look_ahead(rf_surroundings *a, rf_finder *f, bool hidden) {
    a->has_profile = false;
    if (a->over_roofs || (a->lighting && f->space->rules->transmissions)) a->indoors = is_indoors(a, f);
    if (!a->over_roofs) return;
    a->has_profile = hidden && !a->indoors;
    if (hidden) (a->indoors ? rf_find_into_building : rf_find_over_roofs)(f, &a->screens);
}

static void try_wedge(rf_surroundings *a, rf_finder *f, const rf_lit_segment *segment) {
    const rf_image_source receiver = {f->paths.rx, .gain = 1};
    const rf_segment line = {segment->centre, segment->along, 0};
    double place =
        rf_keller((rf_cylindrical){segment->offset, segment->away}, rf_about(&line, receiver.image));
    rf_v3 point = rf_segment_at(&line, place);
    if (!(fabs(place) <= segment->half)) return;
    const rf_leg leg = {.start.reach = RF_SAME_WALL};
    if (rf_facet_blocks(f->space->mesh, a->occluder, point, receiver.image, &leg)) return;

    const rf_lit_wedges *wedges = a->wedges->wedges;
    const rf_lit_wedge *lit = &wedges->lit.at[segment->lit];
    const rf_edge *edge = &rf_scene_edges(f->space->scene)->edge.at[lit->edge];
    if (rf_wedge_hides(&edge->wedge, rf_sub(receiver.image, point), RF_SAME_WALL)) return;
    if (rf_wedge_is_of_no_use(f, edge, point)) return;
    uint32_t occluder = rf_rays()->blocker(f->space->mesh, point, receiver.image, &leg);
    if (occluder != RF_ABSENT) a->occluder = occluder;
    else
        rf_join_once(f, edge,
                     &(rf_wedge_ends){{lit, &(rf_lit_wedge){lit->edge, 0, -INFINITY, INFINITY,
                                                            rf_about(&edge->line, receiver.image)}},
                                      {&wedges->source.at[lit->source], &receiver}});
}

static void look_at_wedges(rf_surroundings *a, rf_finder *f) {
    const rf_segment_kernel *code = RF_ISA_PICK(rf_segment_code);
    rf_v3 local = rf_sub(f->paths.rx, a->wedges->bvh->origin);
    const float eye[3] = {(float)local.x, (float)local.y, (float)local.z};
    RF_ISA_PICK(rf_sight_code)->leaves(&a->sight, a->wedges->bvh, RF_EVERYWHERE, SIZE_MAX, &a->leaves);
    RF_EACH(const int32_t, leaf, a->leaves) {
        size_t first = rf_leaf_first(*leaf);
        unsigned in_leaf = (1u << rf_leaf_count(*leaf)) - 1;
        for (unsigned left = code->test(&a->sight, eye, &a->wedges->direct, first) & in_leaf; left;
             left &= left - 1)
            try_wedge(a, f, &a->wedges->segment[0][first + rf_first_lane(left)]);
    }
}

/* False, with nothing weighed, if more than so many blocks are in sight. */
static bool weigh_tree(rf_surroundings *a, const rf_finder *f, const rf_patch_tree *tree,
                       rf_patch_filter filter, size_t most) {
    if (!RF_ISA_PICK(rf_sight_code)->leaves(&a->sight, &tree->bvh, filter.ring, most, &a->leaves))
        return false;
    RF_EACH(const int32_t, leaf, a->leaves) {
        size_t block = tree->bvh.item[rf_leaf_first(*leaf)];
        rf_gather_blocks(&a->gather, f, &a->sight, tree->patches, block, block + rf_leaf_count(*leaf),
                         filter);
    }
    return true;
}

static void look_at_patches(rf_surroundings *a, const rf_finder *f, rf_patch_set set, bool through,
                            float least_run) {
    const rf_patch_tree *tree = rf_patches_in_view(a->lighting, f->space, set);
    const size_t most = rf_thins_far_patches(f->space->rules) ? FEW_BLOCKS : SIZE_MAX;
    if (weigh_tree(a, f, tree, (rf_patch_filter){through, {least_run, INFINITY}}, most)) return;
    rf_ring ring = {least_run, FIRST_RING};
    for (int number = 0; number < RINGS; number++) {
        if (number == RINGS - 1) ring.most = INFINITY;
        for (int level = 0; ring.least < ring.most; level++) {
            bool must_serve = !number || level == RF_DETAILS - 1;
            if (weigh_tree(a, f, &tree[level], (rf_patch_filter){through, ring},
                           must_serve ? SIZE_MAX : BLOCKS_A_RING))
                break;
        }
        ring = (rf_ring){fmaxf(ring.most, least_run), ring.most * RING_GROWTH};
    }
}

static bool bounces_after_roofs(const rf_surroundings *a, const rf_rules *rules) {
    return a->over_roofs && !a->indoors && rules->min_order <= 1 && rf_rules_allow(rules, 1, 0, 0);
}

void rf_look_down(rf_surroundings *a, rf_finder *f) {
    if (bounces_after_roofs(a, f->space->rules))
        rf_find_off_ground(f, rf_mirror_under(f->space, f->paths.rx, &f->walls), &a->screens, a->has_profile);
}

static void look_at_wall(rf_surroundings *a, rf_finder *f, uint32_t number, const float tx[2], bool bounces) {
    const rf_panel *panel = &a->sight.panels->panel.at[number];
    const rf_wall_sides sides = rf_sides_of(&panel->occluder, tx, a->sight.eye);
    bool through =
        sides.away[0] * sides.away[1] <= 0 && a->lighting && rf_may_glow(f->space, panel, a->indoors);
    if (sides.away[0] * sides.away[1] < 0 && !through) return;
    if (bounces && rf_may_reflect(&sides)) rf_find_off_wall(f, &a->sight, panel, &a->screens);
    const rf_patches *patches = a->lighting ? rf_wall_patches(a->lighting, f->space, number) : NULL;
    if (patches && patches->count)
        rf_gather_blocks(&a->gather, f, &a->sight, patches, 0, rf_blocks_for(patches->count),
                         (rf_patch_filter){through, RF_EVERYWHERE});
}

/* Returns whether there are more in sight than the rules' near walls. */
static bool look_at_near_walls(rf_surroundings *a, rf_finder *f, bool bounces) {
    const rf_sight_kernels *code = RF_ISA_PICK(rf_sight_code);
    const rf_panels *panels = rf_scene_panels(f->space->scene);
    rf_v3 local = rf_sub(f->paths.tx, panels->bvh.origin);
    const float tx[2] = {(float)local.x, (float)local.y};
    const size_t most = f->space->rules->near_walls ? (size_t)f->space->rules->near_walls : SIZE_MAX;
    const bool enclosed = a->over_roofs && a->indoors;
    rf_visible_walls *visible = visible_walls_from(a, f->paths.rx);
    const bool is_known = visible->has_walls && visible->enclosed == enclosed;
    code->start(&a->sight, panels, f->paths.rx, enclosed);
    if (!is_known) visible->wall.n = 0;
    for (size_t seen = 0;; seen++) {
        if (is_known) code->repeat(&a->sight, visible->wall.at[seen]);
        else RF_PUSH(visible->wall, code->next(&a->sight));
        if (seen == most || visible->wall.at[seen] == RF_ABSENT) break;
        look_at_wall(a, f, visible->wall.at[seen], tx, bounces);
    }
    if (is_known) a->sight.passed = visible->passed;
    visible->has_walls = true;
    visible->enclosed = enclosed;
    visible->passed = a->sight.passed;
    return visible->wall.at[visible->wall.n - 1] != RF_ABSENT;
}

void rf_look_around(rf_surroundings *a, rf_finder *f) {
    bool bounces = bounces_after_roofs(a, f->space->rules);
    if (!bounces && !a->lighting && !a->wedges) return;
    bool sees_far_walls = look_at_near_walls(a, f, bounces);
    if (a->lighting && sees_far_walls) {
        rf_gather_keep_within(&a->gather, &a->sight, a->sight.passed);
        look_at_patches(a, f, RF_WALL_PATCHES, false, a->sight.passed);
    }
    if (a->lighting) look_at_patches(a, f, RF_LEVEL_PATCHES, a->indoors && f->space->rules->transmissions, 0);
    if (a->wedges) look_at_wedges(a, f);
}

void rf_surroundings_free(rf_surroundings *a) {
    free(a->visible.wall.at);
    free(a->screens.at);
    free(a->leaves.at);
    free(a->sight.waiting.at);
    rf_gather_free(&a->gather);
}
