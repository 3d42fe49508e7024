#include "files/import/ground_builder.h"

#include "files/import/land_cover.h"
#include "scene/model/objects.h"
#include "scene/model/prism.h"
#include "scene/model/terrain.h"

#define USUAL_TERRAIN_ERROR 1.0 /* metres */
#define SHORE_ERROR 30.0
#define LOWEST_POLDER (-12.0f) /* metres; lower ground is the sea floor, or one of a few basins */
#define BARE_GROUND "medium_dry_ground"
#define DEPTH 10.0 /* metres of soil or water, so that neither is a thin slab */
/* Water, for the reflection of a grazing ray, which hardly depends on either. */
#define WATER_PERMITTIVITY 80.0
#define WATER_CONDUCTIVITY 1.0

/* Dry land far under sea level. */
static bool is_in_basin(rf_place place) {
    static const rf_geo_box basins[] = {{35.0, 30.3, 35.8, 33.0},     /* the Jordan valley */
                                        {44.5, 36.4, 58.5, 50.5},     /* round the Caspian */
                                        {-117.3, 35.8, -116.5, 37.0}, /* Death Valley */
                                        {-116.3, 32.5, -115.3, 33.8}, /* the Salton Sink */
                                        {24.3, 28.7, 31.2, 30.6},     /* Qattara, Siwa and Faiyum */
                                        {88.5, 42.4, 90.2, 43.0},     /* Turpan */
                                        {39.8, 13.0, 41.2, 14.7},     /* Danakil */
                                        {42.2, 11.5, 42.5, 11.8},     /* Lake Assal */
                                        {136.6, -29.5, 137.9, -27.7}, /* Lake Eyre */
                                        {5.8, 33.7, 8.1, 34.7},       /* the chotts */
                                        {-71.9, 18.3, -71.3, 18.6},   /* Enriquillo */
                                        {-68.8, -49.8, -68.0, -49.3}, /* San Julian */
                                        {6.2, 50.8, 6.7, 51.2}};      /* the Rhineland's open mines */
    for (size_t i = 0; i < RF_COUNT(basins); i++)
        if (rf_geo_box_holds(basins[i], place)) return true;
    return false;
}

static void flood_to(rf_height_lattice *l, float level) {
    for (size_t i = 0; i < l->side * l->side; i++) {
        l->sea[i] = l->height[i] <= level;
        l->height[i] = fmaxf(l->height[i], level);
    }
}

/* A raster gives the sea as 0 m, or gives its floor. Either reaches the raster's edge, which a pit does not.
 */
static void find_sea(const rf_scene *scene, const rf_source_file *source, rf_height_lattice *l) {
    const size_t nodes = l->side * l->side;
    l->sea = rf_lattice_flood(l, 0);
    if (source->options->has_sea_level) {
        flood_to(l, (float)source->options->sea_level);
        return;
    }
    float deepest = 0, lowest = 0, highest = 0;
    for (size_t i = 0; i < nodes; i++) {
        if (l->sea[i]) deepest = fminf(deepest, l->height[i]);
        lowest = fminf(lowest, l->height[i]);
        highest = fmaxf(highest, l->height[i]);
    }
    const bool may_be_sea = !is_in_basin(scene->origin), has_floor = may_be_sea && deepest < LOWEST_POLDER;
    for (size_t i = 0; i < nodes; i++) {
        if (l->sea[i] && has_floor) l->height[i] = 0;
        l->sea[i] &= l->height[i] == 0 && (has_floor || highest > 0);
    }
    if (has_floor)
        rf_warn("%s: goes down to %.0f m, which is taken for the sea floor and covered with water at 0 m; if "
                "it is land, add --sea-level=-11000",
                source->path, deepest);
    else if (may_be_sea && lowest < LOWEST_POLDER)
        rf_warn("%s: has ground %.0f m under sea level; if that is a lake's or the sea's floor, give the "
                "water's height with --sea-level",
                source->path, -lowest);
}

