/* A cell is a convex cone of rays that have all hit the same surface so far. It walks the BVH from near
 * to far. A polygon that is nearer over part of it cuts it, and each part carries on from the same place
 * in the walk. A cell that finishes with a hit is a visible piece.
 *
 * Every test is the sign of a linear function of a ray's direction: the polygon's edges, "beyond the
 * beam's own surface" and "nearer than the hit so far" alike. */
#include "search/visible.h"

#include "geom/hull.h"
#include "search/cone.h"

#define BUSY_CELL 10 /* a cell with more corners is halved before it is cut */
#define CELL_ROOM 40

typedef struct {
    int32_t node;
    uint32_t lanes; /* the children still to visit */
} stop;

typedef struct {
    uint32_t surface; /* hit so far, or RF_ABSENT */
    int depth, corners;
    rf_v3 nearness; /* 1 / t of the hit, as a function of direction */
    stop walk[RF_BVH_DEPTH];
    rf_spoke spoke[CELL_ROOM];
} cell;

typedef struct {
    const rf_surfaces *surfaces;
    const rf_beam *beam;
    rf_apex apex;
    rf_v3 own;   /* 1 / t of the beam's own surface; zero at the root */
    double seam; /* RF_SEAM, for directions of this beam's length */
    rf_pieces *out;
    size_t waiting; /* cells in out->scratch */
} view;

static inline void set_side(rf_spoke *spoke, rf_v3 normal) {
    /* Only the direction counts, and a float must hold it. */
    double scale = 1 / (rf_norm1(normal) + 1e-100);
    spoke->side[0] = (float)(normal.x * scale);
    spoke->side[1] = (float)(normal.y * scale);
    spoke->side[2] = (float)(normal.z * scale);
}

/* The side of an anticlockwise cone. One too short to have a sure direction culls nothing. */
static inline void join(rf_spoke *from, rf_v3 to, double turn) {
    rf_v3 edge = rf_sub(to, from->direction);
    set_side(from, rf_scale(rf_cross(from->direction, edge), rf_norm1(edge) > 1e-6 * rf_norm1(to) ? turn : 0));
}

/* A new cell on the stack, at the same place in the walk as `like`. */
static inline cell *push(view *v, const cell *like) {
    RF_RESERVE(v->out->scratch, (v->waiting + 1) * sizeof(cell));
    cell *c = (cell *)(void *)v->out->scratch.at + v->waiting++;
    memcpy(c, like, offsetof(cell, walk) + 8 * sizeof(stop));
    for (int k = 8; k < like->depth; k++) c->walk[k] = like->walk[k];
    return c;
}

static void halve(view *v, cell *c) {
    cell *other = push(v, c);
    int middle = c->corners / 2;
    other->corners = c->corners - middle + 1;
    memcpy(other->spoke, c->spoke + middle, (size_t)(c->corners - middle) * sizeof(rf_spoke));
    other->spoke[other->corners - 1] = c->spoke[0];
    c->corners = middle + 1;
    rf_v3 normal = rf_cross(c->spoke[middle].direction, c->spoke[0].direction);
    double turn = rf_dot(normal, c->spoke[middle / 2].direction) - rf_dot(normal, other->spoke[other->corners / 2].direction) > 0 ? 1 : -1;
    join(&c->spoke[middle], c->spoke[0].direction, turn);
    join(&other->spoke[other->corners - 1], c->spoke[middle].direction, turn);
}

typedef enum { OUTSIDE, INSIDE, ACROSS } verdict;

static inline verdict classify(const rf_spoke *spoke, int count, rf_v3 line, double tolerance, double *value) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        value[i] = rf_dot(line, spoke[i].direction);
        low = RF_MIN(low, value[i]);
        high = RF_MAX(high, value[i]);
    }
    return high <= tolerance ? OUTSIDE : low >= -tolerance ? INSIDE : ACROSS;
}

