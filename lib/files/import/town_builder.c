#include "files/import/town_builder.h"

#include "files/import/buildings.h"
#include "files/import/ground_builder.h"
#include "files/import/land_cover.h"
#include "files/import/surface_model.h"
#include "scene/model/roles.h"

#define WIDEST_MAP 2.0 /* degrees from the origin, past which a plane is no model of the Earth */

typedef struct {
    rf_scene *scene;
    const rf_source_file *source;
    const rf_town_features *map;
    const rf_elevation *rasters;
    rf_v2 *corner, *cover;   /* the places of the buildings and of the land cover, in metres */
    rf_box reach;            /* of the buildings, and of any stated extent */
    bool ground_is_stripped; /* from a surface model */
} builder;

/* Longitudes may wrap at 180 degrees. */
static rf_geo_box box_around(const rf_place *place, size_t count) {
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < count; i++)
        rf_box_grow(&box,
                    rf_vec(remainder(place[i].longitude - place[0].longitude, 360), place[i].latitude, 0));
    return (rf_geo_box){box.low.x, box.low.y, box.high.x, box.high.y};
}

static rf_place middle_of(const rf_place *place, size_t count) {
    rf_geo_box about_first = box_around(place, count);
    return (rf_place){(about_first.south + about_first.north) / 2,
                      remainder(place[0].longitude + (about_first.west + about_first.east) / 2, 360)};
}

rf_rectangle rf_plan_of_box(const rf_scene *scene, rf_geo_box box) {
    rf_box plan = rf_box_empty();
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            rf_v2 p = rf_scene_point_at(scene, (rf_place){box.south + (box.north - box.south) * row / 2,
                                                          box.west + rf_geo_box_width(box) * column / 2});
            rf_box_grow(&plan, rf_vec(p.x, p.y, 0));
        }
    return (rf_rectangle){{plan.low.x, plan.low.y}, {plan.high.x, plan.high.y}};
}

static void grow_by(rf_box *box, rf_rectangle r) {
    rf_box_grow(box, rf_vec(r.low.x, r.low.y, 0));
    rf_box_grow(box, rf_vec(r.high.x, r.high.y, 0));
}

static bool is_near_origin(const rf_scene *scene, rf_place p) {
    return fabs(p.latitude - scene->origin.latitude) <= WIDEST_MAP &&
           fabs(remainder(p.longitude - scene->origin.longitude, 360)) * cos(p.latitude * RF_DEGREE) <=
               WIDEST_MAP;
}

static bool include_place(builder *b, rf_place p, rf_v2 *point, rf_error *err) {
    *point = rf_scene_point_at(b->scene, p);
    rf_box_grow(&b->reach, rf_vec(point->x, point->y, 0));
    return is_near_origin(b->scene, p) ||
           rf_fail(err,
                   "%s: latitude %.6f, longitude %.6f is over 200 km from the map's origin; export a smaller "
                   "area, in WGS 84 degrees, or choose one with --bbox",
                   b->source->path, p.latitude, p.longitude);
}

/* The origin is the middle of the box, of the stated extent, of the buildings, or of whatever else there is.
 */
static bool choose_frame(builder *b, rf_error *err) {
    const rf_load_options *options = b->source->options;
    const rf_town_features *map = b->map;
    const rf_footprints *main = map->buildings.place.n || b->rasters->count ? &map->buildings : &map->cover;
    rf_place corner[2] = {map->south_west, map->north_east};
    bool by_corners = map->bounded || options->boxed,
         by_rasters = !by_corners && !main->place.n && !b->scene->triangle.n;
    rf_geo_box box = options->box;
    if (by_rasters && !rf_elevation_extent(b->rasters, &box, err)) return false;
    if (options->boxed || by_rasters) {
        corner[0] = (rf_place){box.south, box.west};
        corner[1] = (rf_place){box.north, box.east};
    }
    by_corners |= by_rasters;
    if (!b->scene->placed) {
        if (!options->placed && !by_corners && !main->place.n)
            return rf_fail(err,
                           "%s: the mesh has no place on the Earth, so it cannot meet the terrain; give that "
                           "of its x = y = 0 with --origin",
                           b->source->path);
        b->scene->origin = options->placed ? options->origin
                           : by_corners    ? middle_of(corner, 2)
                                           : middle_of(main->place.at, main->place.n);
    }
    b->scene->placed = true;
    bool ok = true;
    for (size_t i = 0; ok && i < main->place.n; i++)
        ok = include_place(b, main->place.at[i], main == &map->cover ? &b->cover[i] : &b->corner[i], err);
    for (int k = 0; ok && by_corners && k < 2; k++) ok = include_place(b, corner[k], &(rf_v2){0, 0}, err);
    for (size_t i = 0; i < map->cover.place.n; i++)
        b->cover[i] = rf_scene_point_at(b->scene, map->cover.place.at[i]);
    if (options->boxed) grow_by(&b->reach, rf_plan_of_box(b->scene, box));
    return ok;
}