static uint32_t water_material(rf_scene *scene) {
    const size_t known = scene->material.n;
    const uint32_t index = rf_role_material(scene, NULL, "water");
    if (index < known) return index;
    rf_material *m = &scene->material.at[index];
    memcpy(m->model, "custom", sizeof "custom");
    m->permittivity = WATER_PERMITTIVITY;
    m->conductivity = WATER_CONDUCTIVITY;
    m->thickness = DEPTH;
    m->roughness.stated = true; /* as smooth */
    return index;
}

static uint32_t land_material(rf_scene *scene, bool is_bare) {
    const size_t known = scene->material.n;
    const uint32_t index = rf_role_material(scene, NULL, "ground");
    if (index < known || !is_bare) return index;
    memcpy(scene->material.at[index].model, BARE_GROUND, sizeof BARE_GROUND);
    scene->material.at[index].thickness = DEPTH;
    return index;
}

/* A scene that is being widened has its ground already. */
static void begin_ground(rf_scene *scene) {
    for (uint32_t i = 0; i < scene->object.n; i++) {
        scene->current_object = i;
        if (scene->object.at[i].role == RF_ROLE_GROUND && !strcmp(scene->object.at[i].name, "ground")) return;
    }
    rf_scene_add_object(scene, "ground", RF_ROLE_GROUND);
}

void rf_add_ground(rf_scene *scene, const rf_ground_source *from, rf_height_lattice *l,
                   const rf_rectangle *inner) {
    const rf_town_features *map = from->source->map;
    const double error = from->source->options->terrain_error;
    rf_lattice_fill_voids(l);
    if (from->is_surveyed) find_sea(scene, from->source, l);
    l->water = rf_zalloc(l->side * l->side, sizeof *l->water);
    for (size_t i = 0; from->is_surveyed && map->has_coast && i < l->side * l->side; i++)
        l->water[i] = l->height[i] == 0;
    if (from->cover) rf_mark_water(&map->cover, from->cover, l->area, l->side, l->water);
    begin_ground(scene);
    rf_terrain_style style = {error > 0 ? error : USUAL_TERRAIN_ERROR, SHORE_ERROR,
                              .land = land_material(scene, from->is_surveyed)};
    style.water = water_material(scene);
    if (inner) rf_scene_surround_terrain(scene, *inner, l, &style);
    else rf_scene_add_terrain(scene, l, &style);
    scene->made_ground = l->area;
}

void rf_add_ground_under_buildings(rf_scene *scene, const rf_source_file *source) {
    const rf_box all = rf_scene_bounds(scene);
    rf_height_lattice l = {rf_rectangle_widened(rf_plan_of(all), RF_GROUND_MARGIN), .side = RF_FLAT_LATTICE};
    l.height = rf_alloc(l.side * l.side, sizeof *l.height);
    for (size_t i = 0; i < l.side * l.side; i++) l.height[i] = NAN;
    rf_box *bounds = rf_object_bounds(scene);
    double highest = all.low.z;
    for (size_t i = 0; i < scene->object.n; i++) {
        const rf_box b = bounds[i];
        if (scene->object.at[i].role != RF_ROLE_BUILDING || b.low.x > b.high.x) continue;
        float *foot =
            &l.height[rf_lattice_node(&l, (rf_v2){(b.low.x + b.high.x) / 2, (b.low.y + b.high.y) / 2})];
        *foot = fminf(*foot, (float)b.low.z);
        highest = fmax(highest, b.low.z);
    }
    if (!scene->has_area) scene->area = rf_plan_of(all);
    scene->has_area = true;
    if (highest - all.low.z > RF_HILLY) {
        rf_add_ground(scene, &(rf_ground_source){.source = source}, &l, NULL);
        scene->made_ground = (rf_rectangle){{0, 0}, {0, 0}}; /* nothing is known of what lies round it */
        rf_warn("%s: has no terrain, so its ground is drawn through the feet of its buildings; a raster is "
                "better",
                source->path);
    } else {
        begin_ground(scene);
        rf_scene_add_ground(scene, l.area.low, l.area.high, all.low.z, land_material(scene, false));
    }
    free(bounds);
    rf_lattice_free(&l);
}