/* Cuts a cone along a line. Corners on the line go to both parts. Returns the size of the inner one. */
static inline int split(const rf_spoke *spoke, int count, const double *value, rf_v3 line, double tolerance, rf_spoke *inner, cell *outer) {
    rf_spoke *part[2] = {outer->spoke, inner}, along[2];
    int size[2] = {0, 0};
    set_side(&along[1], line);
    for (int k = 0; k < 3; k++) along[0].side[k] = -along[1].side[k];
    for (int i = 0; i < count; i++) {
        int next = i + 1 < count ? i + 1 : 0, here = value[i] > 0, there = value[next] > 0;
        bool on = fabs(value[i]) <= tolerance, next_on = fabs(value[next]) <= tolerance;
        if (on) {
            part[0][size[0]++] = part[1][size[1]++] = spoke[i];
            if (!next_on) memcpy(part[!there][size[!there] - 1].side, along[!there].side, sizeof along->side);
            continue;
        }
        part[here][size[here]++] = spoke[i];
        if (next_on || here == there) continue;
        rf_spoke crossing = spoke[i];
        crossing.direction = rf_step(spoke[i].direction, value[i] / (value[i] - value[next]), rf_sub(spoke[next].direction, spoke[i].direction));
        along[here].direction = crossing.direction;
        part[here][size[here]++] = along[here];
        part[there][size[there]++] = crossing;
    }
    outer->corners = size[0];
    return size[1];
}

/* The lines that bound where a polygon is the nearest hit, and that cross the cell. -1 if it is nowhere. */
static inline int crossing_lines(const view *v, const cell *c, const rf_polygon *polygon, rf_v3 nearness, double turn, rf_v3 *lines) {
    double value[CELL_ROOM];
    int count = 0;
    rf_v3 depth[2] = {rf_sub(nearness, c->nearness), rf_sub(v->own, nearness)};
    double scale = rf_norm1(nearness);
    /* Where two surfaces coincide, the one that comes first in the file is the hit. */
    bool tie = c->surface != RF_ABSENT && rf_norm1(depth[0]) <= 1e-9 * scale;
    if ((tie && polygon->surface > c->surface) || rf_norm1(depth[1]) <= 1e-8 * scale) return -1;
    const rf_v3 *corner = v->surfaces->corner.at + polygon->first;
    rf_v3 from = rf_sub(corner[polygon->count - 1], v->beam->image);
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++) {
        lines[count] = rf_scale(rf_cross(from, rf_sub(corner[k], corner[last])), turn);
        verdict side = classify(c->spoke, c->corners, lines[count], v->seam * rf_norm1(lines[count]), value);
        if (side == OUTSIDE) return -1;
        count += side == ACROSS;
        from = rf_sub(corner[k], v->beam->image);
    }
    for (int k = c->surface == RF_ABSENT || tie; k < (v->beam->parent ? 2 : 1); k++) {
        verdict side = classify(c->spoke, c->corners, lines[count] = depth[k], v->seam * rf_norm1(depth[k]), value);
        if (side == OUTSIDE) return -1;
        count += side == ACROSS;
    }
    return count;
}

/* Makes the polygon the hit of the part of the cell where it is nearer, and stacks the other parts. */
static inline bool cut(view *v, cell *c, const rf_polygon *polygon) {
    if (polygon->surface == v->beam->surface || polygon->surface == c->surface) return false;
    const rf_surface *surface = &v->surfaces->surface.at[polygon->surface];
    double distance = -rf_surface_height(surface, v->beam->image);
    if (fabs(distance) <= v->surfaces->epsilon) return false;
    rf_v3 nearness = rf_scale(surface->normal, 1 / distance), lines[RF_POLYGON_CORNERS + 2];
    int count = crossing_lines(v, c, polygon, nearness, distance > 0 ? 1 : -1, lines), corners = c->corners, used = 0;
    if (count < 0) return false;
    rf_spoke buffer[2][CELL_ROOM];
    const rf_spoke *inside = c->spoke;
    size_t waiting = v->waiting;
    for (int k = 0; k < count; k++) {
        double value[CELL_ROOM], tolerance = v->seam * rf_norm1(lines[k]);
        verdict side = classify(inside, corners, lines[k], tolerance, value);
        if (side == OUTSIDE || corners >= RF_WINDOW_CORNERS) {
            v->waiting = waiting; /* a miss after all, so the cell stays whole */
            return false;
        }
        if (side == INSIDE) continue;
        rf_spoke *next = buffer[used++ & 1];
        corners = split(inside, corners, value, lines[k], tolerance, next, push(v, c));
        inside = next;
    }
    for (int i = 0; used && i < corners; i++) c->spoke[i] = inside[i];
    c->corners = corners;
    c->surface = polygon->surface;
    c->nearness = nearness;
    return true;
}

