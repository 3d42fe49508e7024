/* Procedural towns: streets cut the ground into blocks, and each block is built up in one style. */
#include "scene/generate/buildings.h"
#include "scene/generate/families.h"
#include "scene/model/polygon.h"

#include <stdio.h>

typedef struct {
    rf_scene *scene;
    rf_rng *rng;
    double block, street, house, height; /* typical sizes, in metres */
    double spread;                       /* of the logarithm of the heights */
    double pitched, terraced, open;      /* the shares of pitched roofs, of terraced blocks and of squares */
    double steeples;                     /* the share of the houses that are one */
    bool domes;                          /* whether those have onion domes */
    double bend;                         /* how far streets and fronts stray from straight; 0 on a grid */
    rf_v2 plaza;
    double cleared; /* the radius around the plaza that blocks keep out of */
} town;

static double some_height(town *t) {
    return fmax(3, t->height * exp(t->spread * rf_uniform(t->rng, -1, 1)));
}

static bool in_plaza(const town *t, const rf_lot *lot) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            rf_v2 p = rf_lot_point(lot, i / 2.0, j / 2.0);
            if (hypot(p.x - t->plaza.x, p.y - t->plaza.y) < t->cleared) return true;
        }
    return false;
}

static void begin_building(town *t) {
    char name[32];
    snprintf(name, sizeof name, "building-%zu", t->scene->object.n + 1);
    rf_scene_begin_shell(t->scene, name);
}

static void build_one(town *t, const rf_lot *lot) {
    if (in_plaza(t, lot)) return;
    begin_building(t);
    double height = some_height(t), kind = rf_uniform(t->rng, 0, 1);
    if (t->steeples > 0 && rf_chance(t->rng, t->steeples))
        (t->domes ? rf_build_onion_tower : rf_build_steeple)(t->scene, t->rng, lot,
                                                             t->height * rf_uniform(t->rng, 1.5, 4));
    else if (rf_chance(t->rng, t->pitched)) rf_build_house(t->scene, t->rng, lot, height);
    else if (kind < 0.04) rf_build_rooms(t->scene, t->rng, lot, fmin(height, 6));
    else if (kind < 0.12) rf_build_tower(t->scene, t->rng, lot, 2 * height);
    else rf_build_flat(t->scene, t->rng, lot, height);
}

/* Houses wall to wall along s, their fronts not quite in line. */
static void build_row(town *t, const rf_lot *row) {
    int count = (int)fmax(1, round(rf_lot_size(row).x / t->house));
    double from = 0, front = 0;
    for (int k = 1; k <= count; k++) {
        double to = k == count ? 1 : (k + rf_uniform(t->rng, -0.3, 0.3)) / count,
               next = t->bend * rf_uniform(t->rng, 0, 0.6);
        rf_lot lot = rf_lot_part(row, from, 0, to, rf_uniform(t->rng, 0.75, 1));
        lot.corner[0] = rf_lot_point(row, from, front);
        lot.corner[1] = rf_lot_point(row, to, next);
        if (!rf_chance(t->rng, 0.06)) build_one(t, &lot);
        from = to;
        front = next;
    }
}

static rf_lot turned(const rf_lot *lot) {
    return (rf_lot){{lot->corner[1], lot->corner[2], lot->corner[3], lot->corner[0]}};
}

static void build_terrace(town *t, rf_lot block) {
    double depth = rf_uniform(t->rng, 10, 18);
    for (int side = 0; side < 4; side++, block = turned(&block)) {
        rf_v2 size = rf_lot_size(&block);
        rf_lot row = rf_lot_part(&block, 0, 0, 1 - fmin(0.45, depth / size.x), fmin(0.45, depth / size.y));
        build_row(t, &row);
    }
}

