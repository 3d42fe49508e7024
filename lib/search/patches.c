#include "search/patches.h"

#include <stdatomic.h>

#include "core/random.h"
#include "em/field.h"
#include "path/check.h"
#include "search/rooftops.h"

/* Metres. A wall's light changes faster with height than along it, and a level surface's slowly. */
#define WALL_WIDTH 5.0
#define WALL_HEIGHT 3.0
#define LEVEL_SIZE 10.0
#define MOST_A_SIDE 16 /* of a panel, which is larger than usual only in a vast scene */
#define LEAST_SIZE 0.2
#define SIZE_BY_DISTANCE                                                                                     \
    0.25         /* from the transmitter: one point then gives a patch's light within a percent or two */
#define NEAR 2.0 /* times its squared diagonal */
#define LEAST_AREA 1e-4
#define POWER_UNIT 1e12 /* keeps the faintest patch within a float */

struct rf_lighting {
    rf_note note;
    rf_tree *tree;
    bool over_roofs;
    size_t panels;
    rf_lit_panel *_Atomic panel[];
};

static rf_lit_panel dark;

static void release(rf_note *note) {
    rf_lighting *lighting = (rf_lighting *)note;
    for (size_t i = 0; i < lighting->panels; i++)
        if (lighting->panel[i] != &dark) free(lighting->panel[i]);
    free(lighting);
}

static rf_note *make(void *context) {
    const rf_lighting *like = context;
    size_t bytes = sizeof *like + like->panels * sizeof *like->panel;
    rf_lighting *lighting = rf_zalloc(1, bytes);
    *lighting = *like;
    rf_tree_charge(like->tree, bytes);
    return &lighting->note;
}

rf_lighting *rf_lighting_of(const rf_space *space, rf_tree *tree) {
    const rf_rules *rules = space->rules;
    rf_lighting like = {{.release = release},
                        tree,
                        rules->rooftop && !rf_is_indoors(space->mesh, tree->root.image, NULL),
                        rf_scene_panels(space->scene)->panel.n};
    const double key[] = {space->medium->frequency, rules->scattering, rules->rooftop};
    return (rf_lighting *)rf_tree_note(tree, rf_hash(0, key, sizeof key), make, &like);
}

