/* Which facets are those of buildings, which buildings are shells, and which walls are solid bodies. */
#include "scene/geom/sheets.h"
#include "scene/model/roles.h"

#define BESIDE 0.05           /* metres from a wall, at which the roof over each side is looked for */
#define LOWEST_BUILDING 2.2   /* metres: what is lower is a car, a fence or furniture */
#define LEAST_PARTITIONS 0.05 /* of a roof's area, from which the walls under it make rooms */
#define STOREY_LOW 2.0        /* metres between two floors */
#define STOREY_HIGH 6.0
#define FACETS_A_TASK 2048

typedef struct {
    rf_scene *scene;
    const rf_mesh *mesh;
    const rf_topology *topology;
    rf_sheets sheets;
    rf_interiors *out;
    uint32_t *roof_over; /* for each facet, the highest sheet over or beside it */
    bool *divides;       /* and whether it divides what is under that into rooms */
} classifier;

static uint32_t root_of(uint32_t *parent, uint32_t item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
}

/* Facets that share a vertex are one body. The ground joins nothing. */
static void find_bodies(const classifier *s) {
    uint32_t *parent = rf_alloc(s->mesh->vertices, sizeof *parent);
    for (uint32_t v = 0; v < s->mesh->vertices; v++) parent[v] = v;
    for (uint32_t f = 0; f < s->mesh->facets; f++)
        for (uint32_t k = 1; k < 3 && !(s->out->flags[f] & RF_FACET_GROUND); k++) {
            uint32_t first = root_of(parent, rf_side_start(s->topology, s->mesh, 3 * f));
            parent[root_of(parent, rf_side_start(s->topology, s->mesh, 3 * f + k))] = first;
        }
    for (uint32_t f = 0; f < s->mesh->facets; f++)
        s->out->body[f] = root_of(parent, rf_side_start(s->topology, s->mesh, 3 * f));
    free(parent);
}

static const rf_object *object_of(const rf_scene *scene, uint32_t facet) {
    static const rf_object unstated = {.role = RF_ROLE_UNSTATED};
    return scene->object_of.n ? &scene->object.at[scene->object_of.at[facet]] : &unstated;
}

/* The highest sheet over a point, if that is high enough over the ground to be a building's. */
static uint32_t sheet_over(const classifier *s, rf_v3 point) {
    rf_column_span span = rf_span_at(s->mesh, point.x, point.y);
    if (span.facet == RF_ABSENT || span.highest < point.z - RF_SAME_WALL ||
        (s->out->flags[span.top_facet] & RF_FACET_GROUND))
        return RF_ABSENT;
    double foot = span.lowest < span.highest ? span.lowest : rf_scene_floor(s->scene);
    return span.highest - foot >= LOWEST_BUILDING ? s->sheets.sheet_of[span.top_facet] : RF_ABSENT;
}

/* A party wall, or the wall of a building's part, ends at the edge of a roof. A partition does not. */
static bool ends_at_roof(const classifier *s, uint32_t facet) {
    rf_v3 middle = rf_facet_centre(s->mesh, facet);
    const rf_surface *wall =
        &rf_scene_surfaces(s->scene)->surface.at[rf_scene_surfaces(s->scene)->surface_of[facet]];
    for (uint32_t i = 0; i < RF_MIN(wall->count, RF_MOST_NEIGHBOURS); i++) {
        uint32_t member = rf_scene_surfaces(s->scene)->facet[wall->first + i];
        for (uint32_t side = 3 * member; side < 3 * member + 3; side++)
            for (uint32_t twin = s->topology->ring[side], n = 0; twin != side && n < RF_MOST_NEIGHBOURS;
                 twin = s->topology->ring[twin], n++)
                if (s->sheets.sheet_of[twin / 3] != RF_ABSENT &&
                    rf_facet_centre(s->mesh, twin / 3).z > middle.z)
                    return true;
    }
    return false;
}