static inline void limit_by(rf_cone *cone, const rf_apex *apex, rf_v3 nearness, float sign) {
    rf_cone_limit(cone, apex, (float[]){sign * (float)nearness.x, sign * (float)nearness.y, sign * (float)nearness.z}, sign);
}

static inline void aim(view *v, cell *c, rf_cone *cone) {
    while (c->corners > BUSY_CELL) halve(v, c);
    double least = INFINITY;
    for (int i = 0; i < c->corners; i++) {
        double nearness = rf_dot(c->nearness, c->spoke[i].direction);
        least = RF_MIN(least, nearness);
    }
    rf_cone_set(cone, &v->apex, c->spoke, c->corners, v->beam->parent ? 1 : 0, least > 1e-20 ? (float)(1 / least) : 1e20f);
    if (v->beam->parent) limit_by(cone, &v->apex, v->own, 1);
    if (c->surface != RF_ABSENT) limit_by(cone, &v->apex, c->nearness, -1);
}

static inline unsigned nearest_lane(unsigned mask, const float entry[RF_LANES]) {
    unsigned best = rf_first_lane(mask);
    for (mask &= mask - 1; mask; mask &= mask - 1) best = entry[rf_first_lane(mask)] < entry[best] ? rf_first_lane(mask) : best;
    return best;
}

static void emit(const view *v, const cell *c) {
    const rf_surface *surface = &v->surfaces->surface.at[c->surface];
    rf_pieces *out = v->out;
    rf_v3 apex = rf_sub(v->beam->image, surface->origin);
    /* At a grazing angle, rounding could throw a corner past the horizon. */
    double farthest = rf_norm1(apex) + 4 * v->surfaces->bvh.reach;
    RF_PUSH(out->piece, (rf_piece){c->surface, (uint32_t)out->corner.n, (uint32_t)c->corners});
    RF_RESERVE(out->corner, out->corner.n + (size_t)c->corners);
    rf_v2 *flat = out->corner.at + out->corner.n;
    out->corner.n += (size_t)c->corners;
    for (int i = 0; i < c->corners; i++) {
        rf_v3 direction = c->spoke[i].direction;
        double nearness = rf_dot(c->nearness, direction), least = rf_norm1(direction) / farthest / 4;
        flat[rf_dot(c->nearness, surface->normal) > 0 ? i : c->corners - 1 - i] = rf_surface_flatten(surface, rf_step(apex, 1 / RF_MAX(nearness, least), direction));
    }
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
            unsigned lane = nearest_lane(mask, entry);
            int32_t child = node->child[lane];
            here->lanes = mask &= ~(1u << lane);
            c->depth -= !mask;
            if (child >= 0) {
                c->walk[c->depth++] = (stop){child, 0xff};
                again = true;
            } else if (rf_leaf_count(child) && cut(v, c, &v->surfaces->polygon.at[bvh->item[rf_leaf_first(child)]])) {
                aim(v, c, &cone);
                again = true;
            }
        }
    }
    if (c->surface != RF_ABSENT) emit(v, c);
}

/* The spokes of a window, anticlockwise as the rays travel. */
static inline void window_spokes(const rf_surface *surface, rf_v3 image, const rf_v2 *corner, int count, rf_spoke *spoke) {
    rf_v3 origin = rf_sub(surface->origin, image);
    bool forward = rf_dot(origin, surface->normal) > 0;
    for (int i = 0; i < count; i++) spoke[i].direction = rf_add(origin, rf_surface_lift(surface, corner[forward ? i : count - 1 - i]));
    for (int i = 0; i < count; i++) join(&spoke[i], spoke[i + 1 < count ? i + 1 : 0].direction, 1);
}

/* The root looks through the six faces of a cube. It is turned about z by an odd angle, since seams that
 * run along the scene's own axes would meet its corners. */
