/* A cell is a convex cone of rays that have all hit the same surface so far. It walks the BVH from near
 * to far. A polygon that is nearer over part of it cuts it, and each part carries on from the same place
 * in the walk. A cell that finishes with a hit is a visible piece.
 *
 * Every test is the sign of a linear function of a ray's direction: the polygon's edges, "beyond the
 * beam's own surface" and "nearer than the hit so far" alike. */
#include "paths/beam/visible.h"

#include "paths/beam/cone.h"

#define NO_POLYGON UINT32_MAX
#define USUAL_DEPTH 8

typedef struct {
    int32_t node;
    uint32_t lanes; /* the children still to visit */
} stop;

typedef struct {
    rf_vec8 rays;     /* scaled so that t = 1 is on the beam's own surface */
    rf_v3 nearness;   /* 1 / t of the hit, as a function of direction */
    uint32_t surface; /* hit so far, or RF_ABSENT */
    uint32_t pending; /* a polygon to try before the walk goes on */
    int depth, corners;
    stop walk[RF_BVH_DEPTH];
} cell;

typedef struct {
    const rf_surfaces *surfaces;
    const rf_beam *beam;
    rf_apex apex;
    rf_v3 own;                   /* 1 / t of the beam's own surface; zero at the root */
    rf_v3 past_wall, own_normal; /* likewise RF_SAME_WALL farther on, where a wall that was crossed ends */
    double seam;                 /* RF_SEAM, for directions of this beam's length */
    rf_pieces *out;
    size_t waiting; /* cells in out->scratch */
} view;

/* Everything but the corner rays. */
static inline void copy_place(cell *to, const cell *from) {
    memcpy((char *)to + sizeof(rf_vec8), (const char *)from + sizeof(rf_vec8),
           offsetof(cell, walk[USUAL_DEPTH]) - sizeof(rf_vec8));
    for (int k = USUAL_DEPTH; k < from->depth; k++) to->walk[k] = from->walk[k];
}

/* A new cell on the stack, at the same place in the walk as `like`. */
static inline cell *push(view *v, const cell *like) {
    RF_RESERVE(v->out->scratch, (v->waiting + 1) * sizeof(cell));
    cell *c = (cell *)(void *)v->out->scratch.at + v->waiting++;
    copy_place(c, like);
    return c;
}

/* Makes room for more corners. Both halves have yet to try the polygon. */
static void halve(view *v, cell *c, uint32_t polygon) {
    c->pending = polygon;
    cell *other = push(v, c);
    int middle = c->corners / 2;
    other->corners = c->corners - middle + 1;
    rf_vec8_pick(&c->rays, ((1u << c->corners) - (1u << middle)) | 1, &c->rays, 0, &other->rays);
    c->corners = middle + 1;
    rf_vec8_pick(&c->rays, (1u << c->corners) - 1, &c->rays, 0, &c->rays);
}

/* The lines that bound where a polygon is the nearest hit; each is positive there. -1 if it is nowhere. */
static inline int bounding_lines(const view *v, const cell *c, const rf_polygon *polygon, rf_v3 nearness,
                                 double turn, rf_v3 *line) {
    bool same_wall = v->beam->kind == RF_TRANSMISSION && rf_are_parallel(polygon->normal, v->own_normal);
    rf_v3 nearer = rf_sub(nearness, c->nearness),
          beyond = rf_sub(same_wall ? v->past_wall : v->own, nearness);
    double scale = rf_norm1(nearness);
    /* Where two surfaces coincide, the one that comes first in the file is the hit. */
    bool tie = rf_norm1(nearer) <= RF_SAME_DEPTH * scale;
    if ((tie && polygon->surface > c->surface) || rf_norm1(beyond) <= RF_OWN_DEPTH * scale) return -1;
    const rf_v3 *corner = v->surfaces->corner.at + polygon->first;
    int count = 0;
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++)
        line[count++] =
            rf_scale(rf_cross(rf_sub(corner[last], v->beam->image), rf_sub(corner[k], corner[last])), turn);
    line[count] = nearer;
    count += (c->surface != RF_ABSENT) & !tie;
    line[count] = beyond;
    return count + (v->beam->parent != NULL);
}

/* Keeps the lines that cross the cone, and counts them. -1 if it lies outside one. */
static inline int crossing_lines(const view *v, const rf_vec8 *rays, rf_v3 *line, int count) {
    int kept = 0;
    bool outside = false;
    for (int k = 0; k < count; k++) {
        rf_double8 value = rf_vec8_dot(rays, line[k]);
        double tolerance = v->seam * rf_norm1(line[k]);
        outside |= !rf_double8_above(&value, tolerance);
        line[kept] = line[k];
        kept += rf_double8_below(&value, -tolerance) != 0;
    }
    return outside ? -1 : kept;
}

