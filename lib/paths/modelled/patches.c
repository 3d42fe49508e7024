#include "paths/modelled/patches.h"

#include <stdatomic.h>

#include "core/random.h"
#include "paths/modelled/panel_cuts.h"
#include "paths/modelled/patch_light.h"

#define TASKS 16

struct rf_lighting {
    rf_attachment attachment;
    rf_tree *tree;
    bool over_roofs;
    struct {
        rf_patch_tree tree[RF_DETAILS];
        rf_gate gate;
        _Atomic bool is_lit;
    } in_view[2]; /* for each rf_patch_set */
    size_t panels;
    rf_patches *_Atomic panel[];
};

static rf_patches dark;

static void release(rf_attachment *attachment) {
    rf_lighting *lighting = (rf_lighting *)attachment;
    for (size_t i = 0; i < lighting->panels; i++)
        if (lighting->panel[i] != &dark) free(lighting->panel[i]);
    for (size_t set = 0; set < RF_COUNT(lighting->in_view); set++)
        rf_patch_trees_free(lighting->in_view[set].tree);
    free(lighting);
}

static rf_attachment *make(void *context) {
    const rf_lighting *like = context;
    size_t bytes = sizeof *like + like->panels * sizeof *like->panel;
    rf_lighting *lighting = rf_zalloc(1, bytes);
    *lighting = *like;
    rf_tree_charge(like->tree, bytes);
    return &lighting->attachment;
}

typedef struct {
    rf_patch_lighter lighter;
    bool over_roofs;
    const rf_beam *const *in_view; /* as in rf_panel_cutter */
    rf_v3 front;                   /* of the latest panel */
    size_t first_panel, end_panel;
    RF_VEC(rf_lit_patch) patch;
    rf_screens roof;
} builder;

static bool find_route(builder *b, rf_patch *way, rf_route *route) {
    if (rf_light_straight(&b->lighter, way, b->front, route)) return true;
    if (!b->over_roofs || !rf_light_over_roofs(&b->lighter, way, b->front, route)) return false;
    const rf_rooftop *leg = &b->lighter.leg;
    way->shadow = leg->shadow;
    way->first_roof = (uint32_t)b->roof.n;
    way->roofs = (uint32_t)leg->count;
    RF_APPEND(b->roof, leg->edge, way->roofs);
    return true;
}

static void light_patch(void *context, rf_patch way, double area) {
    builder *b = context;
    const rf_space *space = b->lighter.space;
    const rf_environment *environment = space->environment;
    rf_route route;
    if (!find_route(b, &way, &route) || rf_is_doubled_face(space, &way, b->front)) return;
    const rf_path path = rf_path_of(&route, b->lighter.source, way.point);
    way.in = rf_unit(rf_sub(way.point, rf_path_point(&path, route.order - 2)));
    double light = rf_patch_light(space, &way, area, b->front, rf_path_length(&path));
    if (environment->foliage.rate > 0) {
        const double depth = rf_depth_in_foliage(environment, &path);
        light *= rf_from_decibels(-rf_foliage_loss(environment->foliage, depth));
        way.foliage_depth = (float)depth;
    }
    rf_lit_patch lit = {way, b->front, .priority_factor = rf_patch_priority_factor(space, &way)};
    for (int through = 0; through < 2; through++) {
        double share[2];
        rf_patch_shares(space, &way, b->front, through, share);
        lit.power[through] = (float)(light * (share[0] + share[1]));
        lit.way.vertical[through] = rf_vertical_share(share);
    }
    RF_PUSH(b->patch, lit);
}

static void light_panel(builder *b, const rf_panel *panel) {
    const rf_space *space = b->lighter.space;
    b->front = rf_surface_front(&space->surfaces->surface.at[panel->surface], b->lighter.source);
    rf_cut_panel(&(rf_panel_cutter){space, &b->lighter.source, b->in_view, light_patch, b}, panel);
}

/* It frees the builder. `order` may be NULL. */
static rf_patches *pack(builder *b, const uint32_t *order) {
    size_t count = b->patch.n;
    rf_patches *lit = rf_patches_new(count, b->roof.n);
    rf_copy(lit->roof, b->roof.at, b->roof.n * sizeof *lit->roof);
    for (size_t i = 0; i < count; i++) {
        const rf_lit_patch *p = &b->patch.at[order ? order[i] : i];
        rf_patches_set(lit, i, p, rf_scene_panels(b->lighter.space->scene)->bvh.origin);
        lit->lambertian &=
            rf_environment_slab(b->lighter.space->environment, p->way.facet)->roughness.pattern ==
            RF_LAMBERTIAN;
    }
    free(b->patch.at);
    free(b->roof.at);
    free(b->lighter.profile.at);
    return lit;
}

