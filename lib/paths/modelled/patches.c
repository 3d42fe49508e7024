#include "paths/modelled/patches.h"

#include <stdatomic.h>

#include "core/random.h"
#include "paths/modelled/rooftops.h"
#include "physics/environment/transfer.h"
#include "physics/path/check.h"

/* Metres. A wall's light changes faster with height than along it, and a level surface's slowly. */
#define WALL_WIDTH 5.0
#define WALL_HEIGHT 3.0
#define LEVEL_SIZE 14.0
#define MOST_A_SIDE 16 /* of a panel, which is larger than usual only in a vast scene */
#define LEAST_SIZE 0.2
/* From the transmitter: one point then gives a patch's light within a percent or two. */
#define SIZE_BY_DISTANCE 0.25
#define TASKS 16
#define NEAR 1.0f /* times its squared diagonal */
#define LEAST_AREA 1e-4
#define POWER_UNIT 1e12 /* keeps the faintest patch within a float */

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
    rf_patch way;
    rf_v3 front;
    float power[2], priority_factor;
} patch;

typedef struct {
    const rf_space *space;
    const rf_lighting *lighting;
    const rf_panel *panel;
    const rf_surface *surface;
    rf_v3 tx, front;
    /* For each surface, the transmitter's own beam on it, or NULL. If that is known, only what is in view is
     * lit. */
    const rf_beam *const *in_view;
    size_t first_panel, end_panel;
    RF_VEC(patch) patch;
    rf_screens roof, profile;
    rf_v3 profile_end;
    rf_sky_memory sky;
    uint32_t occluder;
} builder;

/* Whether the last leg of a route, which ends on a wall, is free. */
static bool arrives(builder *b, const rf_route *route) {
    rf_path path = rf_path_of(route, b->tx, b->tx);
    int last = route->order - 1;
    const rf_leg leg = {.start = rf_end_at(b->space->mesh, &path, last - 1),
                        .end = rf_end_at(b->space->mesh, &path, last)};
    rf_v3 from = rf_path_point(&path, last - 1);
    if (rf_dot(b->front, rf_sub(from, route->point[last])) <= RF_TOUCH ||
        rf_facet_blocks(b->space->mesh, b->occluder, from, route->point[last], &leg))
        return false;
    uint32_t occluder = rf_rays()->blocker(b->space->mesh, from, route->point[last], &leg);
    if (occluder != RF_ABSENT) b->occluder = occluder;
    return occluder == RF_ABSENT;
}

static bool light_over_roofs(builder *b, rf_patch *way, rf_route *route) {
    const rf_space *space = b->space;
    if (!b->lighting->over_roofs || b->in_view ||
        rf_is_indoors(space->mesh, rf_step(way->point, RF_OUTSIDE, b->front), &b->sky))
        return false;
    if (!(rf_plan_distance(b->profile_end, way->point) < RF_EPSILON))
        rf_profile_between(rf_scene_roof_grid(space->scene), b->tx, b->profile_end = way->point, &b->profile);
    rf_rooftop leg = rf_leg_over(space->environment, b->profile.at, b->profile.n, b->tx.z,
                                 (rf_screen){rf_plan_distance(b->tx, way->point), way->point.z, 0});
    rf_route_over(route, b->tx, way->point, leg.edge, leg.count);
    rf_route_add(route, RF_SCATTERING, way->facet, 0, way->point);
    if (!leg.count || !arrives(b, route)) return false;
    way->shadow = leg.shadow;
    way->first_roof = (uint32_t)b->roof.n;
    way->roofs = (uint32_t)leg.count;
    RF_APPEND(b->roof, leg.edge, way->roofs);
    return true;
}