/* The nearest facet within reach along a direction, and its distance. */
static rf_crossed nearest_from(const classifier *s, rf_v3 point, rf_v3 direction, double reach,
                               rf_crossings *scratch) {
    double clear = 2 * RF_SAME_WALL;
    rf_facets_between(s->mesh, rf_step(point, clear, direction), rf_step(point, reach + clear, direction),
                      scratch);
    return scratch->n ? (rf_crossed){clear + scratch->at->along * reach, scratch->at->facet}
                      : (rf_crossed){INFINITY, RF_ABSENT};
}

/* As rf_interiors has it; 0 for a facet that is no face of a solid wall. */
static double depth_behind(const classifier *s, uint32_t facet, rf_crossings *scratch) {
    rf_v3 normal = s->mesh->facet[facet].plane.normal;
    for (int way = -1; way <= 1; way += 2) {
        const rf_crossed other = nearest_from(s, rf_facet_centre(s->mesh, facet), rf_scale(normal, way),
                                              RF_THICKEST_WALL, scratch);
        if (other.facet != RF_ABSENT && s->out->body[other.facet] == s->out->body[facet] &&
            rf_are_parallel(normal, s->mesh->facet[other.facet].plane.normal))
            return way * other.along;
    }
    return 0;
}

/* A level facet a storey over one floor and a storey under another. The top of a building's part has its own
 * walls under it and none above, so it also needs walls that go on past it. */
static bool is_upper_floor(const classifier *s, uint32_t facet, rf_crossings *scratch) {
    const rf_sheet_of_facets *sheet = &s->sheets.sheet.at[s->sheets.sheet_of[facet]];
    if (!sheet->is_walled_in || !sheet->is_roof) return false;
    rf_v3 middle = rf_facet_centre(s->mesh, facet);
    rf_crossed above = nearest_from(s, middle, rf_vec(0, 0, 1), STOREY_HIGH, scratch);
    bool ceiling_is_level = above.facet != RF_ABSENT &&
                            rf_are_parallel(s->mesh->facet[above.facet].plane.normal, rf_vec(0, 0, 1));
    return ceiling_is_level && above.along > STOREY_LOW &&
           nearest_from(s, middle, rf_vec(0, 0, -1), STOREY_HIGH, scratch).facet != RF_ABSENT;
}

static void examine(const classifier *s, uint32_t f, rf_crossings *scratch) {
    s->roof_over[f] = RF_ABSENT;
    if ((s->out->flags[f] & RF_FACET_GROUND) || object_of(s->scene, f)->no_rooms) return;
    rf_v3 middle = rf_facet_centre(s->mesh, f), normal = s->mesh->facet[f].plane.normal;
    if (s->sheets.sheet_of[f] != RF_ABSENT) {
        s->roof_over[f] = sheet_over(s, middle);
        s->divides[f] = s->roof_over[f] != RF_ABSENT && s->roof_over[f] != s->sheets.sheet_of[f] &&
                        is_upper_floor(s, f, scratch);
        return;
    }
    uint32_t front = sheet_over(s, rf_step(middle, BESIDE, normal)),
             back = sheet_over(s, rf_step(middle, -BESIDE, normal));
    s->roof_over[f] = front != RF_ABSENT ? front : back;
    s->divides[f] = front != RF_ABSENT && front == back && !ends_at_roof(s, f) &&
                    rf_is_indoors(s->mesh, rf_step(middle, BESIDE, normal), NULL) &&
                    rf_is_indoors(s->mesh, rf_step(middle, -BESIDE, normal), NULL);
}

static void examine_some(void *context, size_t task) {
    const classifier *s = context;
    rf_crossings scratch = {0};
    for (size_t f = task * FACETS_A_TASK; f < RF_MIN(s->mesh->facets, (task + 1) * FACETS_A_TASK); f++)
        examine(s, (uint32_t)f, &scratch);
    free(scratch.at);
}

