#include "scene/geom/query.h"
#include "core/lanes.h"

__attribute__((flatten)) static uint32_t blocker(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg) {
    return leg ? rf_blocker(mesh, a, b, leg) : rf_blocker(mesh, a, b, NULL);
}

/* A child of a node, and the share of the ray's length at which the ray enters its box. */
typedef struct {
    int32_t child;
    float enter;
} box_ahead;

/* Pushes the children that the ray enters before `end`, with the nearest on top. Returns the new top. */
static inline box_ahead *push_children(const rf_ray *ray, const rf_node *node, float end, box_ahead *top) {
    rf_float8 enter = rf_all(0), leave = rf_all(end);
    for (int k = 0; k < 3; k++) {
        enter = rf_max8(enter, rf_load8(node->bound[ray->near_side[k]]) * ray->inverse[k] - ray->enter[k]);
        leave =
            rf_min8(leave, rf_load8(node->bound[ray->near_side[k] ^ 1]) * ray->inverse[k] - ray->leave[k]);
    }
    float at[RF_LANES];
    rf_store8(at, enter);
    const box_ahead *bottom = top;
    for (unsigned met = rf_bits8(enter <= leave); met; met &= met - 1) {
        unsigned lane = rf_first_lane(met);
        box_ahead *place = top++;
        for (; place > bottom && place[-1].enter < at[lane]; place--) *place = place[-1];
        *place = (box_ahead){node->child[lane], at[lane]};
    }
    return top;
}

static rf_hit first_hit(const rf_surfaces *surfaces, rf_v3 from, rf_v3 direction) {
    const rf_bvh *bvh = &surfaces->bvh;
    const double longest =
        2 * (rf_norm1(rf_sub(from, bvh->origin)) + bvh->reach) / (rf_norm1(direction) + 1e-100);
    const rf_ray ray = rf_ray_between(bvh, from, rf_step(from, longest, direction), 0);
    rf_hit hit = {longest, UINT32_MAX, UINT32_MAX};
    float end = 1;
    box_ahead stack[RF_BVH_DEPTH * RF_LANES], *top = stack;
    for (*top++ = (box_ahead){0, 0}; top > stack;) {
        const box_ahead next = *--top;
        if (next.enter > end) continue;
        if (next.child >= 0) top = push_children(&ray, &bvh->node[next.child], end, top);
        if (next.child >= 0 || !rf_leaf_count(next.child)) continue;
        const rf_polygon *polygon = &surfaces->polygon.at[rf_leaf_first(next.child)];
        double height = rf_dot(polygon->normal, rf_sub(from, polygon->origin)),
               along = -height / rf_dot(polygon->normal, direction);
        if (fabs(height) <= surfaces->epsilon || !(along > 0 && along < hit.along) ||
            !rf_polygon_has(surfaces, polygon, rf_step(from, along, direction)))
            continue;
        hit = (rf_hit){along, polygon->surface, rf_leaf_first(next.child)};
        end = (float)(along / longest);
    }
    return hit;
}

const rf_ray_kernels RF_ISA_NAME(rf_rays) = {blocker, first_hit};
