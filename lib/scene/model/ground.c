/* Which facets are the ground, and how high it lies. */
#include "scene/geom/sheets.h"
#include "scene/geom/wedge.h"
#include "scene/model/roles.h"

#define MOST_PROBES 48    /* facets of one sheet at which it is looked over and under */
#define FLOORS_COVER 0.5  /* of a scene's plan, from which its floors are its ground */
#define MIRROR_SHARE 0.25 /* of the ground, from which one plane of it is a mirror */
#define MIRROR_AREA 1e4   /* square metres, likewise for a level one */

typedef struct {
    rf_scene *scene;
    const rf_mesh *mesh;
    rf_sheets sheets;
    uint8_t *flags;
} classifier;

static rf_role stated_role(const rf_scene *scene, uint32_t facet) {
    return scene->object_of.n ? scene->object.at[scene->object_of.at[facet]].role : RF_ROLE_UNSTATED;
}

static void flag_sheet(const classifier *s, const rf_sheet_of_facets *sheet, uint8_t flag) {
    for (uint32_t i = sheet->first; i < sheet->first + sheet->count; i++) {
        uint32_t facet = s->sheets.facet.at[i];
        if (stated_role(s->scene, facet) == RF_ROLE_UNSTATED) s->flags[facet] |= flag;
    }
}

/* The shares of a sheet's area that are open to the sky, and that lie over a facet with a flag. */
typedef struct {
    double open, over;
} exposure;

static exposure exposure_of(const classifier *s, const rf_sheet_of_facets *sheet, uint8_t flag) {
    exposure sum = {0, 0};
    double total = 0, clear = RF_SAME_WALL * s->mesh->metre;
    uint32_t probes = RF_MIN(sheet->count, MOST_PROBES);
    for (uint64_t k = 0; k < probes; k++) {
        uint32_t facet = s->sheets.facet.at[sheet->first + k * sheet->count / probes];
        rf_v3 middle = rf_facet_centre(s->mesh, facet);
        double area = rf_facet_area(s->mesh, facet);
        total += area;
        if (rf_span_at(s->mesh, middle.x, middle.y).highest <= middle.z + clear) sum.open += area;
        if (rf_flagged_span_at(s->mesh, middle.x, middle.y, s->flags, flag).lowest < middle.z - clear)
            sum.over += area;
    }
    return (exposure){sum.open / total, sum.over / total};
}

/* The ground is the lowest of the sheets that are neither roofs nor the floors of buildings. In a scene that
 * is all indoors, it is the lowest floor. */
static void infer_ground(classifier *s, bool found) {
    enum { OPEN_AIR = 64, ANY_SHEET = 128 };
    rf_box all = rf_mesh_bounds(s->mesh);
    double plan_area = (all.high.x - all.low.x) * (all.high.y - all.low.y), floor_area = 0;
    RF_EACH(const rf_sheet_of_facets, sheet, s->sheets.sheet) {
        flag_sheet(s, sheet, sheet->is_roof ? RF_FACET_ROOF | ANY_SHEET : ANY_SHEET);
        if (sheet->is_roof) continue;
        if (sheet->spans_scene || !sheet->is_walled_in || exposure_of(s, sheet, 0).open > 0)
            flag_sheet(s, sheet, OPEN_AIR);
    }

    RF_EACH(const rf_sheet_of_facets, sheet, s->sheets.sheet) {
        if (!(s->flags[s->sheets.facet.at[sheet->first]] & OPEN_AIR)) continue;
        /* A small sheet over any other is a ledge, a table or a part of a roof. */
        if (exposure_of(s, sheet, RF_FACET_GROUND | (sheet->spans_scene ? OPEN_AIR : ANY_SHEET)).over > 0.5)
            continue;
        flag_sheet(s, sheet, RF_FACET_GROUND);
        found = true;
    }
    for (int pass = 0; pass < 2 && !found; pass++)
        RF_EACH(const rf_sheet_of_facets, sheet, s->sheets.sheet) {
            if (sheet->is_roof || exposure_of(s, sheet, ANY_SHEET).over > 0.5) continue;
            if (!pass) floor_area += sheet->area;
            else if (floor_area >= FLOORS_COVER * plan_area) flag_sheet(s, sheet, RF_FACET_GROUND);
        }
    for (uint32_t f = 0; f < s->mesh->facets; f++) s->flags[f] &= (uint8_t) ~(OPEN_AIR | ANY_SHEET);
}

