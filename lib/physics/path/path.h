/* A path between two antennas: a list of interactions, each a kind, a primitive and a point. Compiles as C
 * and as CUDA device code. */
#ifndef RF_PHYSICS_PATH_PATH_H
#define RF_PHYSICS_PATH_PATH_H

#include "core/limits.h"
#include "scene/geom/mesh.h"

/* Both enumerations are stored in streams: never renumber. */
typedef enum { RF_REFLECTION, RF_DIFFRACTION, RF_TRANSMISSION, RF_SCATTERING, RF_ROOFTOP, RF_KINDS } rf_kind;
#define RF_KIND_LETTERS "RDTSK"
#define RF_MAIN_KIND_NAMES                                                                                   \
    { "reflected", "diffracted", "transmitted", "scattered", "rooftop", "direct" }

typedef enum {
    RF_PATH_OK,
    RF_PATH_MISS,
    RF_PATH_SIDE,
    RF_PATH_BLOCKED,
    RF_PATH_REPEAT,
    RF_PATH_EDGE,
    RF_PATH_LAW,
    RF_PATH_STATUSES
} rf_status;

/* A view of a path; the arrays have `order` items, and belong to whatever holds it. */
typedef struct {
    rf_v3 tx, rx;
    int order;
    const uint32_t *facet;
    const uint8_t *kind;
    const uint8_t *side; /* of the facet, for RF_DIFFRACTION and RF_ROOFTOP */
    const rf_v3 *point;
    float weight; /* multiplies its power: the square metres that a scattered path stands for, or 1 / a draw's
                     chance */
    float shadow; /* the share of power that its rooftop leg lets through; NaN if that is not known */
} rf_path;

/* Room for one path while it is being made. */
typedef struct {
    int order;
    uint32_t facet[RF_MAX_POINTS];
    uint8_t kind[RF_MAX_POINTS], side[RF_MAX_POINTS];
    rf_v3 point[RF_MAX_POINTS];
} rf_route;

RF_SHARED rf_path rf_path_of(const rf_route *route, rf_v3 tx, rf_v3 rx) {
    rf_path path = {tx, rx, route->order, route->facet, route->kind, route->side, route->point, 1, 1};
    return path;
}

RF_SHARED void rf_route_set(rf_route *route, int k, rf_kind kind, uint32_t facet, int side) {
    route->kind[k] = (uint8_t)kind;
    route->facet[k] = facet;
    route->side[k] = (uint8_t)side;
}

RF_SHARED void rf_route_add(rf_route *route, rf_kind kind, uint32_t facet, int side, rf_v3 point) {
    rf_route_set(route, route->order, kind, facet, side);
    route->point[route->order++] = point;
}

/* The same path from its other end. `room` holds its interactions. */
RF_SHARED rf_path rf_path_reversed(const rf_path *path, rf_route *room) {
    room->order = 0;
    for (int k = path->order - 1; k >= 0; k--)
        rf_route_add(room, (rf_kind)path->kind[k], path->facet[k], path->side[k], path->point[k]);
    rf_path reversed = rf_path_of(room, path->rx, path->tx);
    reversed.weight = path->weight;
    reversed.shadow = path->shadow;
    return reversed;
}

/* Point -1 is the transmitter, and point `order` the receiver. */
RF_SHARED rf_v3 rf_path_point(const rf_path *path, int k) {
    return k < 0 ? path->tx : k < path->order ? path->point[k] : path->rx;
}

RF_SHARED bool rf_path_has(const rf_path *path, int k, rf_kind kind) {
    return k >= 0 && k < path->order && path->kind[k] == kind;
}

RF_SHARED int rf_path_count(const rf_path *path, rf_kind kind) {
    int count = 0;
    for (int k = 0; k < path->order; k++) count += path->kind[k] == kind;
    return count;
}

/* Whether a rooftop edge belongs to an unbroken row of them from one of the antennas. */
RF_SHARED bool rf_roof_reaches_antenna(const rf_path *path, int k) {
    bool before = true, after = true;
    for (int other = 0; other < path->order; other++) {
        if (path->kind[other] == RF_ROOFTOP) continue;
        before &= other > k;
        after &= other < k;
    }
    return before || after;
}

/* The interactions that count toward --order. */
RF_SHARED int rf_path_depth(const rf_path *path) {
    return path->order - rf_path_count(path, RF_ROOFTOP);
}

/* The nearest point before (way -1) or after (way 1) point k at which the path is not merely transmitted. */
RF_SHARED int rf_path_next_turn(const rf_path *path, int k, int way) {
    do k += way;
    while (rf_path_has(path, k, RF_TRANSMISSION));
    return k;
}

RF_SHARED double rf_path_length(const rf_path *path) {
    double length = 0;
    for (int k = 0; k <= path->order; k++)
        length += rf_distance(rf_path_point(path, k - 1), rf_path_point(path, k));
    return length;
}

/* Whether at most one interaction lies between its two wedges, if it has two. */
RF_SHARED bool rf_path_wedges_are_close(const rf_path *path) {
    for (int k = 0, first = -1; k < path->order; k++) {
        if (path->kind[k] != RF_DIFFRACTION) continue;
        if (first >= 0) return k - first <= 2;
        first = k;
    }
    return true;
}

/* What a path is counted under: the kind that costs it most, or RF_KINDS for the line of sight. */
RF_SHARED rf_kind rf_path_main_kind(const rf_path *path) {
    const rf_kind by_cost[RF_KINDS] = {RF_SCATTERING, RF_TRANSMISSION, RF_ROOFTOP, RF_DIFFRACTION,
                                       RF_REFLECTION};
    unsigned has = 0;
    for (int k = 0; k < path->order; k++) has |= 1u << path->kind[k];
    for (int i = 0; i < RF_KINDS; i++)
        if (has >> by_cost[i] & 1) return by_cost[i];
    return RF_KINDS;
}

/* A path is its kinds and its points. */
RF_SHARED bool rf_path_same(const rf_path *a, const rf_path *b, double metre) {
    if (a->order != b->order) return false;
    for (int k = 0; k < a->order; k++) {
        rf_v3 gap = rf_sub(a->point[k], b->point[k]);
        if (a->kind[k] != b->kind[k] || rf_dot(gap, gap) > RF_SAME_POINT * RF_SAME_POINT * metre * metre)
            return false;
    }
    return true;
}

#endif
