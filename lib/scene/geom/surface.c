#include "scene/geom/surface.h"

#include "core/sort.h"
#include "core/table.h"
#include "scene/geom/ray.h"

typedef struct {
    const rf_mesh *mesh;
    rf_surfaces *out;
    const rf_topology *topology;
    bool *covered; /* for each facet, whether a polygon has it */
} builder;

static bool lies_in(const rf_mesh *mesh, uint32_t facet, const rf_surface *surface) {
    if (rf_norm1(rf_cross(mesh->facet[facet].plane.normal, surface->normal)) > RF_COPLANAR) return false;
    for (int k = 0; k < 3; k++)
        if (fabs(rf_surface_height(surface, rf_corner(mesh, facet, k))) > RF_COPLANAR * mesh->metre)
            return false;
    return true;
}

static void widen(rf_surface *surface, rf_v3 corner) {
    rf_v2 flat = rf_surface_flatten(surface, rf_sub(corner, surface->origin));
    surface->low = (rf_v2){RF_MIN(surface->low.x, flat.x), RF_MIN(surface->low.y, flat.y)};
    surface->high = (rf_v2){RF_MAX(surface->high.x, flat.x), RF_MAX(surface->high.y, flat.y)};
}

static rf_surface flood(builder *b, uint32_t seed, uint32_t first) {
    const rf_mesh *mesh = b->mesh;
    rf_v3 normal = mesh->facet[seed].plane.normal, u = rf_across(normal);
    rf_surface surface = {
        rf_corner(mesh, seed, 0), normal, u, rf_cross(normal, u), 0, first, 1, {0, 0}, {0, 0}, 0, 0};
    uint32_t *queue = b->out->facet + first, number = (uint32_t)b->out->surface.n;
    queue[0] = seed;
    b->out->surface_of[seed] = number;
    for (uint32_t at = 0; at < surface.count; at++) {
        uint32_t facet = queue[at];
        rf_v3 a = rf_corner(mesh, facet, 0);
        surface.area +=
            rf_norm(rf_cross(rf_sub(rf_corner(mesh, facet, 1), a), rf_sub(rf_corner(mesh, facet, 2), a))) / 2;
        for (int k = 0; k < 3; k++) widen(&surface, rf_corner(mesh, facet, k));
        for (uint32_t side = 3 * facet; side < 3 * facet + 3; side++)
            for (uint32_t twin = b->topology->ring[side], n = 0; twin != side && n < RF_MOST_NEIGHBOURS;
                 twin = b->topology->ring[twin], n++)
                if (b->out->surface_of[twin / 3] == RF_ABSENT && lies_in(mesh, twin / 3, &surface)) {
                    b->out->surface_of[twin / 3] = number;
                    queue[surface.count++] = twin / 3;
                }
    }
    if (surface.count > 2) rf_sort_indices(queue, surface.count);
    return surface;
}

/* A corner of a growing polygon, and the triangle's side that leaves it. */
typedef struct {
    rf_v3 point;
    rf_v2 flat;
    uint32_t welded, side;
} polygon_corner;

static polygon_corner corner_at(const builder *b, const rf_surface *surface, uint32_t corner, uint32_t side) {
    rf_v3 point = rf_corner(b->mesh, corner / 3, (int)(corner % 3));
    return (polygon_corner){point, rf_surface_flatten(surface, rf_sub(point, surface->origin)),
                            rf_side_start(b->topology, b->mesh, corner), side};
}

/* Takes in a triangle beyond edge k, if there is one that leaves the polygon convex. */
static bool absorb_triangle(builder *b, uint32_t number, polygon_corner *p, uint32_t count, uint32_t k) {
    rf_v2 before = p[(k + count - 1) % count].flat, from = p[k].flat, to = p[(k + 1) % count].flat,
          after = p[(k + 2) % count].flat;
    for (uint32_t twin = b->topology->ring[p[k].side], n = 0; twin != p[k].side && n < RF_MOST_NEIGHBOURS;
         twin = b->topology->ring[twin], n++) {
        if (b->covered[twin / 3] || b->out->surface_of[twin / 3] != number) continue;
        uint32_t second = rf_next_side(twin), third = rf_next_side(second);
        bool opposed = rf_side_start(b->topology, b->mesh, twin) != p[k].welded;
        polygon_corner tip = corner_at(b, &b->out->surface.at[number], third, opposed ? third : second);
        if (rf_turn(from, tip.flat, to) <= 0 || rf_turn(before, from, tip.flat) < 0 ||
            rf_turn(tip.flat, to, after) < 0)
            continue;
        memmove(p + k + 2, p + k + 1, (count - k - 1) * sizeof *p);
        p[k].side = opposed ? second : third;
        p[k + 1] = tip;
        b->covered[twin / 3] = true;
        return true;
    }
    return false;
}