static void light_patch(builder *b, rf_v2 centre, double area, rf_v2 size) {
    const rf_space *space = b->space;
    double shrink = sqrt(area / (size.x * size.y)) / 2;
    rf_patch way = {rf_add(b->surface->origin, rf_surface_lift(b->surface, centre)),
                    .half = {(float)(size.x * shrink), (float)(size.y * shrink)}, 1};
    if ((way.facet = rf_surface_locate(space->surfaces, space->mesh, b->panel->surface, way.point)) ==
        RF_ABSENT)
        return;
    const rf_slab *slab = rf_environment_slab(space->environment, way.facet);
    rf_route route;
    route.order = 0;
    rf_route_add(&route, RF_SCATTERING, way.facet, 0, way.point);
    if (!(slab->roughness.coefficient > 0) || !(arrives(b, &route) || light_over_roofs(b, &way, &route)))
        return;
    if (space->surfaces->surface_of[rf_wall_facet(space->mesh, way.facet, way.point, b->front)] !=
        b->panel->surface)
        return; /* a doubled face scatters once */

    rf_path path = rf_path_of(&route, b->tx, way.point);
    way.in = rf_unit(rf_sub(way.point, rf_path_point(&path, route.order - 2)));
    double length = rf_path_length(&path);
    double light = POWER_UNIT * area * way.shadow * -rf_dot(way.in, b->front) *
                   pow(slab->roughness.coefficient / length, 2);
    const rf_environment *environment = space->environment;
    if (environment->foliage.rate > 0)
        light *=
            rf_from_decibels(-rf_foliage_loss(environment->foliage, rf_foliage_depth(space->scene, &path)));
    rf_rng rng = rf_rng_for(rf_hash(space->rules->seed, &way.point, sizeof way.point), RF_RNG_SCATTER, 0);
    patch lit = {way, b->front, .priority_factor = (float)(1 / (1 - rf_uniform(&rng, 0, 1)))};
    for (int through = 0; through < 2; through++) {
        double share[2];
        if (through && rf_is_shell(environment, way.facet))
            share[0] = share[1] = fabs(b->front.z) > RF_STEEP ? 0 : environment->facade;
        else rf_wall_shares(slab, way.in, b->front, through, share);
        lit.power[through] = (float)(light * (share[0] + share[1]) * (through ? RF_SCATTERED_ONWARD : 1));
    }
    RF_PUSH(b->patch, lit);
}

/* Whether the transmitter's beam passes by a rectangle of the panel's surface. */
static bool is_out_of_view(const builder *b, rf_v2 low, rf_v2 high) {
    if (!b->in_view) return false;
    const rf_beam *beam = b->in_view[b->panel->surface];
    return !beam || high.x < beam->low[0] || low.x > beam->high[0] || high.y < beam->low[1] ||
           low.y > beam->high[1];
}

static void light_cell(builder *b, rf_v2 low, rf_v2 high) {
    rf_v2 size = {high.x - low.x, high.y - low.y}, middle = {low.x + size.x / 2, low.y + size.y / 2},
          corner[RF_CLIP_CORNERS];
    if (is_out_of_view(b, low, high)) return;
    double most =
        fmax(LEAST_SIZE, SIZE_BY_DISTANCE * rf_distance(b->tx, rf_add(b->surface->origin,
                                                                      rf_surface_lift(b->surface, middle))));
    if (fmax(size.x, size.y) > most) {
        bool across = size.x > size.y;
        light_cell(b, low, across ? (rf_v2){middle.x, high.y} : (rf_v2){high.x, middle.y});
        light_cell(b, across ? (rf_v2){middle.x, low.y} : (rf_v2){low.x, middle.y}, high);
        return;
    }
    size_t count = rf_panel_part(b->space->surfaces, b->panel, low, high, corner);
    double area = rf_polygon_area(corner, count);
    if (area > LEAST_AREA) light_patch(b, rf_polygon_centre(corner, count), area, size);
}

static void light_panel(builder *b, const rf_panel *panel) {
    b->panel = panel;
    if (is_out_of_view(b, panel->low, panel->high) ||
        rf_is_crease(b->space, rf_first_facet(b->space, panel->surface), RF_SCATTERING))
        return;
    b->surface = &b->space->surfaces->surface.at[panel->surface];
    b->front = rf_scale(b->surface->normal, copysign(1, rf_surface_height(b->surface, b->tx)));
    bool flat = fabs(b->front.z) > RF_STEEP;
    const int cells[2] = {
        1 + (int)fmin(MOST_A_SIDE, (panel->high.x - panel->low.x) / (flat ? LEVEL_SIZE : WALL_WIDTH)),
        1 + (int)fmin(MOST_A_SIDE, (panel->high.y - panel->low.y) / (flat ? LEVEL_SIZE : WALL_HEIGHT))};
    for (int i = 0; i < cells[0] * cells[1]; i++) { /* column by column, since a column shares its profile */
        rf_v2 part[2];
        rf_rectangle_cell(panel->low, panel->high, (const int[]){i / cells[1], i % cells[1]}, cells, part);
        light_cell(b, part[0], part[1]);
    }
}

