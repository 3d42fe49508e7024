#include "files/import/surroundings.h"

#include "files/import/buildings.h"
#include "files/import/ground_builder.h"
#include "files/import/land_cover.h"
#include "files/import/town_builder.h"
#include "scene/model/roles.h"

/* Metres from the scene. */
#define STEP 250.0 /* by which it grows, so that antennas near each other share one */
#define FARTHEST_HILL 1e5
#define FARTHEST_PLANE 1e4
#define FARTHEST_BUILDING 2e3

struct rf_sources {
    rf_paths_list owned; /* the files, and then the options' texts */
    size_t files;
    rf_load_options options;
    rf_gate gate;
    rf_scene *latest;
    rf_rectangle reach; /* of that */
};

rf_sources *rf_sources_new(const char *const *paths, size_t count, const rf_load_options *options) {
    rf_sources *s = rf_zalloc(1, sizeof *s);
    s->files = count;
    s->options = *options;
    for (size_t i = 0; i < count; i++) {
        char *folder = *paths[i] == '/' ? NULL : realpath(".", NULL);
        RF_PUSH(s->owned, rf_format("%s%s%s", folder ? folder : "", folder ? "/" : "", paths[i]));
        free(folder);
    }
    for (size_t i = 0; i < options->material_rules; i++)
        RF_PUSH(s->owned, rf_strdup(options->material_rule[i]));
    RF_PUSH(s->owned, options->height_column ? rf_strdup(options->height_column) : NULL);
    s->options.material_rule = (const char *const *)s->owned.at + count;
    s->options.height_column = s->owned.at[s->owned.n - 1];
    s->options.role_rules = 0;
    s->options.surface = NULL;
    return s;
}

void rf_sources_free(rf_sources *s) {
    if (!s) return;
    RF_EACH(char *, text, s->owned) free(*text);
    free((void *)s->owned.at);
    rf_scene_release(s->latest);
    free(s);
}

static rf_geo_box box_of_plan(const rf_scene *scene, rf_rectangle r) {
    const rf_place low = rf_scene_place_of(scene, r.low), high = rf_scene_place_of(scene, r.high);
    return (rf_geo_box){low.longitude, low.latitude, high.longitude, high.latitude};
}

static rf_v2 *points_of(const rf_scene *scene, const rf_footprints *layer) {
    rf_v2 *point = rf_alloc(layer->place.n, sizeof *point);
    for (size_t i = 0; i < layer->place.n; i++) point[i] = rf_scene_point_at(scene, layer->place.at[i]);
    return point;
}

static void add_outer_buildings(rf_scene *scene, const rf_source_file *source, rf_geo_box inner,
                                bool is_surveyed) {
    rf_footprints *all = &source->map->buildings;
    size_t kept = 0;
    RF_EACH(const rf_footprint, f, all->footprint)
        if (!rf_footprint_reaches(all, f, inner)) all->footprint.at[kept++] = *f;
    all->footprint.n = kept;
    if (!kept) return;
    rf_v2 *corner = points_of(scene, all);
    rf_scene *terrain = rf_scene_copy(scene);
    rf_add_buildings(all, corner, terrain, is_surveyed, NULL, scene, source);
    rf_scene_release(terrain);
    free(corner);
}

static bool sample_ground(const rf_elevation *rasters, rf_scene *scene, rf_height_lattice *l, rf_error *err) {
    if (rasters->count) return rf_sample_elevation(rasters, scene, NULL, l, err);
    l->side = RF_FLAT_LATTICE;
    l->height = rf_zalloc(l->side * l->side, sizeof *l->height);
    return true;
}

typedef struct {
    const rf_v3 *point;
    size_t count, beyond_rasters;
} antennas;

