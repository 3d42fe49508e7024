#include "import/footprint.h"

#include "core/text.h"

#include <stdio.h>
#include <strings.h>

#define GROUND_MARGIN 100 /* metres of ground beyond the map */
#define WIDEST_MAP 2.0    /* degrees from the origin, past which a plane is no model of the Earth */

bool rf_parse_height(const char *text, double *metres) {
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"", 1},
                 {"m", 1},
                 {"meter", 1},
                 {"meters", 1},
                 {"metre", 1},
                 {"metres", 1},
                 {"ft", 0.3048},
                 {"feet", 0.3048},
                 {"foot", 0.3048},
                 {"'", 0.3048},
                 {"\xe2\x80\xb2", 0.3048},
                 {"cm", 0.01},
                 {"km", 1000},
                 {"yd", 0.9144},
                 {"in", 0.0254},
                 {"\"", 0.0254}};
    char copy[64], *end;
    snprintf(copy, sizeof copy, "%s", text);
    copy[strcspn(copy, ";")] = 0; /* the first of several values */
    for (char *c = copy; *c; c++) {
        if (*c == ',') *c = '.';
        if (!strncmp(c, "\xc2\xa0", 2)) c[0] = c[1] = ' ';
    }
    double value = rf_strtod(copy, &end), inches;
    if (end == copy || !(value >= 0 && value < 1e5)) return false;
    char *unit = rf_trim(end);
    if (*unit == '\'' && unit[1] && (inches = rf_strtod(unit + 1, &end)) >= 0 && inches < 1e3 &&
        end > unit + 1 && !end[strspn(end, " \"'")]) {
        *metres = value * 0.3048 + inches * 0.0254;
        return true;
    }
    for (size_t i = 0; i < RF_COUNT(units); i++)
        if (!strcasecmp(unit, units[i].name)) {
            *metres = value * units[i].metres;
            return true;
        }
    return false;
}

void rf_building_tag(rf_building_tags *tags, const char *key, const char *value) {
    if (!strcasecmp(key, "building") || !strcasecmp(key, "building:part")) {
        bool no = !strcasecmp(value, "no") || !strcasecmp(value, "false");
        tags->building |= !no && *value;
        tags->not_building |= no && !key[8];
        return;
    }
    const char *part = !strncasecmp(key, "building:", 9) || !strncasecmp(key, "building_", 9) ? key + 9 : key;
    if (!strcasecmp(part, "material")) tags->wall = rf_itu_name(value);
    if (!strcasecmp(key, "roof:material")) tags->roof = rf_itu_name(value);
    double *number = !strcasecmp(part, "height")                                      ? &tags->height
                     : !strcasecmp(part, "levels") || !strcasecmp(part, "num_floors") ? &tags->levels
                     : !strcasecmp(part, "min_height")                                ? &tags->min_height
                     : !strcasecmp(part, "min_level")                                 ? &tags->min_level
                                                                                      : NULL;
    if (number && *value && !rf_parse_height(value, number)) tags->unreadable = true;
}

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

/* Names that say what a surface is, so that --material can change all walls or all roofs. */
static uint32_t material(rf_scene *scene, const char *itu, const char *role) {
    uint32_t index = rf_scene_material(scene, itu ? itu : role);
    if (!itu) memcpy(scene->material.at[index].model, RF_DEFAULT_MATERIAL, sizeof RF_DEFAULT_MATERIAL);
    return index;
}

static void add_buildings(const rf_footprints *map, const rf_v2 *point, rf_scene *scene,
                          const rf_source *source) {
    double fallback =
        source->options->default_height > 0 ? source->options->default_height : RF_DEFAULT_HEIGHT;
    size_t guessed = 0, cut = 0, lost = 0, unreadable = 0;
    for (size_t i = 0; i < map->footprint.n; i++) {
        const rf_footprint *f = &map->footprint.at[i];
        const rf_building_tags *t = &f->tags;
        double bottom = t->min_height > 0 ? t->min_height : t->min_level * RF_LEVEL_HEIGHT;
        double top = t->height > 0 ? t->height : t->levels * RF_LEVEL_HEIGHT;
        if (top == 0) {
            top = fmax(fallback, bottom + RF_LEVEL_HEIGHT);
            guessed++;
        }
        rf_prism prism = {point,
                          map->ring.at + f->first_ring,
                          f->rings,
                          bottom,
                          top,
                          material(scene, t->wall, "wall"),
                          material(scene, t->roof, "roof")};
        bool added = top > bottom && rf_scene_add_prism(scene, &prism);
        cut += added && f->cut;
        lost += !added;
        unreadable += t->unreadable;
    }
    scene->dropped += lost;
    if (guessed && !(source->options->default_height > 0))
        rf_warn("%s: %zu of %zu buildings state no height or levels, and are %g m high; choose with "
                "--default-height",
                source->path, guessed, map->footprint.n, fallback);
    if (unreadable)
        rf_warn("%s: %zu buildings have a height or level tag that is not a length, and was ignored; write "
                "it as 12, 12 m or 40 ft",
                source->path, unreadable);
    if (cut)
        rf_warn("%s: %zu buildings are cut by the edge of the extract, and were closed with a straight wall; "
                "export complete ways to keep their shape",
                source->path, cut);
    if (lost)
        rf_warn("%s: %zu buildings were dropped, since their outline has no area in this file or their top "
                "is not above min_height",
                source->path, lost);
}

bool rf_footprints_extrude(const rf_footprints *map, rf_scene *scene, const rf_source *source,
                           rf_error *err) {
    if (!map->place.n)
        return rf_fail(err, "%s: holds no building outlines; export buildings as polygons, with their nodes",
                       source->path);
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
        add_buildings(map, point, scene, source);
        rf_scene_add_ground(scene,
                            (rf_v2){floor(box.low.x) - GROUND_MARGIN, floor(box.low.y) - GROUND_MARGIN},
                            (rf_v2){ceil(box.high.x) + GROUND_MARGIN, ceil(box.high.y) + GROUND_MARGIN}, 0,
                            material(scene, NULL, "ground"));
    }
    free(point);
    return ok;
}

void rf_footprints_free(rf_footprints *map) {
    free(map->place.at);
    free(map->ring.at);
    free(map->footprint.at);
}
