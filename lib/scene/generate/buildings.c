#include "scene/generate/buildings.h"

#include "scene/model/prism.h"

static rf_v2 between(rf_v2 a, rf_v2 b, double t) {
    return t == 1 ? b : (rf_v2){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

static double length(rf_v2 a, rf_v2 b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static rf_v3 at(rf_v2 p, double z) {
    return rf_vec(p.x, p.y, z);
}

rf_v2 rf_lot_point(const rf_lot *lot, double s, double t) {
    return between(between(lot->corner[0], lot->corner[1], s), between(lot->corner[3], lot->corner[2], s), t);
}

rf_lot rf_lot_part(const rf_lot *lot, double s0, double t0, double s1, double t1) {
    return (rf_lot){{rf_lot_point(lot, s0, t0), rf_lot_point(lot, s1, t0), rf_lot_point(lot, s1, t1),
                     rf_lot_point(lot, s0, t1)}};
}

rf_v2 rf_lot_size(const rf_lot *lot) {
    const rf_v2 *c = lot->corner;
    return (rf_v2){(length(c[0], c[1]) + length(c[3], c[2])) / 2,
                   (length(c[0], c[3]) + length(c[1], c[2])) / 2};
}

static uint32_t wall_material(rf_scene *scene, rf_rng *rng) {
    static const char *const names[] = {"brick", "concrete", "marble", "glass", "brick"};
    return rf_scene_material(scene, names[rf_below(rng, RF_COUNT(names))]);
}

static void wall(rf_scene *scene, rf_v2 a, rf_v2 b, double bottom, double top, uint32_t material) {
    rf_scene_add_quad(scene, at(a, bottom), at(b, bottom), at(b, top), at(a, top), material);
}

static void triangle(rf_scene *scene, rf_v3 a, rf_v3 b, rf_v3 c, uint32_t material) {
    uint32_t first = (uint32_t)scene->vertex.n;
    rf_v3 corner[3] = {a, b, c};
    RF_APPEND(scene->vertex, corner, RF_COUNT(corner));
    rf_scene_add_triangle(scene, first, first + 1, first + 2, material);
}

static void prism(rf_scene *scene, const rf_v2 *point, size_t outer, size_t inner, double bottom, double top,
                  uint32_t material) {
    rf_ring rings[2] = {{0, outer, false}, {outer, inner, true}};
    rf_scene_add_prism(scene, &(rf_prism){point, rings, inner ? 2 : 1, bottom, top, material,
                                          rf_scene_material(scene, "concrete"), .raised = bottom > 0});
}

void rf_build_house(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    uint32_t material = wall_material(scene, rng), roof = rf_scene_material(scene, "metal");
    const rf_v2 *c = lot->corner;
    rf_v2 size = rf_lot_size(lot);
    double hip = rf_chance(rng, 0.4) ? fmin(0.45, 0.5 * size.y / size.x) : 0,
           ridge = height + fmin(7, size.y * rf_uniform(rng, 0.15, 0.5));
    rf_v3 near = at(rf_lot_point(lot, hip, 0.5), ridge), far = at(rf_lot_point(lot, 1 - hip, 0.5), ridge);
    for (int k = 0; k < 4; k++) wall(scene, c[k], c[(k + 1) % 4], 0, height, material);
    rf_scene_add_quad(scene, at(c[0], height), at(c[1], height), far, near, roof);
    rf_scene_add_quad(scene, at(c[2], height), at(c[3], height), near, far, roof);
    triangle(scene, at(c[3], height), at(c[0], height), near, hip > 0 ? roof : material);
    triangle(scene, at(c[1], height), at(c[2], height), far, hip > 0 ? roof : material);
}

void rf_build_flat(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    rf_v2 p[24];
    size_t n = 0, steps = 1 + rf_below(rng, 4);
    double depth = 0;
    /* The front steps in and out a little, and the back may have a deep notch. */
    for (size_t k = 0; k < steps; k++) {
        if (k) depth = depth > 0 ? 0 : rf_uniform(rng, 0.02, 0.12);
        p[n++] = rf_lot_point(lot, (double)k / (double)steps, depth);
        p[n++] = rf_lot_point(lot, (double)(k + 1) / (double)steps, depth);
    }
    size_t shape = rf_below(rng, 3);
    double left = rf_uniform(rng, 0.25, 0.45), right = rf_uniform(rng, 0.55, 0.75),
           notch = rf_uniform(rng, 0.35, 0.7);
    if (shape != 1) p[n++] = lot->corner[2];
    if (shape == 2) p[n++] = rf_lot_point(lot, right, 1);
    if (shape) {
        p[n++] = rf_lot_point(lot, shape == 1 ? 1 : right, notch);
        p[n++] = rf_lot_point(lot, left, notch);
        p[n++] = rf_lot_point(lot, left, 1);
    }
    p[n++] = lot->corner[3];
    prism(scene, p, n, 0, 0, height, wall_material(scene, rng));
}

void rf_build_courtyard(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    double s = rf_uniform(rng, 0.2, 0.35), t = rf_uniform(rng, 0.2, 0.35);
    rf_lot yard = rf_lot_part(lot, s, t, 1 - s, 1 - t);
    rf_v2 p[8];
    memcpy(p, lot->corner, sizeof lot->corner);
    memcpy(p + 4, yard.corner, sizeof yard.corner);
    prism(scene, p, 4, 4, 0, height, wall_material(scene, rng));
}

void rf_build_tower(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    uint32_t material = wall_material(scene, rng);
    if (rf_chance(rng, 0.6)) {
        size_t tiers = 2 + rf_below(rng, 2);
        for (size_t k = 0; k < tiers; k++) {
            double in = 0.12 * (double)k;
            rf_lot tier = rf_lot_part(lot, in, in, 1 - in, 1 - in);
            prism(scene, tier.corner, 4, 0, 0, height * (double)(k + 1) / (double)tiers, material);
        }
        return;
    }
    rf_v2 p[16];
    size_t sides = 6 + rf_below(rng, 11);
    for (size_t k = 0; k < sides; k++) {
        double angle = 2 * RF_PI * (double)k / (double)sides;
        p[k] = rf_lot_point(lot, 0.5 + 0.48 * cos(angle), 0.5 + 0.48 * sin(angle));
    }
    rf_v3 tip = at(rf_lot_point(lot, 0.5, 0.5), height * rf_uniform(rng, 1.05, 1.4));
    for (size_t k = 0; k < sides; k++) {
        wall(scene, p[k], p[(k + 1) % sides], 0, height, material);
        triangle(scene, at(p[k], height), at(p[(k + 1) % sides], height), tip,
                 rf_scene_material(scene, "metal"));
    }
}

#define MOST_SIDES 12

/* A level, regular polygon. */
typedef struct {
    rf_v2 centre;
    double radius, turn, z;
    size_t sides;
} ring;

static rf_v3 corner_of(ring r, size_t k) {
    double angle = r.turn + 2 * RF_PI * (double)(k % r.sides) / (double)r.sides;
    return rf_vec(r.centre.x + r.radius * cos(angle), r.centre.y + r.radius * sin(angle), r.z);
}

/* Builds on from a ring to one that is higher and `widening` times as wide, or to a tip if that is 0. */
static ring raise_ring(rf_scene *scene, ring from, double rise, double widening, uint32_t material) {
    ring to = from;
    to.z += rise;
    to.radius *= widening;
    for (size_t k = 0; k < from.sides; k++)
        if (widening > 0)
            rf_scene_add_quad(scene, corner_of(from, k), corner_of(from, k + 1), corner_of(to, k + 1),
                              corner_of(to, k), material);
        else triangle(scene, corner_of(from, k), corner_of(from, k + 1), corner_of(to, k), material);
    return to;
}

/* An upright drum under a dome of a few courses, which ends in a point. */
static void build_turret(rf_scene *scene, rf_rng *rng, ring foot, size_t courses, uint32_t material) {
    const uint32_t roof = rf_scene_material(scene, "metal");
    const double size = foot.radius;
    ring top = raise_ring(scene, foot, size * rf_uniform(rng, 1, 3), 1, material);
    for (size_t k = 0; k < courses; k++) {
        double rise = size * rf_uniform(rng, 0.3, 0.8);
        top = raise_ring(scene, top, rise, k ? rf_uniform(rng, 0.4, 0.85) : rf_uniform(rng, 0.7, 1.3), roof);
    }
    raise_ring(scene, top, size * rf_uniform(rng, 0.5, 3), 0, roof);
}

/* A square in a corner of the lot. */
static rf_lot shaft_on(const rf_lot *lot, rf_rng *rng, double *side) {
    const rf_v2 size = rf_lot_size(lot);
    *side = fmin(fmin(size.x, size.y), rf_uniform(rng, 7, 15));
    return rf_lot_part(lot, 0, 0, *side / size.x, *side / size.y);
}

void rf_build_steeple(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    const uint32_t material = wall_material(scene, rng);
    double side;
    const rf_lot shaft = shaft_on(lot, rng, &side);
    prism(scene, shaft.corner, 4, 0, 0, height, material);
    ring lantern = {rf_lot_point(&shaft, 0.5, 0.5), .z = height};
    lantern.radius = side * rf_uniform(rng, 0.2, 0.33);
    lantern.turn = rf_uniform(rng, 0, RF_PI);
    lantern.sides = 6 + rf_below(rng, MOST_SIDES - 5);
    build_turret(scene, rng, lantern, rf_below(rng, 4), material);
    if (rf_chance(rng, 0.4)) return;
    for (int k = 0; k < 4; k++) {
        const rf_v2 corner = rf_lot_point(&shaft, k % 2 ? 0.88 : 0.12, k / 2 ? 0.88 : 0.12);
        build_turret(scene, rng, (ring){corner, 0.1 * side, lantern.turn, height, 4 + lantern.sides % 3}, 0,
                     material);
    }
}

/* Most of a ball, from a neck to a narrower one. The angles are from its lowest point. */
static ring raise_bulb(rf_scene *scene, rf_rng *rng, ring neck, double first_angle, uint32_t material) {
    const size_t courses = 4 + rf_below(rng, 4);
    const double step = (0.88 * RF_PI - first_angle) / (double)courses;
    const double half_height = neck.radius / sin(first_angle) * rf_uniform(rng, 0.7, 1.2);
    for (size_t k = 0; k < courses; k++) {
        const double from = first_angle + step * (double)k, to = from + step;
        neck = raise_ring(scene, neck, half_height * (cos(from) - cos(to)), sin(to) / sin(from), material);
    }
    return neck;
}

void rf_build_onion_tower(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    const uint32_t material = wall_material(scene, rng), metal = rf_scene_material(scene, "metal");
    double side;
    const rf_lot shaft = shaft_on(lot, rng, &side);
    ring neck = {rf_lot_point(&shaft, 0.5, 0.5), .radius = side / 2};
    neck.turn = rf_uniform(rng, 0, RF_PI);
    neck.sides = 4 + 2 * rf_below(rng, MOST_SIDES / 2 - 1);
    neck = raise_ring(scene, neck, height, 1, material);
    neck = raise_ring(scene, neck, 0, rf_uniform(rng, 0.3, 0.7), metal); /* a terrace */
    for (size_t bulbs = 1 + rf_below(rng, 2); bulbs; bulbs--) {
        if (rf_chance(rng, 0.4))
            neck = raise_ring(scene, neck, neck.radius * rf_uniform(rng, 0.2, 1), 1, material);
        neck = raise_bulb(scene, rng, neck, rf_uniform(rng, 0.4, 1), metal);
    }
    raise_ring(scene, neck, side * rf_uniform(rng, 0.2, 0.8), 0, metal);
}

static void wall_with_door(rf_scene *scene, rf_rng *rng, rf_v2 a, rf_v2 b, double height, uint32_t material) {
    double width = fmin(0.6, rf_uniform(rng, 1, 3) / length(a, b)), start = rf_uniform(rng, 0.1, 0.9 - width);
    rf_v2 left = between(a, b, start), right = between(a, b, start + width);
    wall(scene, a, left, 0, height, material);
    wall(scene, left, right, fmin(2.1, 0.8 * height), height, material);
    wall(scene, right, b, 0, height, material);
}

static void partition(rf_scene *scene, rf_rng *rng, const rf_lot *room, double height, int levels) {
    rf_v2 size = rf_lot_size(room);
    if (!levels || fmax(size.x, size.y) < rf_uniform(rng, 6, 14)) return;
    double cut = rf_uniform(rng, 0.3, 0.7);
    bool along = size.x > size.y;
    rf_lot first = rf_lot_part(room, 0, 0, along ? cut : 1, along ? 1 : cut),
           second = rf_lot_part(room, along ? cut : 0, along ? 0 : cut, 1, 1);
    wall_with_door(scene, rng, second.corner[0], first.corner[2], height,
                   rf_scene_material(scene, "plasterboard"));
    partition(scene, rng, &first, height, levels - 1);
    partition(scene, rng, &second, height, levels - 1);
}

void rf_build_rooms(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height) {
    scene->object.at[scene->current_object].no_rooms = false;
    uint32_t material = wall_material(scene, rng);
    const rf_v2 *c = lot->corner;
    for (int k = 0; k < 4; k++) wall_with_door(scene, rng, c[k], c[(k + 1) % 4], height, material);
    rf_scene_add_quad(scene, at(c[0], height), at(c[1], height), at(c[2], height), at(c[3], height),
                      rf_scene_material(scene, "concrete"));
    partition(scene, rng, lot, height, 4);
}