static rf_scene *widened(const rf_sources *s, const rf_scene_files *files, rf_scene *inner,
                         rf_rectangle reach, antennas *a, rf_error *err) {
    const rf_rectangle had = inner->made_ground,
                       near = rf_rectangle_widened(had, fmax(FARTHEST_BUILDING, s->options.margin));
    rf_load_options options = s->options;
    options.box = box_of_plan(
        inner, (rf_rectangle){{fmax(reach.low.x, near.low.x), fmax(reach.low.y, near.low.y)},
                              {fmin(reach.high.x, near.high.x), fmin(reach.high.y, near.high.y)}});
    rf_town_features map = {0};
    const rf_source_file source = {inner->name, {0}, &options, &map};
    const rf_elevation rasters = rf_rasters_among(files, &options);
    const double room = fmax(reach.high.x - reach.low.x, reach.high.y - reach.low.y) / 10; /* for the seam */
    rf_height_lattice lattice = {.area = rf_rectangle_widened(reach, room)};
    rf_scene *scene = NULL;
    if (rf_read_map_again(files, &source, err) && sample_ground(&rasters, inner, &lattice, err)) {
        for (size_t i = 0; i < a->count; i++)
            a->beyond_rasters +=
                isnan(lattice.height[rf_lattice_node(&lattice, (rf_v2){a->point[i].x, a->point[i].y})]) != 0;
        scene = rf_scene_copy(inner);
        rf_sites_free(&scene->sites);
        scene->sites.conventions.within = inner->sites.conventions.within;
        if (!scene->has_area) scene->area = rf_plan_of(rf_scene_bounds(inner));
        scene->has_area = true;
        rf_v2 *cover = points_of(scene, &map.cover);
        rf_add_ground(scene, &(rf_ground_source){&source, cover, rasters.count > 0}, &lattice, &had);
        if (options.boxed)
            add_outer_buildings(scene, &source,
                                inner->unwidened.geometry ? box_of_plan(inner, had) : s->options.box,
                                rasters.count > 0);
        rf_add_vegetation(&map.cover, cover, &had, scene);
        free(cover);
        rf_scene_clean(scene);
        rf_scene_map_materials(scene, options.material_rule, options.material_rules, false, err);
        scene->unwidened = rf_identity_of(inner);
    }
    rf_lattice_free(&lattice);
    rf_town_features_free(&map);
    if (!scene || rf_scene_check(scene, err)) return scene;
    rf_scene_release(scene);
    return NULL;
}

/* How far an edge must move outwards. */
static double in_steps(double beyond) {
    return beyond > 0 ? STEP * ceil((beyond + RF_GROUND_MARGIN) / STEP) : 0;
}

static rf_rectangle reach_for(rf_rectangle had, const antennas *a, double farthest) {
    rf_box all = {{had.low.x, had.low.y, 0}, {had.high.x, had.high.y, 0}};
    for (size_t i = 0; i < a->count; i++)
        if (rf_rectangle_holds(rf_rectangle_widened(had, farthest), (rf_v2){a->point[i].x, a->point[i].y}))
            rf_box_grow(&all, a->point[i]);
    return (rf_rectangle){
        {had.low.x - in_steps(had.low.x - all.low.x), had.low.y - in_steps(had.low.y - all.low.y)},
        {had.high.x + in_steps(all.high.x - had.high.x), had.high.y + in_steps(all.high.y - had.high.y)}};
}

static bool is_same(rf_rectangle a, rf_rectangle b) {
    return rf_rectangle_holds(a, b.low) && rf_rectangle_holds(a, b.high) && rf_rectangle_holds(b, a.low) &&
           rf_rectangle_holds(b, a.high);
}

rf_scene *rf_scene_reaching(rf_sources *s, rf_scene *scene, const rf_v3 *point, size_t count, rf_error *err) {
    const rf_rectangle had = scene->made_ground;
    antennas a = {point, count, 0};
    if (!s || !(had.high.x > had.low.x) || s->options.crop || is_same(reach_for(had, &a, FARTHEST_HILL), had))
        return rf_scene_retain(scene);
    rf_scene_files files = {0};
    rf_scene *result = NULL;
    if (rf_sort_scene_files((const char *const *)s->owned.at, s->files, &files, err)) {
        const rf_rectangle reach =
            reach_for(had, &a, fmax(files.raster.n ? FARTHEST_HILL : FARTHEST_PLANE, 2 * s->options.margin));
        rf_watch silent = rf_silent_watch(), *outer = rf_watch_swap(&silent);
        rf_gate_enter(&s->gate);
        if (!is_same(reach, had) && !(s->latest && is_same(reach, s->reach))) {
            rf_scene_release(s->latest);
            s->latest = widened(s, &files, scene, s->reach = reach, &a, err);
        }
        result = is_same(reach, had) ? scene : s->latest;
        if (result) rf_scene_retain(result);
        rf_gate_leave(&s->gate);
        rf_watch_swap(outer);
    }
    if (result && a.beyond_rasters)
        rf_warn("%s: the terrain ends short of %zu antennas or corners of --margin, so the ground outside it "
                "is a guess; add the tiles beside it",
                scene->name, a.beyond_rasters);
    rf_scene_files_free(&files);
    return result;
}

void rf_warn_of_antennas_outside(rf_scene *scene, const rf_v3 *point, size_t count) {
    const rf_rectangle plan = rf_plan_of(rf_scene_bounds(scene));
    size_t outside = 0;
    for (size_t i = 0; scene->triangle.n && i < count; i++)
        outside += !rf_rectangle_holds(plan, (rf_v2){point[i].x, point[i].y});
    if (outside && rf_ground_is_hilly(rf_scene_ground_facets(scene)))
        rf_warn("%zu antennas are outside the terrain of %s, so their links miss the hills between, and a "
                "height over the ground counts from its edge; load more of it, as with --margin",
                outside, scene->name);
}