typedef struct {
    const rf_space *space;
    const rf_lighting *lighting;
    const rf_panel *panel;
    const rf_surface *surface;
    rf_v3 tx, front;
    bool lambertian;
    RF_VEC(rf_patch) patch;
    RF_VEC(rf_patch_way) way;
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

static bool light_over_roofs(builder *b, rf_patch_way *way, rf_route *route) {
    const rf_space *space = b->space;
    if (!b->lighting->over_roofs || way->point.z < rf_scene_floor(space->scene) + RF_SAME_WALL ||
        rf_is_indoors(space->mesh, rf_step(way->point, RF_OUTSIDE, b->front), &b->sky))
        return false;
    if (!(rf_plan_distance(b->profile_end, way->point) < RF_EPSILON))
        rf_profile_between(rf_scene_roof_grid(space->scene), b->tx, b->profile_end = way->point, &b->profile);
    rf_rooftop leg = rf_rooftop_over(b->profile.at, b->profile.n, b->tx.z,
                                     (rf_screen){rf_plan_distance(b->tx, way->point), way->point.z, 0},
                                     space->medium->wavelength);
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
    rf_patch_way way = {rf_add(b->surface->origin, rf_surface_lift(b->surface, centre)),
                        .half = {(float)(size.x * shrink), (float)(size.y * shrink)}, 1};
    if ((way.facet = rf_surface_locate(space->surfaces, space->mesh, b->panel->surface, way.point)) ==
        RF_ABSENT)
        return;
    const rf_slab *slab = rf_medium_slab(space->medium, way.facet);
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
    double light =
        POWER_UNIT * way.shadow * -rf_dot(way.in, b->front) * pow(slab->roughness.coefficient / length, 2);
    rf_v3 at = rf_sub(way.point, rf_scene_panels(space->scene)->bvh.origin);
    rf_patch patch = {{(float)at.x, (float)at.y, (float)at.z},
                      .area = (float)area,
                      (float)(4 * NEAR * (way.half[0] * way.half[0] + way.half[1] * way.half[1]))};
    for (int through = 0; through < 2; through++) {
        double share[2];
        rf_wall_shares(slab, way.in, b->front, through, share);
        patch.power[through] = (float)(light * (share[0] + share[1]));
    }
    b->lambertian &= slab->roughness.pattern == RF_LAMBERTIAN;
    RF_PUSH(b->patch, patch);
    RF_PUSH(b->way, way);
}

static void light_cell(builder *b, rf_v2 low, rf_v2 high) {
    rf_v2 size = {high.x - low.x, high.y - low.y}, middle = {low.x + size.x / 2, low.y + size.y / 2},
          corner[RF_CLIP_CORNERS];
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

/* One allocation. */
static rf_lit_panel *pack(const builder *b, size_t *bytes) {
    *bytes = sizeof(rf_lit_panel) + b->way.n * (sizeof(rf_patch_way) + sizeof(rf_patch)) +
             b->roof.n * sizeof(rf_screen);
    rf_lit_panel *lit = rf_alloc(*bytes, 1);
    *lit = (rf_lit_panel){b->patch.n, b->front, b->lambertian, .way = (rf_patch_way *)(lit + 1)};
    lit->roof = (rf_screen *)(lit->way + lit->count);
    lit->patch = (rf_patch *)(lit->roof + b->roof.n);
    rf_copy(lit->way, b->way.at, lit->count * sizeof *lit->way);
    rf_copy(lit->roof, b->roof.at, b->roof.n * sizeof *lit->roof);
    rf_copy(lit->patch, b->patch.at, lit->count * sizeof *lit->patch);
    return lit;
}

static rf_lit_panel *light_panel(const rf_lighting *lighting, const rf_space *space, const rf_panel *panel,
                                 size_t *bytes) {
    const rf_surface *surface = &space->surfaces->surface.at[panel->surface];
    rf_v3 tx = lighting->tree->root.image;
    builder b = {space, lighting,
                 panel, surface,
                 tx,    rf_scale(surface->normal, copysign(1, rf_surface_height(surface, tx))),
                 true,  .profile_end = {NAN, NAN, NAN}};
    bool level = fabs(surface->normal.z) > RF_STEEP;
    const int cells[2] = {
        1 + (int)fmin(MOST_A_SIDE, (panel->high.x - panel->low.x) / (level ? LEVEL_SIZE : WALL_WIDTH)),
        1 + (int)fmin(MOST_A_SIDE, (panel->high.y - panel->low.y) / (level ? LEVEL_SIZE : WALL_HEIGHT))};
    for (int i = 0; i < cells[0] * cells[1]; i++) { /* column by column, since a column shares its profile */
        rf_v2 part[2];
        rf_rectangle_cell(panel->low, panel->high, (const int[]){i / cells[1], i % cells[1]}, cells, part);
        light_cell(&b, part[0], part[1]);
    }
    rf_lit_panel *lit = b.patch.n ? pack(&b, bytes) : &dark;
    free(b.patch.at);
    free(b.way.at);
    free(b.roof.at);
    free(b.profile.at);
    return lit;
}

const rf_lit_panel *rf_lit_panel_of(rf_lighting *lighting, const rf_space *space, uint32_t panel) {
    rf_lit_panel *lit = atomic_load_explicit(&lighting->panel[panel], memory_order_acquire), *rival = NULL;
    if (lit) return lit;
    size_t bytes = 0;
    lit = light_panel(lighting, space, &rf_scene_panels(space->scene)->panel.at[panel], &bytes);
    if (atomic_compare_exchange_strong(&lighting->panel[panel], &rival, lit)) {
        rf_tree_charge(lighting->tree, bytes);
        return lit;
    }
    if (lit != &dark) free(lit);
    return rival;
}