static void grow_polygon(builder *b, uint32_t seed) {
    uint32_t number = b->out->surface_of[seed], count = 3;
    const rf_surface *surface = &b->out->surface.at[number];
    bool flipped = rf_dot(b->mesh->facet[seed].plane.normal, surface->normal) < 0;
    polygon_corner p[RF_POLYGON_CORNERS];
    for (uint32_t k = 0; k < 3; k++)
        p[k] = flipped ? corner_at(b, surface, 3 * seed + (3 - k) % 3, 3 * seed + 2 - k)
                       : corner_at(b, surface, 3 * seed + k, 3 * seed + k);
    b->covered[seed] = true;
    for (uint32_t k = 0; k < count && count < RF_POLYGON_CORNERS && count < surface->count + 2;) {
        if (absorb_triangle(b, number, p, count, k)) count++;
        else k++;
    }
    RF_PUSH(b->out->polygon,
            (rf_polygon){surface->origin, surface->normal, number, (uint32_t)b->out->corner.n, count});
    for (uint32_t k = 0; k < count; k++) RF_PUSH(b->out->corner, p[k].point);
}

static void follow_leaves(rf_surfaces *s) {
    rf_polygon *polygon = rf_alloc_aligned(s->polygon.capacity = s->polygon.n, sizeof *polygon);
    rf_v3 *corner = rf_alloc(s->corner.capacity = s->corner.n, sizeof *corner);
    for (uint32_t i = 0, first = 0; i < s->polygon.n; first += polygon[i++].count) {
        polygon[i] = s->polygon.at[s->bvh.item[i]];
        memcpy(corner + first, s->corner.at + polygon[i].first, polygon[i].count * sizeof *corner);
        polygon[i].first = first;
    }
    free(s->polygon.at);
    free(s->corner.at);
    s->polygon.at = polygon;
    s->corner.at = corner;
}

void rf_surfaces_build(rf_surfaces *out, const rf_mesh *mesh, const rf_topology *topology,
                       const rf_bvh *like) {
    uint32_t facets = mesh->facets;
    *out = (rf_surfaces){.facet = rf_alloc(facets, sizeof(uint32_t)),
                         .surface_of = rf_alloc(facets, sizeof(uint32_t))};
    out->epsilon = RF_EPSILON * mesh->metre;
    memset(out->surface_of, 0xff, facets * sizeof(uint32_t));
    RF_RESERVE(out->surface, facets / 2);
    RF_RESERVE(out->polygon, facets / 2);
    RF_RESERVE(out->corner, 2 * (size_t)facets);
    builder b = {mesh, out, topology, rf_zalloc(facets, sizeof(bool))};
    for (uint32_t facet = 0, placed = 0; facet < facets; facet++) {
        if (out->surface_of[facet] == RF_ABSENT) {
            rf_surface surface = flood(&b, facet, placed);
            RF_PUSH(out->surface, surface);
            placed += surface.count;
        }
        if (!b.covered[facet]) grow_polygon(&b, facet);
    }

    free(b.covered);

    rf_box *boxes = rf_alloc(out->polygon.n, sizeof *boxes);
    for (size_t i = 0; i < out->polygon.n; i++) {
        boxes[i] = rf_box_empty();
        for (uint32_t k = 0; k < out->polygon.at[i].count; k++)
            rf_box_grow(&boxes[i], out->corner.at[out->polygon.at[i].first + k]);
    }
    if (like && like->items == out->polygon.n) rf_bvh_refit(&out->bvh, like, boxes);
    else rf_bvh_build(&out->bvh, boxes, (uint32_t)out->polygon.n, 1);
    free(boxes);
    follow_leaves(out);
}

void rf_surfaces_free(rf_surfaces *surfaces) {
    free(surfaces->surface.at);
    free(surfaces->polygon.at);
    free(surfaces->corner.at);
    free(surfaces->facet);
    free(surfaces->surface_of);
    rf_bvh_free(&surfaces->bvh);
    *surfaces = (rf_surfaces){0};
}

uint32_t rf_surface_locate(const rf_surfaces *surfaces, const rf_mesh *mesh, uint32_t number, rf_v3 point) {
    const rf_surface *surface = &surfaces->surface.at[number];
    double outside = -RF_EPSILON * mesh->metre;
    uint32_t best = RF_ABSENT;
    if (surface->count <= 32) {
        for (const uint32_t *f = surfaces->facet + surface->first, *end = f + surface->count; f < end; f++)
            if (rf_depth(&mesh->facet[*f], point) >= outside) return *f;
        return best;
    }
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, point, point);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &mesh->bvh));)
        for (uint32_t i = 0; i < rf_leaf_count(leaf); i++) {
            uint32_t facet = mesh->bvh.item[rf_leaf_first(leaf) + i];
            if (facet < best && surfaces->surface_of[facet] == number &&
                rf_depth(&mesh->facet[facet], point) >= outside)
                best = facet;
        }
    return best;
}