static void set_lane(rf_patch_block *block, size_t lane, const patch *p, rf_v3 origin) {
    rf_v3 at = rf_sub(p->way.point, origin);
    const double values[2][3] = {{at.x, at.y, at.z}, {p->front.x, p->front.y, p->front.z}};
    for (int k = 0; k < 3; k++) {
        block->at[k][lane] = (float)values[0][k];
        block->front[k][lane] = (float)values[1][k];
    }
    block->power[0][lane] = p->power[0];
    block->power[1][lane] = p->power[1];
    block->priority_factor[lane] = p->priority_factor;
    block->near[lane] = 4 * NEAR * (p->way.half[0] * p->way.half[0] + p->way.half[1] * p->way.half[1]);
}

/* It frees the builder. `order` may be NULL. */
static rf_patches *pack(builder *b, const uint32_t *order) {
    size_t count = b->patch.n;
    rf_patches *lit = rf_patches_new(count, b->roof.n);
    rf_copy(lit->roof, b->roof.at, b->roof.n * sizeof *lit->roof);
    for (size_t i = 0; i < count; i++) {
        const patch *p = &b->patch.at[order ? order[i] : i];
        set_lane(&lit->block[i / RF_LANES], i % RF_LANES, p, rf_scene_panels(b->space->scene)->bvh.origin);
        lit->way[i] = p->way;
        lit->lambertian &=
            rf_environment_slab(b->space->environment, p->way.facet)->roughness.pattern == RF_LAMBERTIAN;
    }
    free(b->patch.at);
    free(b->roof.at);
    free(b->profile.at);
    return lit;
}

static builder builder_for(const rf_lighting *lighting, const rf_space *space) {
    return (builder){space, lighting, .tx = lighting->tree->root.image, .profile_end = {NAN, NAN, NAN}};
}

static void light_some_panels(void *context, size_t task) {
    builder *b = (builder *)context + task;
    const rf_panels *panels = rf_scene_panels(b->space->scene);
    for (size_t i = b->first_panel; i < b->end_panel; i++) light_panel(b, &panels->panel.at[i]);
}

/* Leaves all the patches in the first builder. */
static void light_set(const rf_lighting *lighting, const rf_space *space, rf_patch_set set,
                      builder part[TASKS]) {
    const rf_panels *panels = rf_scene_panels(space->scene);
    size_t first = set == RF_WALL_PATCHES ? 0 : panels->walls;
    size_t count = set == RF_WALL_PATCHES ? panels->walls : panels->panel.n - panels->walls;
    const rf_children *view = rf_tree_children(lighting->tree, &lighting->tree->root);
    const rf_beam **in_view = (const rf_beam **)rf_zalloc(space->surfaces->surface.n, sizeof(void *));
    for (size_t i = 0; i < view->count; i++) in_view[view->child[i].surface] = &view->child[i];
    for (size_t task = 0; task < TASKS; task++) {
        part[task] = builder_for(lighting, space);
        part[task].in_view = in_view;
        part[task].first_panel = first + count * task / TASKS;
        part[task].end_panel = first + count * (task + 1) / TASKS;
    }
    rf_parallel(TASKS, light_some_panels, part);
    free((void *)in_view);
    for (size_t task = 1; task < TASKS; task++) {
        RF_APPEND(part->patch, part[task].patch.at, part[task].patch.n);
        free(part[task].patch.at);
    }
}

/* A first BVH brings neighbours together in blocks, and a second finds the blocks. */
static void build_tree(const rf_lighting *lighting, const rf_space *space, rf_patch_set set,
                       rf_patch_tree *tree) {
    builder part[TASKS];
    light_set(lighting, space, set, part);
    size_t count = part->patch.n;
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = part->patch.at[i].way.point;
    rf_bvh order;
    rf_bvh_of_points(&order, points, (uint32_t)count);
    free(points);
    rf_tree_charge(lighting->tree, rf_patch_trees_build(tree, pack(part, order.item)));
    rf_bvh_free(&order);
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
    builder b = builder_for(lighting, space);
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