static void build_detached(town *t, const rf_lot *block) {
    rf_v2 size = rf_lot_size(block);
    double pitch = t->house * rf_uniform(t->rng, 1.2, 2.5),
           gap = rf_chance(t->rng, 0.35) ? 0 : rf_uniform(t->rng, 0.05, 0.25);
    int nx = (int)fmax(1, round(size.x / pitch)), ny = (int)fmax(1, round(size.y / pitch));
    for (int i = 0; i < nx; i++)
        for (int j = 0; j < ny; j++) {
            double s = gap * rf_uniform(t->rng, 0.3, 1), u = gap * rf_uniform(t->rng, 0.3, 1);
            rf_lot lot = rf_lot_part(block, (i + s) / nx, (j + u) / ny, (i + 1 - s) / nx, (j + 1 - u) / ny);
            if (rf_chance(t->rng, 0.5)) lot = turned(&lot);
            if (!rf_chance(t->rng, 0.1)) build_one(t, &lot);
        }
}

static void build_block(town *t, const rf_lot *block) {
    rf_v2 size = rf_lot_size(block);
    if (fmin(size.x, size.y) < 6 || rf_chance(t->rng, t->open)) return;
    if (rf_chance(t->rng, 0.1) && !in_plaza(t, block)) {
        begin_building(t);
        rf_build_courtyard(t->scene, t->rng, block, some_height(t));
    } else if (fmin(size.x, size.y) > 25 && rf_chance(t->rng, t->terraced)) build_terrace(t, *block);
    else build_detached(t, block);
}

static void lay_grid(town *t, const rf_lot *ground, double size) {
    int nx = (int)fmax(2, round(size / t->block / rf_uniform(t->rng, 1, 1.8))),
        ny = (int)fmax(2, round(size / t->block));
    double s = fmin(0.4 / nx, t->street * rf_uniform(t->rng, 0.5, 0.8) / size),
           u = fmin(0.4 / ny, t->street / 2 / size);
    for (int i = 0; i < nx; i++)
        for (int j = 0; j < ny; j++) {
            rf_lot block = rf_lot_part(ground, (double)i / nx + s, (double)j / ny + u, (i + 1.0) / nx - s,
                                       (j + 1.0) / ny - u);
            build_block(t, &block);
        }
}

/* Cuts a district in two with a slanting street, until the parts are blocks. Early streets are wide. */
static void lay_irregular(town *t, rf_lot district) {
    rf_v2 size = rf_lot_size(&district);
    if (size.y > size.x) district = turned(&district);
    double longest = fmax(size.x, size.y);
    if (longest < t->block * rf_uniform(t->rng, 1, 1.6)) {
        build_block(t, &district);
        return;
    }
    double half = fmin(0.15, t->street * (longest > 4 * t->block ? 0.9 : 0.45) *
                                 rf_uniform(t->rng, 0.6, 1.3) / longest);
    double cut = rf_uniform(t->rng, 0.4, 0.6), slant = t->bend * rf_uniform(t->rng, -0.6, 0.6);
    const rf_v2 *c = district.corner;
    lay_irregular(t, (rf_lot){{c[0], rf_lot_point(&district, cut - slant - half, 0),
                               rf_lot_point(&district, cut + slant - half, 1), c[3]}});
    lay_irregular(t, (rf_lot){{rf_lot_point(&district, cut - slant + half, 0), c[1], c[2],
                               rf_lot_point(&district, cut + slant + half, 1)}});
}

/* A large square or circus: rows that face one open space, with a street at each corner. */
static void lay_plaza(town *t, double size) {
    double radius = fmin(0.35 * size, rf_uniform(t->rng, 40, 170)),
           outer = radius + rf_uniform(t->rng, 15, 30), turn = rf_uniform(t->rng, 0, RF_PI);
    double sides = 4 + (double)rf_below(t->rng, 11), gap = fmin(0.3 * RF_PI / sides, t->street / 2 / radius),
           stray = fmax(0, size / 2 - outer) / 2;
    t->plaza.x = rf_uniform(t->rng, -stray, stray);
    t->plaza.y = rf_uniform(t->rng, -stray, stray);
    for (int side = 0; side < (int)sides; side++) {
        rf_lot row;
        for (int k = 0; k < 4; k++) {
            double angle =
                       turn + 2 * RF_PI * side / sides + (k == 1 || k == 2 ? gap : 2 * RF_PI / sides - gap),
                   reach = k < 2 ? radius : outer;
            row.corner[k] = (rf_v2){t->plaza.x + reach * cos(angle), t->plaza.y + reach * sin(angle)};
        }
        build_row(t, &row);
    }
    double half = radius * rf_uniform(t->rng, 0.05, 0.2), x = t->plaza.x, y = t->plaza.y;
    begin_building(t);
    if (rf_chance(t->rng, 0.5))
        rf_build_tower(
            t->scene, t->rng,
            &(rf_lot){
                {{x - half, y - half}, {x + half, y - half}, {x + half, y + half}, {x - half, y + half}}},
            2 * some_height(t));
    t->cleared = outer;
}