/* Cutting first along the line that takes off the most leaves a third fewer cells in the end. */
static inline int deepest_line(const rf_vec8 *rays, const rf_v3 *line, int count) {
    int best = 0;
    double deepest = 0;
    for (int k = 0; count > 1 && k < count; k++) {
        rf_double8 value = rf_vec8_dot(rays, line[k]);
        double depth = rf_double8_least(&value) / rf_norm1(line[k]);
        best = depth < deepest ? k : best;
        deepest = RF_MIN(depth, deepest);
    }
    return best;
}

/* Cuts a cone along a line, and stacks the outer part as a sibling of `c`. Corners on the line go to both
 * parts. False if a part would have too many corners. */
static inline bool split(view *v, const cell *c, rf_v3 line, rf_vec8 *rays, int *corners) {
    rf_double8 value = rf_vec8_dot(rays, line);
    double tolerance = v->seam * rf_norm1(line);
    unsigned all = (1u << *corners) - 1, in = rf_double8_above(&value, tolerance),
             out = rf_double8_below(&value, -tolerance);
    unsigned crossed = ((in & (out >> 1 | out << 7)) | (out & (in >> 1 | in << 7))) & all;
    int inner = rf_count_lanes((all & ~out) | crossed << 8),
        outer = rf_count_lanes((all & ~in) | crossed << 8);
    if (inner > RF_LANES || outer > RF_LANES) return false;
    rf_vec8 crossing = rf_vec8_crossings(rays, &value);
    cell *sibling = push(v, c);
    sibling->corners = outer;
    rf_vec8_pick(rays, all & ~in, &crossing, crossed, &sibling->rays);
    rf_vec8_pick(rays, all & ~out, &crossing, crossed, rays);
    *corners = inner;
    return true;
}

/* Makes the polygon the hit of the part of the cell where it is nearer, and stacks the other parts.
 * Returns whether the cell changed. */
static bool cut(view *v, cell *c, uint32_t number) {
    const rf_polygon *polygon = &v->surfaces->polygon.at[number];
    if (polygon->surface == v->beam->surface || polygon->surface == c->surface) return false;
    double distance = -rf_dot(polygon->normal, rf_sub(v->beam->image, polygon->origin));
    if (fabs(distance) <= v->surfaces->epsilon) return false;
    rf_v3 nearness = rf_scale(polygon->normal, 1 / distance), line[RF_POLYGON_CORNERS + 2];
    int count = bounding_lines(v, c, polygon, nearness, copysign(1, distance), line), corners = c->corners;
    if (count < 0) return false;
    rf_vec8 inside = c->rays;
    size_t waiting = v->waiting;
    while ((count = crossing_lines(v, &inside, line, count)) > 0) {
        int k = deepest_line(&inside, line, count);
        if (!split(v, c, line[k], &inside, &corners)) break;
        line[k] = line[--count];
    }
    if (count < 0) {
        v->waiting = waiting; /* a miss after all, so the cell stays whole */
        return false;
    }
    c->rays = inside;
    c->corners = corners;
    if (count) halve(v, c, number);
    else {
        c->surface = polygon->surface;
        c->nearness = nearness;
    }
    return true;
}

static void aim(view *v, cell *c, rf_cone *cone) {
    for (uint32_t polygon; (polygon = c->pending) != NO_POLYGON; cut(v, c, polygon)) c->pending = NO_POLYGON;
    if (!c->depth) return;
    rf_double8 nearness = rf_vec8_dot(&c->rays, c->nearness);
    double least = rf_double8_least(&nearness);
    rf_cone_set(cone, &v->apex, &c->rays, c->corners, v->beam->parent ? 1 : 0,
                (float)(1 / RF_MAX(least, 1 / (double)RF_CONE_FAR)));
    if (v->beam->parent) rf_cone_limit(cone, &v->apex, v->own, 1);
    if (c->surface != RF_ABSENT) rf_cone_limit(cone, &v->apex, c->nearness, -1);
}

