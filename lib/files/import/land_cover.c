#include "files/import/land_cover.h"

#include "scene/model/area.h"
#include "scene/model/roles.h"

/* Metres, where tags do not say. */
#define WOOD_HEIGHT 20.0
#define TREE_HEIGHT 10.0
#define CROWN_WIDTH 5.0
#define BARE_TRUNK 0.25 /* of a single tree's height */
#define TALLEST_TREE 120.0
#define WOOD_PIECE 50.0 /* metres: on hills a wood is cut this fine, so that its top follows the ground */
#define CROWN_CORNERS 6

typedef struct {
    rf_scene *scene;
    rf_box bounds;
    const rf_rectangle *except;
    double height, bare; /* of the foliage's top and bottom, over the ground */
} planter;

static double distance_between(rf_v2 a, rf_v2 b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static void plant_triangle(const planter *p, rf_v2 a, rf_v2 b, rf_v2 c) {
    const rf_v2 corner[3] = {a, b, c};
    int longest = 0;
    for (int k = 1; k < 3; k++)
        if (distance_between(corner[k], corner[(k + 1) % 3]) >
            distance_between(corner[longest], corner[(longest + 1) % 3]))
            longest = k;
    rf_v2 from = corner[longest], to = corner[(longest + 1) % 3], apex = corner[(longest + 2) % 3];
    if (rf_ground_is_hilly(rf_scene_ground_facets(p->scene)) && distance_between(from, to) > WOOD_PIECE) {
        rf_v2 middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
        plant_triangle(p, from, middle, apex);
        plant_triangle(p, middle, to, apex);
        return;
    }
    rf_foliage_prism prism = {.bottom = INFINITY};
    for (int k = 0; k < 3; k++) {
        double ground = rf_scene_datum(p->scene, corner[k].x, corner[k].y);
        prism.top[k] = rf_vec(corner[k].x, corner[k].y, ground + p->height);
        prism.bottom = fmin(prism.bottom, ground + p->bare);
    }
    rf_scene_add_foliage(p->scene, prism);
}

static void plant_polygon(rf_geos geos, const GEOSGeometry *polygon, void *context) {
    rf_plan_points corner = {0};
    rf_triangulate(geos, polygon, &corner);
    for (size_t i = 0; i + 3 <= corner.n; i += 3)
        plant_triangle(context, corner.at[i], corner.at[i + 1], corner.at[i + 2]);
    free(corner.at);
}

static void plant_wood(planter *p, rf_geos geos, const rf_v2 *point, const rf_ring *ring, size_t rings) {
    for (size_t i = 0; i < rings; i++) {
        GEOSGeometry *area = ring[i].hole ? NULL : rf_area_with_holes(geos, point, ring, rings, i);
        GEOSGeometry *scene = GEOSGeom_createRectangle_r(geos, p->bounds.low.x, p->bounds.low.y,
                                                         p->bounds.high.x, p->bounds.high.y);
        GEOSGeometry *within = area && scene ? GEOSIntersection_r(geos, area, scene) : NULL;
        GEOSGeometry *hole = within && p->except
                                 ? GEOSGeom_createRectangle_r(geos, p->except->low.x, p->except->low.y,
                                                              p->except->high.x, p->except->high.y)
                                 : NULL;
        GEOSGeometry *rest = hole ? GEOSDifference_r(geos, within, hole) : NULL;
        rf_each_polygon(geos, hole ? rest : within, plant_polygon, p);
        rf_area_free(geos, rest);
        rf_area_free(geos, hole);
        rf_area_free(geos, within);
        rf_area_free(geos, scene);
        rf_area_free(geos, area);
    }
}

static bool is_in_scene(const planter *p, rf_v2 at) {
    return rf_rectangle_holds(rf_plan_of(p->bounds), at) &&
           !(p->except && rf_rectangle_holds(*p->except, at));
}

static void plant_tree(const planter *p, rf_v2 trunk, double radius) {
    rf_v2 rim[CROWN_CORNERS];
    for (int k = 0; k < CROWN_CORNERS; k++)
        rim[k] = (rf_v2){trunk.x + radius * cos(2 * RF_PI * k / CROWN_CORNERS),
                         trunk.y + radius * sin(2 * RF_PI * k / CROWN_CORNERS)};
    for (int k = 2; k < CROWN_CORNERS && is_in_scene(p, trunk); k++)
        plant_triangle(p, rim[0], rim[k - 1], rim[k]);
}

static void plant_row(const planter *p, rf_v2 from, rf_v2 to, double radius) {
    double length = distance_between(from, to);
    if (!(length > 0) || !(is_in_scene(p, from) || is_in_scene(p, to))) return;
    rf_v2 side = {(from.y - to.y) * radius / length, (to.x - from.x) * radius / length};
    const rf_v2 corner[4] = {{from.x - side.x, from.y - side.y},
                             {to.x - side.x, to.y - side.y},
                             {to.x + side.x, to.y + side.y},
                             {from.x + side.x, from.y + side.y}};
    plant_triangle(p, corner[0], corner[1], corner[2]);
    plant_triangle(p, corner[0], corner[2], corner[3]);
}

void rf_add_vegetation(const rf_footprints *cover, const rf_v2 *point, const rf_rectangle *except,
                       rf_scene *scene) {
    rf_geos geos = GEOS_init_r();
    planter p = {scene, rf_scene_bounds(scene), .except = except};
    RF_EACH(const rf_footprint, f, cover->footprint) {
        const rf_building_tags *tags = &f->tags;
        if (tags->cover == RF_WATER || !f->rings) continue;
        const rf_ring *ring = cover->ring.at + f->first_ring;
        bool wood = tags->cover == RF_WOOD;
        double radius = fmin(tags->crown > 0 ? tags->crown : CROWN_WIDTH, TALLEST_TREE) / 2;
        p.height = fmin(tags->height > 0 ? tags->height : wood ? WOOD_HEIGHT : TREE_HEIGHT, TALLEST_TREE);
        p.bare = tags->min_height > 0 ? tags->min_height : wood ? 0 : BARE_TRUNK * p.height;
        rf_scene_add_object(scene, tags->name, RF_ROLE_VEGETATION);
        if (wood) plant_wood(&p, geos, point, ring, f->rings);
        for (size_t k = 0; !wood && k < ring->count; k++) {
            const rf_v2 *trunk = point + ring->first + k;
            plant_tree(&p, *trunk, radius);
            if (k && tags->cover == RF_TREE_ROW) plant_row(&p, trunk[-1], *trunk, radius);
        }
    }
    GEOS_finish_r(geos);
    rf_scene_forget_parts(scene);
}

static int ascending(const void *a, const void *b) {
    return RF_COMPARE(*(const double *)a, *(const double *)b);
}

void rf_mark_water(const rf_footprints *cover, const rf_v2 *point, rf_rectangle area, size_t side,
                   bool *water) {
    const rf_v2 step = {(area.high.x - area.low.x) / (double)(side - 1),
                        (area.high.y - area.low.y) / (double)(side - 1)};
    RF_VEC(double) shore = {0};
    RF_EACH(const rf_footprint, f, cover->footprint)
        for (size_t row = 0; f->tags.cover == RF_WATER && row < side; row++, shore.n = 0) {
            double y = area.low.y + (double)row * step.y;
            for (const rf_ring *ring = cover->ring.at + f->first_ring;
                 ring < cover->ring.at + f->first_ring + f->rings; ring++)
                for (size_t k = 0; k < ring->count; k++) {
                    rf_v2 a = point[ring->first + k], b = point[ring->first + (k + 1) % ring->count];
                    if ((a.y > y) != (b.y > y))
                        RF_PUSH(shore, (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y) - area.low.x) / step.x);
                }
            rf_sort(shore.at, shore.n, sizeof *shore.at, ascending);
            for (size_t k = 0; k + 1 < shore.n; k += 2)
                for (size_t column = (size_t)rf_clamp(ceil(shore.at[k]), 0, (double)side);
                     column < side && (double)column <= shore.at[k + 1]; column++)
                    water[row * side + column] = true;
        }
    free(shore.at);
}