static rf_rectangle with_margin(rf_box box) {
    return (rf_rectangle){{floor(box.low.x) - RF_GROUND_MARGIN, floor(box.low.y) - RF_GROUND_MARGIN},
                          {ceil(box.high.x) + RF_GROUND_MARGIN, ceil(box.high.y) + RF_GROUND_MARGIN}};
}

static void add_lattice(const builder *b, rf_height_lattice *lattice) {
    const rf_ground_source from = {b->source, b->cover, b->rasters->count > 0};
    rf_add_ground(b->scene, &from, lattice, NULL);
}

/* The rasters must cover the box, or else the buildings. A stated extent is often wider than what was kept.
 */
static bool add_terrain(builder *b, rf_error *err) {
    rf_box built = rf_box_empty();
    for (size_t i = 0; i < b->map->buildings.place.n; i++)
        rf_box_grow(&built, rf_vec(b->corner[i].x, b->corner[i].y, 0));
    rf_box meshes = rf_scene_bounds(b->scene);
    if (b->scene->triangle.n && !b->source->options->boxed)
        grow_by(&built, (rf_rectangle){{meshes.low.x, meshes.low.y}, {meshes.high.x, meshes.high.y}});
    bool alone = built.low.x > built.high.x && !b->source->options->boxed;
    if (built.low.x <= built.high.x)
        grow_by(&b->reach, (rf_rectangle){{built.low.x, built.low.y}, {built.high.x, built.high.y}});
    rf_rectangle needed = {{built.low.x, built.low.y}, {built.high.x, built.high.y}};
    rf_height_lattice lattice = {.area = with_margin(b->reach)};
    if (b->source->options->boxed) needed = rf_plan_of_box(b->scene, b->source->options->box);
    if (alone)
        lattice.area = (rf_rectangle){{b->reach.low.x, b->reach.low.y}, {b->reach.high.x, b->reach.high.y}};
    if (alone)
        needed = (rf_rectangle){{b->reach.low.x / 2, b->reach.low.y / 2},
                                {b->reach.high.x / 2, b->reach.high.y / 2}};
    bool ok = rf_sample_elevation(b->rasters, b->scene, &needed, &lattice, err);
    if (ok && b->ground_is_stripped) {
        rf_strip_surface(&lattice);
        rf_warn("%s: comes with no terrain, so the ground is guessed from it, and a large wood may become a "
                "hill; a model of the bare ground is better",
                b->rasters->path[0]);
    }
    if (ok) add_lattice(b, &lattice);
    rf_lattice_free(&lattice);
    return ok;
}