static void light_some_panels(void *context, size_t task) {
    builder *b = (builder *)context + task;
    const rf_panels *panels = rf_scene_panels(b->lighter.space->scene);
    for (size_t i = b->first_panel; i < b->end_panel; i++) light_panel(b, &panels->panel.at[i]);
}

/* Leaves all the patches in the first builder. */
static void light_set(const rf_space *space, rf_v3 source, const rf_beam *const *in_view, rf_patch_set set,
                      builder part[TASKS]) {
    const rf_panels *panels = rf_scene_panels(space->scene);
    size_t first = set == RF_WALL_PATCHES ? 0 : panels->walls;
    size_t count = set == RF_WALL_PATCHES ? panels->walls : panels->panel.n - panels->walls;

    for (size_t task = 0; task < TASKS; task++) {
        part[task] = (builder){{space, .source = source}, .in_view = in_view};
        part[task].first_panel = first + count * task / TASKS;
        part[task].end_panel = first + count * (task + 1) / TASKS;
    }
    rf_parallel(TASKS, light_some_panels, part);

    for (size_t task = 1; task < TASKS; task++) {
        RF_APPEND(part->patch, part[task].patch.at, part[task].patch.n);
        free(part[task].patch.at);
    }
}

/* A first BVH brings neighbours together in blocks, and a second finds the blocks. */
size_t rf_light_in_view(const rf_space *space, rf_v3 source, const rf_beam *const *in_view, rf_patch_set set,
                        rf_patch_tree tree[RF_DETAILS]) {
    builder part[TASKS];
    light_set(space, source, in_view, set, part);
    size_t count = part->patch.n;
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = part->patch.at[i].way.point;
    rf_bvh order;
    rf_bvh_of_points(&order, points, (uint32_t)count);
    free(points);
    const size_t bytes = rf_patch_trees_build(tree, pack(part, order.item));
    rf_bvh_free(&order);
    return bytes;
}

static void build_tree(const rf_lighting *lighting, const rf_space *space, rf_patch_set set,
                       rf_patch_tree *patches) {
    rf_tree *tree = lighting->tree;
    const rf_beam **in_view = rf_beams_by_surface(space, rf_tree_children(tree, &tree->root));
    rf_tree_charge(tree, rf_light_in_view(space, tree->root.image, in_view, set, patches));
    free((void *)in_view);
}

rf_lighting *rf_lighting_of(const rf_space *space, rf_tree *tree) {
    const rf_rules *rules = space->rules;
    rf_lighting like = {.attachment.release = release,
                        .tree = tree,
                        .over_roofs = rules->rooftop && !rf_is_indoors(space->mesh, tree->root.image, NULL),
                        .panels = rf_scene_panels(space->scene)->walls};
    const rf_environment *e = space->environment;
    /* All that the light depends on, but for the scene and the transmitter, which are the tree's. */
    const double key[] = {e->frequency,    rules->scattering, rules->rooftop, rules->physics.solid_walls,
                          e->facade,       e->hilly,          e->curved,      e->foliage.rate,
                          e->foliage.limit};
    return (rf_lighting *)rf_tree_attach(tree, rf_hash(rules->seed, key, sizeof key), make, &like);
}

const rf_patch_tree *rf_patches_in_view(rf_lighting *lighting, const rf_space *space, rf_patch_set set) {
    if (!lighting->in_view[set].is_lit) {
        rf_gate_enter(&lighting->in_view[set].gate);
        if (!lighting->in_view[set].is_lit) build_tree(lighting, space, set, lighting->in_view[set].tree);
        lighting->in_view[set].is_lit = true;
        rf_gate_leave(&lighting->in_view[set].gate);
    }
    return lighting->in_view[set].tree;
}

const rf_patches *rf_wall_patches(rf_lighting *lighting, const rf_space *space, uint32_t panel) {
    rf_patches *lit = atomic_load_explicit(&lighting->panel[panel], memory_order_acquire), *rival = NULL;
    if (lit) return lit;
    builder b = {{space, .source = lighting->tree->root.image}, .over_roofs = lighting->over_roofs};
    light_panel(&b, &rf_scene_panels(space->scene)->panel.at[panel]);
    lit = pack(&b, NULL);
    if (!lit->count) {
        free(lit);
        lit = &dark;
    }
    if (atomic_compare_exchange_strong(&lighting->panel[panel], &rival, lit)) {
        rf_tree_charge(lighting->tree, lit->bytes);
        return lit;
    }
    if (lit != &dark) free(lit);
    return rival;
}
