#include "files/import/buildings.h"

#include "core/quantile.h"
#include "core/text.h"
#include "scene/geom/hull.h"
#include "scene/geom/ray.h"
#include "scene/model/prism.h"
#include "scene/model/roles.h"

#define CANOPY_HEIGHT 4.0
#define USUAL_PITCH 30.0 /* degrees, of a roof whose tags give no height */
#define USUAL_RISE 5.0   /* and the most metres that it then rises */
#define STEEPEST 89.0
#define OVERHANG 1.5        /* a part may be this many times its outline's area */
#define GROUND_STEP 5.0     /* metres along a wall, at which surveyed ground is tried */
#define LOWEST_MEASURED 2.0 /* metres: a lower roof was not yet built when the surface was surveyed */
#define INSIDE 0.02         /* metres */

typedef struct {
    const rf_footprints *map;
    const rf_v2 *point;
    rf_scene *terrain, *scene;
    double fallback;
    size_t guessed, cut, lost, unreadable, approximated, off_ground;
    rf_bytes shapes, materials;
    bool surveyed;
    const rf_height_lattice *surface;
} builder;

static const rf_ring *rings_of(const builder *b, const rf_footprint *f) {
    return b->map->ring.at + f->first_ring;
}

/* The largest outer ring, or NULL. */
static const rf_ring *outline_of(const builder *b, const rf_footprint *f, double *area) {
    const rf_ring *largest = NULL;
    *area = 0;
    for (size_t i = 0; i < f->rings; i++) {
        const rf_ring *ring = rings_of(b, f) + i;
        double size =
            ring->hole || ring->count < 3 ? 0 : fabs(rf_polygon_area(b->point + ring->first, ring->count));
        if (size > *area) largest = ring;
        *area = fmax(*area, size);
    }
    return largest;
}

static bool holds(const builder *b, const rf_footprint *f, rf_v2 p) {
    bool inside = false;
    for (size_t i = 0; i < f->rings; i++) {
        const rf_ring *ring = rings_of(b, f) + i;
        for (size_t k = 0, last = ring->count - 1; k < ring->count; last = k++) {
            rf_v2 from = b->point[ring->first + last], to = b->point[ring->first + k];
            inside ^= (from.y > p.y) != (to.y > p.y) && (rf_turn(from, to, p) > 0) == (to.y > from.y);
        }
    }
    return inside;
}

/* A point just inside the middle of a ring's side. */
static rf_v2 inside_side(const builder *b, const rf_ring *ring, size_t k) {
    const rf_v2 *p = b->point + ring->first;
    rf_v2 from = p[k], to = p[(k + 1) % ring->count];
    double step =
        copysign(INSIDE, rf_polygon_area(p, ring->count)) / fmax(hypot(to.x - from.x, to.y - from.y), INSIDE);
    return (rf_v2){(from.x + to.x) / 2 - step * (to.y - from.y),
                   (from.y + to.y) / 2 + step * (to.x - from.x)};
}

static bool is_part(const rf_footprint *f) {
    return f->tags.part || f->tags.foreign_part;
}

static rf_box box_of(const void *context, uint32_t index) {
    const builder *b = context;
    const rf_footprint *f = &b->map->footprint.at[index];
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < f->rings; i++)
        for (size_t k = 0; k < rings_of(b, f)[i].count; k++)
            rf_box_grow(&box, rf_vec(b->point[rings_of(b, f)[i].first + k].x,
                                     b->point[rings_of(b, f)[i].first + k].y, 0));
    return box.low.x <= box.high.x ? box : (rf_box){{0, 0, 0}, {0, 0, 0}};
}

/* The building in which most of a part's sides lie, or RF_ABSENT. */
static uint32_t owner_of(const builder *b, const rf_bvh *bvh, const rf_footprint *part) {
    const size_t most_sides = 8;
    double area, outer_area;
    const rf_ring *ring = outline_of(b, part, &area);
    if (!ring) return RF_ABSENT;
    rf_box box = box_of(b, (uint32_t)(part - b->map->footprint.at));
    size_t sides = RF_MIN(ring->count, most_sides), most = 0;
    uint32_t owner = RF_ABSENT;
    rf_walk walk;
    rf_walk_start(&walk, bvh, box.low, box.high);
    for (uint32_t index; (index = rf_walk_item(&walk, bvh)) != RF_ABSENT;) {
        const rf_footprint *f = &b->map->footprint.at[index];
        if (is_part(f) || rf_lies_underground(&f->tags) || !outline_of(b, f, &outer_area) ||
            area > OVERHANG * outer_area)
            continue;
        size_t inside = 0;
        for (size_t k = 0; k < sides; k++)
            inside += holds(b, f, inside_side(b, ring, k * ring->count / sides));
        if (2 * inside < sides || inside <= most) continue;
        most = inside;
        owner = index;
    }
    return owner;
}

typedef struct {
    double lowest, highest;
} ground_range;