static void add_plane(const builder *b, const rf_scene *meshes) {
    rf_box other = rf_scene_bounds(meshes);
    bool apart = other.low.x > b->reach.high.x || other.high.x < b->reach.low.x ||
                 other.low.y > b->reach.high.y || other.high.y < b->reach.low.y;
    if (meshes->triangle.n && apart)
        rf_warn(
            "%s: the mesh lies at x %.0f to %.0f and y %.0f to %.0f, and the map at x %.0f to %.0f and y "
            "%.0f to %.0f, so the buildings miss any terrain in it and stand at z = 0; a mesh has no place "
            "on the Earth, so give that of its x = y = 0 with --origin, or give the terrain as a raster",
            b->source->path, other.low.x, other.high.x, other.low.y, other.high.y, b->reach.low.x,
            b->reach.high.x, b->reach.low.y, b->reach.high.y);
    rf_height_lattice flat = {with_margin(b->reach), .side = RF_FLAT_LATTICE};
    if (!b->source->options->boxed) {
        rf_scene_begin_object(b->scene, "ground", RF_ROLE_GROUND);
        b->scene->made_ground = flat.area;
        rf_scene_add_ground(b->scene, flat.area.low, flat.area.high, 0,
                            rf_role_material(b->scene, NULL, "ground"));
        return;
    }
    flat.height = rf_zalloc(flat.side * flat.side, sizeof *flat.height);
    add_lattice(b, &flat);
    rf_lattice_free(&flat);
}

static bool has_ground_under(const builder *b, rf_scene *terrain) {
    if (!terrain->triangle.n) return false;
    const rf_v3 middle = rf_scale(rf_add(b->reach.low, b->reach.high), 0.5);
    bool found = !isnan(rf_scene_ground(terrain, middle.x, middle.y));
    for (size_t i = 0; !found && i < b->map->buildings.place.n; i++)
        found = !isnan(rf_scene_ground(terrain, b->corner[i].x, b->corner[i].y));
    return found;
}

static bool check_box(const builder *b, rf_error *err) {
    const rf_load_options *options = b->source->options;
    if (!options->boxed || !b->map->files || b->map->buildings.place.n || b->map->cover.place.n) return true;
    const rf_geo_box *box = &options->box;
    return rf_fail(err,
                   "%s: has no buildings or trees at longitude %g to %g and latitude %g to %g; --bbox is "
                   "W,S,E,N, so are latitude and longitude swapped?",
                   b->source->path, box->west, box->east, box->south, box->north);
}

bool rf_build_town(rf_scene *scene, const rf_elevation *rasters, const rf_elevation *surface,
                   const rf_source_file *source, rf_error *err) {
    const bool ground_is_stripped = surface->count && !rasters->count && !scene->triangle.n;
    if (ground_is_stripped) rasters = surface;
    const size_t count = rasters->count;
    const rf_town_features *map = source->map;
    if (!map->files && !count && !surface->count) return true;
    if (source->options->y_up || (source->options->scale > 0 && source->options->scale != 1))
        return rf_fail(err, "%s: a map is already in metres with z up; leave out --up and --scale",
                       source->path);
    builder b = {scene,
                 source,
                 map,
                 rasters,
                 rf_alloc(map->buildings.place.n, sizeof(rf_v2)),
                 rf_alloc(map->cover.place.n, sizeof(rf_v2)),
                 rf_box_empty(),
                 ground_is_stripped};
    bool ok = check_box(&b, err) && choose_frame(&b, err) && (!count || add_terrain(&b, err));
    rf_height_lattice tops = {.area = rf_plan_of(scene->triangle.n ? rf_scene_bounds(scene) : b.reach)};
    if (ok && surface->count) {
        rf_scene *terrain = rf_scene_copy(scene);
        ok = rf_read_surface(terrain, surface, &tops, err);
        rf_scene_release(terrain);
    }
    if (ok) {
        rf_scene *terrain = rf_scene_copy(scene); /* to ask, while the scene grows */
        rf_scene *nothing = rf_scene_new("");
        if (map->buildings.footprint.n)
            rf_add_buildings(&map->buildings, b.corner, has_ground_under(&b, terrain) ? terrain : nothing,
                             count > 0, tops.height ? &tops : NULL, scene, source);
        rf_scene_release(nothing);
        if ((map->files || count) && !has_ground_under(&b, terrain)) add_plane(&b, terrain);
        rf_scene_release(terrain);
        if (!tops.height || !rf_add_surveyed_trees(scene, &tops))
            rf_add_vegetation(&map->cover, b.cover, NULL, scene);
    }
    rf_lattice_free(&tops);
    if (ground_is_stripped)
        scene->made_ground = (rf_rectangle){{0, 0}, {0, 0}}; /* nothing is known of what lies round it */
    free(b.corner);
    free(b.cover);
    return ok;
}