static double log_uniform(rf_rng *rng, double low, double high) {
    return low * pow(high / low, rf_uniform(rng, 0, 1));
}

static void make_old(town *t) {
    t->street = log_uniform(t->rng, 8, 22);
    t->height = log_uniform(t->rng, 12, 24);
    t->spread = rf_uniform(t->rng, 0.08, 0.35);
    t->pitched = rf_uniform(t->rng, 0.4, 0.95);
    t->terraced = rf_uniform(t->rng, 0.7, 1);
    t->open = rf_uniform(t->rng, 0.02, 0.12);
    t->steeples = log_uniform(t->rng, t->domes ? 0.008 : 0.003, 0.03);
}

rf_scene *rf_city(rf_layout layout, double size, rf_rng *rng, rf_region *region) {
    town t = {.scene = rf_scene_new("city"), .rng = rng};
    bool interior = layout == RF_LAYOUT_INTERIOR;
    if (size <= 0) size = interior ? log_uniform(rng, 10, 50) : log_uniform(rng, 150, 1000);
    if (layout == RF_LAYOUT_ANY) layout = rf_chance(rng, 0.4) ? RF_LAYOUT_GRID : RF_LAYOUT_IRREGULAR;
    double x = size / 2, y = interior ? x * rf_uniform(rng, 0.4, 1) : x;
    rf_lot ground = {{{-x, -y}, {x, -y}, {x, y}, {-x, y}}};
    if (interior) {
        double ceiling = rf_uniform(rng, 2.6, 6);
        begin_building(&t);
        rf_build_rooms(t.scene, rng, &ground, ceiling);
        *region =
            (rf_region){{-0.98 * x, -0.98 * y}, {0.98 * x, 0.98 * y}, {1, ceiling - 0.1}, {0.7, 2}, false};
    } else {
        t.block = rf_uniform(rng, 45, 110);
        t.street = log_uniform(rng, 8, 30);
        t.house = log_uniform(rng, 11, 30);
        t.height = log_uniform(rng, 8, 40);
        t.spread = rf_uniform(rng, 0.15, 0.9);
        t.pitched = t.height > 25 || rf_chance(rng, 0.3) ? 0 : rf_uniform(rng, 0.3, 0.95);
        t.terraced = rf_uniform(rng, 0.1, 1);
        t.open = rf_uniform(rng, 0.02, 0.25);
        t.bend = layout == RF_LAYOUT_GRID ? 0 : rf_uniform(rng, 0.08, 0.3);
        t.domes = layout == RF_LAYOUT_DOMES;
        if (t.domes || layout == RF_LAYOUT_OLD_TOWN) make_old(&t);
        if (layout != RF_LAYOUT_GRID && !t.domes && size > 100 && rf_chance(rng, 0.45)) lay_plaza(&t, size);
        if (layout == RF_LAYOUT_GRID) lay_grid(&t, &ground, size);
        else lay_irregular(&t, ground);
        *region = (rf_region){{-x, -y}, {x, y}, {2, 50}, {1, 2}, true};
    }
    rf_scene_begin_object(t.scene, "ground", RF_ROLE_GROUND);
    rf_scene_add_ground(t.scene, (rf_v2){-1.1 * x, -1.1 * y}, (rf_v2){1.1 * x, 1.1 * y}, 0,
                        rf_scene_material(t.scene, "concrete"));
    return t.scene;
}