static void emit(const view *v, const cell *c) {
    const rf_surface *surface = &v->surfaces->surface.at[c->surface];
    rf_pieces *out = v->out;
    rf_v3 apex = rf_sub(v->beam->image, surface->origin);
    /* At a grazing angle, rounding could throw a corner past the horizon. */
    double horizon = 0.25 / (rf_norm1(apex) + 4 * v->surfaces->bvh.reach);
    rf_v2 foot = rf_surface_flatten(surface, apex);
    rf_double8 nearness = rf_vec8_dot(&c->rays, c->nearness), x = rf_vec8_dot(&c->rays, surface->u),
               y = rf_vec8_dot(&c->rays, surface->v);
    RF_EACH_LANE(i) {
        double least = horizon * (fabs(c->rays.x.at[i]) + fabs(c->rays.y.at[i]) + fabs(c->rays.z.at[i])),
               t = 1 / RF_MAX(nearness.at[i], least);
        x.at[i] = foot.x + t * x.at[i];
        y.at[i] = foot.y + t * y.at[i];
    }
    RF_PUSH(out->piece, (rf_piece){c->surface, (uint32_t)out->corner.n, (uint32_t)c->corners});
    RF_RESERVE(out->corner, out->corner.n + RF_LANES);
    int way = rf_dot(c->nearness, surface->normal) > 0 ? 1 : RF_LANES - 1,
        start = way == 1 ? 0 : c->corners - 1;
    for (int i = 0; i < RF_LANES; i++)
        out->corner.at[out->corner.n + (size_t)((start + way * i) & (RF_LANES - 1))] =
            (rf_v2){x.at[i], y.at[i]};
    out->corner.n += (size_t)c->corners;
}

static void finish(view *v, cell *c) {
    const rf_bvh *bvh = &v->surfaces->bvh;
    rf_cone cone;
    aim(v, c, &cone);
    while (c->depth) {
        stop *here = &c->walk[c->depth - 1];
        const rf_node *node = &bvh->node[here->node];
        float entry[RF_LANES];
        unsigned mask = rf_cone_lanes(&cone, node, entry) & here->lanes;
        if (!mask) c->depth--;
        for (bool again = false; mask && !again;) {
            unsigned lane = rf_nearest_lane(mask, entry);
            int32_t child = node->child[lane];
            here->lanes = mask &= ~(1u << lane);
            c->depth -= !mask;
            if (child >= 0) {
                c->walk[c->depth++] = (stop){child, 0xff};
                again = true;
            } else if (rf_leaf_count(child) && cut(v, c, rf_leaf_first(child))) {
                aim(v, c, &cone);
                again = true;
            }
        }
    }
    if (c->surface != RF_ABSENT) emit(v, c);
}

static void light_window(view *v, const rf_surface *surface, rf_v3 image, const rf_v2 *corner, int count) {
    for (int first = 1; first + 1 < count; first += RF_LANES - 2) {
        cell c = {.surface = RF_ABSENT, .pending = NO_POLYGON, .depth = 1, .walk = {{0, 0xff}}};
        c.corners = rf_window_rays(surface, image, corner, count, first, &c.rays);
        for (finish(v, &c); v->waiting; finish(v, &c)) {
            const cell *next = (cell *)(void *)v->out->scratch.at + --v->waiting;
            c.rays = next->rays;
            copy_place(&c, next);
        }
    }
}

/* The root looks through a cube: its top, its bottom, and its sides, each in four strips if the scene is
 * large. It is turned about z by an odd angle, since seams that run along the scene's own axes would meet its
 * corners. */
static void light_root_window(view *v, int part) {
    static const rf_v3 axes[3] = {{0.96, 0.28, 0}, {-0.28, 0.96, 0}, {0, 0, 1}};
    bool side = part < RF_ROOT_WINDOWS - 2;
    int strip = part / 4;
    rf_surface plane = {.normal = axes[side ? part / 2 % 2 : 2], .v = axes[side ? 2 : 1]};
    plane.u = rf_cross(plane.v, plane.normal);
    plane.origin = rf_scale(plane.normal, part % 2 ? 1 : -1);
    bool cut_up = side && v->surfaces->polygon.n > RF_LARGE_SCENE;
    if (side && strip && !cut_up) return;
    double low = cut_up ? 0.5 * strip - 1 : -1, high = cut_up ? low + 0.5 : 1;
    light_window(v, &plane, rf_vec(0, 0, 0), (rf_v2[]){{low, -1}, {high, -1}, {high, 1}, {low, 1}}, 4);
}

static void light(const rf_surfaces *surfaces, const rf_beam *beam, int part, rf_pieces *out) {
    const rf_surface *own = beam->parent ? &surfaces->surface.at[beam->surface] : NULL;
    double distance = own ? -rf_surface_height(own, beam->image) : 1;
    view v = {surfaces, beam, rf_apex_at(&surfaces->bvh, beam->image), .seam = RF_SEAM * fabs(distance),
              .out = out};
    if (own) {
        double thickness = copysign(RF_SAME_WALL / RF_EPSILON * surfaces->epsilon, distance);
        v.own = rf_scale(own->normal, 1 / distance);
        v.past_wall = rf_scale(own->normal, 1 / (distance + thickness));
        v.own_normal = own->normal;
    }
    const rf_v2 *corner = beam->corner;
    if (!own) light_root_window(&v, part);
    for (uint32_t w = 0; own && w < beam->windows; corner += beam->size[w++])
        light_window(&v, own, beam->image, corner, beam->size[w]);
}

const rf_light_kernel RF_ISA_NAME(rf_light) = {light};