static void flag_uneven(rf_ground_facets *out, rf_scene *scene) {
    const rf_mesh *mesh = rf_scene_mesh(scene);
    rf_table planes = {.key_size = 4 * sizeof(float)};
    RF_VEC(double) area = {0};
    rf_indices plane_of = {0};
    double total = 0;
    for (uint32_t f = 0; f < mesh->facets; f++) {
        if (!(out->flags[f] & RF_FACET_GROUND)) continue;
        rf_plane plane = mesh->facet[f].plane;
        double up = copysign(1e3, plane.normal.z); /* planes that agree to a thousandth are one */
        const float key[4] = {roundf((float)(up * plane.normal.x)) + 0.0f,
                              roundf((float)(up * plane.normal.y)) + 0.0f,
                              roundf((float)(up * plane.normal.z)),
                              roundf((float)(up * rf_height(&plane, mesh->bvh.origin) / 1e2)) + 0.0f};
        uint32_t number = rf_table_add(&planes, key);
        if (number >= area.n) RF_PUSH(area, 0);
        RF_PUSH(plane_of, number);
        area.at[number] += rf_facet_area(mesh, f);
        total += rf_facet_area(mesh, f);
    }
    for (uint32_t f = 0, k = 0; f < mesh->facets && k < plane_of.n; f++) {
        if (!(out->flags[f] & RF_FACET_GROUND)) continue;
        double size = area.at[plane_of.at[k++]];
        bool level = fabs(mesh->facet[f].plane.normal.z) > 1 - RF_SAME_DIRECTION;
        if (size < MIRROR_SHARE * total && !(level && size >= MIRROR_AREA)) out->flags[f] |= RF_FACET_UNEVEN;
    }
    rf_table_free(&planes);
    free(area.at);
    free(plane_of.at);
}

void rf_ground_facets_build(rf_ground_facets *out, rf_scene *scene) {
    const rf_mesh *mesh = rf_scene_mesh(scene);
    *out = (rf_ground_facets){rf_zalloc(mesh->facets, 1), INFINITY, -INFINITY};
    bool unstated = false, has_ground = false;
    for (uint32_t f = 0; f < mesh->facets; f++) {
        rf_role role = stated_role(scene, f);
        unstated |= role == RF_ROLE_UNSTATED;
        has_ground |= role == RF_ROLE_GROUND;
        if (role == RF_ROLE_GROUND) out->flags[f] = RF_FACET_GROUND;
    }
    if (unstated) {
        classifier s = {scene, mesh, rf_sheets_of(mesh, rf_scene_topology(scene)), out->flags};
        infer_ground(&s, has_ground);
        rf_sheets_free(&s.sheets);
    }
    for (uint32_t f = 0; f < mesh->facets; f++)
        for (int k = 0; k < 3 && (out->flags[f] & RF_FACET_GROUND); k++) {
            out->lowest = fmin(out->lowest, rf_corner(mesh, f, k).z);
            out->highest = fmax(out->highest, rf_corner(mesh, f, k).z);
        }
    if (rf_ground_is_hilly(out)) flag_uneven(out, scene);
}

double rf_scene_ground(rf_scene *scene, double x, double y) {
    const uint8_t *flags = rf_scene_ground_facets(scene)->flags;
    rf_column_span span = rf_flagged_span_at(rf_scene_mesh(scene), x, y, flags, RF_FACET_GROUND);
    return span.facet == RF_ABSENT ? NAN : span.lowest;
}