static void cube_spokes(uint32_t face, rf_spoke *spoke) {
    static const rf_v3 axes[3] = {{0.96, 0.28, 0}, {-0.28, 0.96, 0}, {0, 0, 1}};
    static const rf_v2 square[4] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    rf_surface plane = {.normal = axes[face % 3], .u = axes[(face + 1) % 3], .v = axes[(face + 2) % 3]};
    plane.origin = rf_scale(plane.normal, face < 3 ? 1 : -1);
    window_spokes(&plane, rf_vec(0, 0, 0), square, 4, spoke);
}

static void light(const rf_surfaces *surfaces, const rf_beam *beam, rf_pieces *out) {
    const rf_surface *own = beam->parent ? &surfaces->surface.at[beam->surface] : NULL;
    double distance = own ? -rf_surface_height(own, beam->image) : 1;
    view v = {surfaces, beam, rf_apex_at(&surfaces->bvh, beam->image), own ? rf_scale(own->normal, 1 / distance) : rf_vec(0, 0, 0), RF_SEAM * fabs(distance), out, 0};
    const rf_v2 *corner = beam->corner;
    for (uint32_t w = 0; w < (own ? beam->windows : 6); w++) {
        cell c;
        memset(&c, 0, offsetof(cell, spoke));
        c.surface = RF_ABSENT;
        c.depth = 1;
        c.walk[0].lanes = 0xff;
        c.corners = own ? beam->size[w] : 4;
        if (own) {
            window_spokes(own, beam->image, corner, c.corners, c.spoke);
            corner += c.corners;
        } else cube_spokes(w, c.spoke);
        for (finish(&v, &c); v.waiting; finish(&v, &c)) {
            const cell *next = (cell *)(void *)out->scratch.at + --v.waiting;
            memcpy(&c, next, offsetof(cell, walk) + 8 * sizeof(stop));
            for (int k = 8; k < next->depth; k++) c.walk[k] = next->walk[k];
            for (int i = 0; i < next->corners; i++) c.spoke[i] = next->spoke[i];
        }
    }
}

/* Walks the BVH with the cone of one window. With no `out`, only says whether it meets any leaf. */
static bool cover_window(const rf_surfaces *surfaces, const rf_beam *beam, const rf_v2 *corner, int count, const rf_bvh *bvh, const rf_v3 *points, rf_indices *out) {
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    rf_apex apex = rf_apex_at(bvh, beam->image);
    rf_spoke spoke[RF_WINDOW_CORNERS];
    rf_cone cone;
    window_spokes(surface, beam->image, corner, count, spoke);
    rf_cone_set(&cone, &apex, spoke, count, 1, 1e20f);
    limit_by(&cone, &apex, rf_scale(surface->normal, -1 / rf_surface_height(surface, beam->image)), 1);
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    stack[0] = 0;
    for (int top = 1; top;) {
        int32_t child = stack[--top];
        if (child >= 0) {
            float entry[RF_LANES];
            for (unsigned mask = rf_cone_lanes(&cone, &bvh->node[child], entry); mask; mask &= mask - 1) stack[top++] = bvh->node[child].child[rf_first_lane(mask)];
            continue;
        }
        if (!out) return true;
        for (uint32_t i = 0; i < rf_leaf_count(child); i++) {
            uint32_t item = bvh->item[rf_leaf_first(child) + i];
            rf_v2 flat;
            if (rf_beam_project(surface, beam->image, points[item], &flat) && rf_polygon_holds(corner, (size_t)count, flat, surfaces->epsilon)) RF_PUSH(*out, item);
        }
    }
    return false;
}

static void cover(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh, const rf_v3 *points, rf_indices *out) {
    const rf_v2 bounds[4] = {{beam->low[0], beam->low[1]}, {beam->high[0], beam->low[1]}, {beam->high[0], beam->high[1]}, {beam->low[0], beam->high[1]}};
    if (beam->windows > 1 && !cover_window(surfaces, beam, bounds, 4, bvh, points, NULL)) return;
    const rf_v2 *corner = beam->corner;
    for (uint32_t w = 0; w < beam->windows; corner += beam->size[w++]) cover_window(surfaces, beam, corner, beam->size[w], bvh, points, out);
}

const rf_visibility RF_ISA_NAME(rf_visible) = {light, cover};