static void flag_buildings(const classifier *s) {
    double *divided = rf_zalloc(s->sheets.sheet.n, sizeof *divided);
    bool *built = rf_zalloc(s->mesh->vertices, sizeof *built);
    for (uint32_t f = 0; f < s->mesh->facets; f++) {
        if (s->divides[f]) divided[s->roof_over[f]] += rf_facet_area(s->mesh, f);
        if (s->roof_over[f] != RF_ABSENT && s->sheets.sheet.at[s->roof_over[f]].is_roof)
            built[s->out->body[f]] = true;
    }
    rf_crossings scratch = {0};
    for (uint32_t f = 0; f < s->mesh->facets; f++) {
        if (s->out->flags[f] & RF_FACET_GROUND) continue;
        rf_role role = object_of(s->scene, f)->role;
        uint32_t roof = s->roof_over[f];
        bool building = role == RF_ROLE_BUILDING || (role == RF_ROLE_UNSTATED && built[s->out->body[f]]);
        bool has_rooms =
            roof != RF_ABSENT && divided[roof] > LEAST_PARTITIONS * s->sheets.sheet.at[roof].area;
        if (building) s->out->flags[f] |= has_rooms ? RF_FACET_BUILDING : RF_FACET_BUILDING | RF_FACET_SHELL;
        bool thin_body =
            (!building || has_rooms || roof == RF_ABSENT || s->sheets.sheet.at[roof].is_narrow) &&
            !object_of(s->scene, f)->no_rooms;
        if (thin_body) s->out->depth[f] = (float)depth_behind(s, f, &scratch);
        if (s->out->depth[f] != 0)
            s->out->flags[f] = (s->out->flags[f] | RF_FACET_SOLID) & (uint8_t)~RF_FACET_SHELL;
    }
    free(scratch.at);
    free(divided);
    free(built);
}

/* They are the other surfaces of a body that is mostly the faces of solid walls. */
static void flag_reveals(const classifier *s) {
    double *solid_over_rest = rf_zalloc(s->mesh->vertices, sizeof *solid_over_rest);
    for (uint32_t f = 0; f < s->mesh->facets; f++)
        solid_over_rest[s->out->body[f]] +=
            rf_facet_area(s->mesh, f) * (s->out->flags[f] & RF_FACET_SOLID ? 1 : -1);
    const rf_surfaces *surfaces = rf_scene_surfaces(s->scene);
    RF_EACH(const rf_surface, surface, surfaces->surface) {
        const uint32_t *facet = surfaces->facet + surface->first;
        const double length = hypot(surface->high.x - surface->low.x, surface->high.y - surface->low.y);
        bool is_reveal = surface->area <= RF_THICKEST_WALL * length;
        for (uint32_t k = 0; k < surface->count; k++)
            is_reveal &= solid_over_rest[s->out->body[facet[k]]] > 0 &&
                         !(s->out->flags[facet[k]] & (RF_FACET_SOLID | RF_FACET_GROUND));
        for (uint32_t k = 0; is_reveal && k < surface->count; k++) s->out->flags[facet[k]] |= RF_FACET_REVEAL;
    }
    free(solid_over_rest);
}

void rf_interiors_build(rf_interiors *out, rf_scene *scene) {
    const rf_mesh *mesh = rf_scene_mesh(scene);
    *out = (rf_interiors){rf_alloc(mesh->facets, 1), rf_zalloc(mesh->facets, sizeof(float)),
                          rf_alloc(mesh->facets, sizeof(uint32_t))};
    rf_copy(out->flags, rf_scene_ground_facets(scene)->flags, mesh->facets);
    bool all_stated = true;
    for (uint32_t f = 0; f < mesh->facets; f++)
        all_stated &= (out->flags[f] & RF_FACET_GROUND) || object_of(scene, f)->no_rooms;
    classifier s = {scene,
                    mesh,
                    rf_scene_topology(scene),
                    .out = out,
                    rf_alloc(mesh->facets, sizeof(uint32_t)),
                    rf_zalloc(mesh->facets, sizeof(bool))};
    if (!all_stated) s.sheets = rf_sheets_of(mesh, s.topology);
    find_bodies(&s);
    rf_parallel((mesh->facets + FACETS_A_TASK - 1) / FACETS_A_TASK, examine_some, &s);
    flag_buildings(&s);
    if (!all_stated) flag_reveals(&s);
    rf_sheets_free(&s.sheets);
    free(s.roof_over);
    free(s.divides);
}