bool rf_is_underground(rf_scene *scene, rf_v3 point) {
    double clear = RF_SAME_WALL * scene->metre;
    return point.z < rf_scene_ground_facets(scene)->highest - clear &&
           point.z < rf_scene_ground(scene, point.x, point.y) - clear;
}

/* The lowest corner of the facets that lie nearest in plan. */
static double nearest_foot(const rf_mesh *mesh, double x, double y) {
    const double first_reach = 4, wider = 1.5;
    const rf_bvh *bvh = &mesh->bvh;
    rf_v3 below = {x, y, bvh->origin.z - bvh->reach}, above = {x, y, bvh->origin.z + bvh->reach};
    double foot = INFINITY;
    for (int step = 0; isinf(foot); step++) {
        double reach = first_reach * pow(wider, step);
        rf_walk walk;
        rf_walk_near(&walk, bvh, below, above, reach);
        for (uint32_t f; (f = rf_walk_item(&walk, bvh)) != RF_ABSENT;) {
            rf_box box = rf_box_empty();
            for (int k = 0; k < 3; k++) rf_box_grow(&box, rf_corner(mesh, f, k));
            bool near = box.low.x - reach <= x && x <= box.high.x + reach && box.low.y - reach <= y &&
                        y <= box.high.y + reach;
            if (near && fabs(mesh->facet[f].plane.normal.z) < RF_STEEP) foot = fmin(foot, box.low.z);
        }
        if (reach > 2 * (bvh->reach + rf_plan_distance(below, bvh->origin))) break;
    }
    return foot;
}

/* The height of the ground's nearest edge. */
static double nearest_ground(rf_scene *scene, double x, double y) {
    const double first_reach = 4, wider = 2;
    const rf_mesh *mesh = rf_scene_mesh(scene);
    const rf_bvh *bvh = &mesh->bvh;
    const uint8_t *flags = rf_scene_ground_facets(scene)->flags;
    const rf_v3 below = {x, y, bvh->origin.z - bvh->reach}, above = {x, y, bvh->origin.z + bvh->reach};
    const double farthest = 2 * (bvh->reach + rf_plan_distance(below, bvh->origin));
    double least = INFINITY, height = NAN, searched = 0;
    while (least > searched && searched < farthest) {
        searched = fmax(first_reach, wider * searched);
        rf_walk walk;
        rf_walk_near(&walk, bvh, below, above, searched);
        for (uint32_t f; (f = rf_walk_item(&walk, bvh)) != RF_ABSENT;)
            for (int k = 0; k < 3 && (flags[f] & RF_FACET_GROUND); k++) {
                const rf_v3 from = rf_corner(mesh, f, k), way = rf_sub(rf_corner(mesh, f, (k + 1) % 3), from);
                const double along = ((x - from.x) * way.x + (y - from.y) * way.y) /
                                     fmax(way.x * way.x + way.y * way.y, RF_EPSILON);
                const rf_v3 point = rf_step(from, rf_clamp(along, 0, 1), way);
                if (rf_plan_distance(point, below) < least) height = point.z;
                least = fmin(least, rf_plan_distance(point, below));
            }
    }
    return height;
}

double rf_scene_datum(rf_scene *scene, double x, double y) {
    if (!scene->triangle.n) return 0;
    double ground = rf_scene_ground(scene, x, y), floor = rf_scene_floor(scene);
    if (!isnan(ground)) return ground;
    const rf_ground_facets *facets = rf_scene_ground_facets(scene);
    if (rf_ground_exists(facets)) return rf_ground_is_hilly(facets) ? nearest_ground(scene, x, y) : floor;
    double foot = nearest_foot(rf_scene_mesh(scene), x, y);
    return isinf(foot) || foot < floor + RF_HILLY ? floor : foot;
}

double rf_scene_top(rf_scene *scene, double x, double y) {
    if (!scene->triangle.n) return 0;
    rf_column_span span = rf_span_at(rf_scene_mesh(scene), x, y);
    return span.facet != RF_ABSENT ? span.highest : rf_scene_datum(scene, x, y);
}