/* The ground under a footprint's corners, and on surveyed ground under its walls too. */
static ground_range ground_under(builder *b, const rf_footprint *f) {
    ground_range range = {NAN, NAN};
    for (size_t i = 0; b->terrain->triangle.n && i < f->rings; i++) {
        const rf_ring *ring = rings_of(b, f) + i;
        for (size_t k = 0; k < ring->count; k++) {
            rf_v2 from = b->point[ring->first + k], to = b->point[ring->first + (k + 1) % ring->count];
            int steps = b->surveyed ? 1 + (int)(hypot(to.x - from.x, to.y - from.y) / GROUND_STEP) : 1;
            for (int step = 0; step < steps; step++) {
                double z = rf_scene_ground(b->terrain, from.x + (to.x - from.x) * step / steps,
                                           from.y + (to.y - from.y) * step / steps);
                range = (ground_range){fmin(range.lowest, z), fmax(range.highest, z)};
            }
        }
    }
    if (!isnan(range.lowest)) return range;
    if (!b->terrain->triangle.n || !f->rings || !rings_of(b, f)->count) return (ground_range){0, 0};
    const rf_v2 corner = b->point[rings_of(b, f)->first];
    const double nearest = rf_scene_datum(b->terrain, corner.x, corner.y);
    b->off_ground++;
    return (ground_range){nearest, nearest};
}

/* The median height within the footprint, which trees and chimneys hardly move. NaN if it has none. */
static double roof_in_surface(const builder *b, const rf_footprint *f) {
    enum { ALONG = 12 };
    const rf_height_lattice probes = {rf_plan_of(box_of(b, (uint32_t)(f - b->map->footprint.at))),
                                      .side = ALONG + 2};
    float height[(ALONG + 2) * (ALONG + 2)];
    size_t count = 0;
    for (size_t k = 0; k < RF_COUNT(height); k++) {
        const rf_v2 p = rf_lattice_point(&probes, k);
        const bool is_on_rim = k % probes.side % (ALONG + 1) == 0 || k / probes.side % (ALONG + 1) == 0;
        if (!is_on_rim && rf_rectangle_holds(b->surface->area, p) && holds(b, f, p))
            height[count++] = b->surface->height[rf_lattice_node(b->surface, p)];
    }
    double median;
    return rf_quantiles(height, count, (const double[]){0.5}, 1, &median) ? median : NAN;
}

static void list_once(rf_bytes *list, const char *name) {
    char *valid = rf_utf8_copy(name, strlen(name)), *quoted = rf_format("\"%s\"", valid);
    if (!list->n || !strstr(list->at, quoted)) rf_list_name(list, valid);
    free(valid);
    free(quoted);
}

static double rise_of(const rf_building_tags *t, const rf_roof *roof) {
    if (t->has_roof_height) return t->roof_height;
    if (roof->planes && t->roof_angle > 0) return roof->run * tan(fmin(t->roof_angle, STEEPEST) * RF_DEGREE);
    if (t->roof_levels > 0 || !roof->planes) return t->roof_levels * RF_LEVEL_HEIGHT;
    double usual = fmin(USUAL_RISE, roof->run * tan(USUAL_PITCH * RF_DEGREE)),
           spare = t->height - t->levels * RF_LEVEL_HEIGHT;
    return !(t->height > 0)             ? usual
           : t->levels > 0 && spare > 0 ? spare
                                        : fmin(usual, (t->height - t->min_height) / 2);
}

static void note_approximation(builder *b, const rf_building_tags *t, const rf_roof *roof) {
    bool no_direction = t->style.shape == RF_SKILLION && !t->style.faces;
    if (!*t->other_shape && !roof->fitted && !no_direction) return;
    const char *name = *t->other_shape ? t->other_shape
                       : no_direction  ? "skillion with no direction"
                                       : "pitched over an irregular outline";
    list_once(&b->shapes, name);
    b->approximated++;
}

/* A part takes from its building what it does not state. */
static rf_building_tags tags_of(const rf_footprint *f, const rf_footprint *owner) {
    rf_building_tags t = f->tags;
    if (!(t.height > 0) && !(t.levels > 0)) {
        t.height = owner->tags.height;
        t.levels = owner->tags.levels;
    }
    t.wall = t.wall ? t.wall : owner->tags.wall;
    t.roof = t.roof ? t.roof : owner->tags.roof;
    return t;
}

