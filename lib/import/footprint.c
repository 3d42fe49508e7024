#include "import/footprint.h"

#include "import/buildings.h"

#define GROUND_MARGIN 100 /* metres of ground beyond the map */
#define WIDEST_MAP 2.0    /* degrees from the origin, past which a plane is no model of the Earth */

void rf_footprints_end_ring(rf_footprints *map, size_t first, bool hole) {
    const rf_place *p = map->place.at;
    if (map->place.n > first + 1 && p[first].latitude == p[map->place.n - 1].latitude &&
        p[first].longitude == p[map->place.n - 1].longitude)
        map->place.n--;
    RF_PUSH(map->ring, (rf_ring){first, map->place.n - first, hole});
}

/* The middle of the stated extent, or else of the footprints. Longitudes may wrap at 180 degrees. */
static rf_place middle(const rf_footprints *map) {
    rf_place corners[2] = {map->south_west, map->north_east};
    const rf_place *p = map->bounded ? corners : map->place.at;
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < (map->bounded ? 2 : map->place.n); i++)
        rf_box_grow(&box, rf_vec(remainder(p[i].longitude - p[0].longitude, 360), p[i].latitude, 0));
    return (rf_place){(box.low.y + box.high.y) / 2,
                      remainder(p[0].longitude + (box.low.x + box.high.x) / 2, 360)};
}

bool rf_footprints_extrude(const rf_footprints *map, rf_scene *scene, const rf_source *source,
                           rf_error *err) {
    if (source->options->y_up || (source->options->scale > 0 && source->options->scale != 1))
        return rf_fail(err, "%s: a map is already in metres with z up; leave out --up and --scale",
                       source->path);
    scene->placed = true;
    scene->origin = source->options->placed ? source->options->origin : middle(map);
    size_t count = map->place.n + (map->bounded ? 2 : 0);
    rf_v2 *point = rf_alloc(count, sizeof *point);
    rf_box box = rf_box_empty();
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        rf_place p = i < map->place.n    ? map->place.at[i]
                     : i == map->place.n ? map->south_west
                                         : map->north_east;
        if (fabs(p.latitude - scene->origin.latitude) > WIDEST_MAP ||
            fabs(remainder(p.longitude - scene->origin.longitude, 360)) * cos(p.latitude * RF_DEGREE) >
                WIDEST_MAP)
            ok = rf_fail(err,
                         "%s: latitude %.6f, longitude %.6f is over 200 km from the map's origin; export a "
                         "smaller area, in WGS 84 degrees",
                         source->path, p.latitude, p.longitude);
        point[i] = rf_geo_to_local(scene->origin, p);
        rf_box_grow(&box, rf_vec(point[i].x, point[i].y, 0));
    }
    if (ok) {
        rf_scene *terrain = rf_scene_copy(scene); /* to ask, while the scene grows */
        rf_add_buildings(map, point, terrain, scene, source);
        if (!terrain->triangle.n ||
            isnan(rf_scene_ground(terrain, (box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2)))
            rf_scene_add_ground(scene,
                                (rf_v2){floor(box.low.x) - GROUND_MARGIN, floor(box.low.y) - GROUND_MARGIN},
                                (rf_v2){ceil(box.high.x) + GROUND_MARGIN, ceil(box.high.y) + GROUND_MARGIN},
                                0, rf_role_material(scene, NULL, "ground"));
        rf_scene_release(terrain);
    }
    free(point);
    return ok;
}

static void append(rf_footprints *all, const rf_footprints *map) {
    for (size_t i = 0; i < map->footprint.n; i++) {
        RF_PUSH(all->footprint, map->footprint.at[i]);
        all->footprint.at[all->footprint.n - 1].first_ring += all->ring.n;
    }
    for (size_t i = 0; i < map->ring.n; i++)
        RF_PUSH(all->ring,
                (rf_ring){map->ring.at[i].first + all->place.n, map->ring.at[i].count, map->ring.at[i].hole});
    all->bounded = map->bounded && !all->place.n;
    all->south_west = map->south_west;
    all->north_east = map->north_east;
    RF_APPEND(all->place, map->place.at, map->place.n);
}

bool rf_footprints_deliver(rf_footprints *map, rf_scene *scene, const rf_source *source, rf_error *err) {
    bool ok = map->place.n ||
              rf_fail(err, "%s: holds no building outlines; export buildings as polygons, with their nodes",
                      source->path);
    if (ok && source->maps) append(source->maps, map);
    else ok = ok && rf_footprints_extrude(map, scene, source, err);
    rf_footprints_free(map);
    return ok;
}

void rf_footprints_free(rf_footprints *map) {
    free(map->place.at);
    free(map->ring.at);
    free(map->footprint.at);
    *map = (rf_footprints){0};
}