static void add_building(builder *b, const rf_footprint *f, const rf_footprint *owner) {
    rf_building_tags t = tags_of(f, owner);
    ground_range ground = ground_under(b, owner);
    double area, base = ground.lowest;
    const rf_ring *outline = outline_of(b, f, &area);
    rf_roof roof = outline ? rf_roof_over(b->point + outline->first, outline->count, &t.style) : (rf_roof){0};
    double bottom = t.min_height > 0 ? t.min_height : t.min_level * RF_LEVEL_HEIGHT,
           rise = rise_of(&t, &roof);
    double top = t.height > 0                                ? t.height
                 : t.levels > 0 || (t.no_levels && rise > 0) ? fmax(t.levels * RF_LEVEL_HEIGHT, bottom) + rise
                                                             : 0;
    if (top == 0 && b->surface) {
        const double measured = roof_in_surface(b, f) + rise / 2 - base;
        if (measured > ground.highest - base + bottom + LOWEST_MEASURED ||
            measured > bottom + RF_LEVEL_HEIGHT)
            top = measured;
    }
    if (top == 0) {
        top = t.canopy ? fmax(CANOPY_HEIGHT, bottom + rise)
                       : fmax(b->fallback, bottom + fmax(RF_LEVEL_HEIGHT, rise));
        b->guessed += !t.canopy;
    }
    if (b->surveyed && f == owner && top > bottom) top = fmax(top, ground.highest - base + RF_LEVEL_HEIGHT);
    if (*t.other_material) list_once(&b->materials, t.other_material);
    rf_prism prism = {b->point,
                      rings_of(b, f),
                      f->rings,
                      base + bottom,
                      base + top,
                      rf_role_material(b->scene, t.wall, "wall"),
                      rf_role_material(b->scene, t.roof, "roof"),
                      bottom > 0,
                      t.canopy,
                      &roof,
                      fmin(rise, top - bottom)};
    bool added = (top > bottom || t.canopy) && rf_scene_add_prism(b->scene, &prism);
    if (added) note_approximation(b, &t, &roof);
    rf_storeys *storeys = &b->scene->object.at[b->scene->current_object].storeys;
    if (added && !(storeys->height > 0) && (t.levels > 0 || ground.highest > base))
        *storeys = (rf_storeys){base, t.levels > 0 ? (top - prism.rise) / t.levels : RF_LEVEL_HEIGHT};
    b->cut += added && f->cut;
    b->lost += !added;
    b->unreadable += t.unreadable;
}

static void warn(const builder *b, const rf_source_file *source) {
    if (b->guessed && !(source->options->default_height > 0))
        rf_warn("%s: %zu of %zu buildings state no height or levels, and are %g m high; choose with "
                "--default-height, and with so rough a map consider --trust 0.4 in later stages",
                source->path, b->guessed, b->map->footprint.n, b->fallback);
    if (b->materials.n)
        rf_warn("%s: these materials are not understood, and their walls and roofs are " RF_DEFAULT_MATERIAL
                ": %s; choose another with --material wall=brick",
                source->path, b->materials.at);
    if (b->unreadable)
        rf_warn("%s: %zu buildings have a height or level tag that is not a length, and was ignored; write "
                "it as 12, 12 m or 40 ft",
                source->path, b->unreadable);
    if (b->approximated)
        rf_warn("%s: %zu roofs are approximated by the nearest of flat, gabled, hipped, pyramidal and "
                "skillion: %s",
                source->path, b->approximated, b->shapes.at);
    if (b->off_ground)
        rf_warn("%s: %zu buildings are outside the terrain, and stand as high as its nearest edge",
                source->path, b->off_ground);
    if (b->cut)
        rf_warn("%s: %zu buildings are cut by the edge of the extract, and were closed with a straight wall; "
                "export complete ways to keep their shape",
                source->path, b->cut);
    if (b->lost)
        rf_warn("%s: %zu buildings were dropped, since their outline has no area in this file or their top "
                "is not above min_height",
                source->path, b->lost);
}

void rf_add_buildings(const rf_footprints *map, const rf_v2 *point, rf_scene *terrain, bool surveyed,
                      const rf_height_lattice *surface, rf_scene *scene, const rf_source_file *source) {
    builder b = {map,
                 point,
                 terrain,
                 scene,
                 .surveyed = surveyed,
                 .surface = surface,
                 .fallback = source->options->default_height > 0 ? source->options->default_height
                                                                 : RF_DEFAULT_HEIGHT};
    const rf_footprint *all = map->footprint.at;
    size_t count = map->footprint.n;
    uint32_t *owner = rf_alloc(count, sizeof *owner);
    bool *replaced = rf_zalloc(count, sizeof *replaced);
    rf_bvh bvh;
    rf_bvh_build_quickly(&bvh, box_of, &b, (uint32_t)count);
    for (uint32_t i = 0; i < count; i++) {
        owner[i] =
            is_part(&all[i]) && !rf_lies_underground(&all[i].tags) ? owner_of(&b, &bvh, &all[i]) : RF_ABSENT;
        if (owner[i] == RF_ABSENT) owner[i] = i;
        else replaced[owner[i]] = true;
    }
    uint32_t *object = rf_zalloc(count, sizeof *object); /* plus one; the parts of a building share its own */
    for (size_t i = 0; i < count; i++) {
        if (replaced[i] || rf_lies_underground(&all[i].tags)) continue;
        const rf_building_tags *tags = &all[owner[i]].tags;
        if (!object[owner[i]])
            object[owner[i]] =
                1 + rf_scene_add_object(scene, tags->name, tags->canopy ? RF_ROLE_OTHER : RF_ROLE_BUILDING);
        scene->current_object = object[owner[i]] - 1;
        scene->object.at[scene->current_object].no_rooms = true;
        add_building(&b, &all[i], &all[owner[i]]);
    }
    free(object);

    scene->dropped += b.lost;
    warn(&b, source);
    rf_bvh_free(&bvh);
    free(owner);
    free(replaced);
    free(b.shapes.at);
    free(b.materials.at);
}
