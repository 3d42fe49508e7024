#include "geom/query.h"

__attribute__((flatten)) static uint32_t blocker(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg) {
    return leg ? rf_blocker(mesh, a, b, leg) : rf_blocker(mesh, a, b, NULL);
}

static rf_hit first_hit(const rf_surfaces *surfaces, rf_v3 from, rf_v3 direction) {
    const rf_bvh *bvh = &surfaces->bvh;
    rf_hit hit = {2 * (rf_norm1(rf_sub(from, bvh->origin)) + bvh->reach) / (rf_norm1(direction) + 1e-100),
                  UINT32_MAX};
    rf_walk walk;
    rf_walk_start(&walk, bvh, from, rf_step(from, hit.along, direction));
    for (int32_t leaf; (leaf = rf_walk_next(&walk, bvh));) {
        if (!rf_leaf_count(leaf)) continue;
        const rf_polygon *polygon = &surfaces->polygon.at[rf_leaf_first(leaf)];
        double height = rf_dot(polygon->normal, rf_sub(from, polygon->origin)),
               along = -height / rf_dot(polygon->normal, direction);
        if (fabs(height) <= surfaces->epsilon || !(along > 0 && along < hit.along) ||
            !rf_polygon_has(surfaces, polygon, rf_step(from, along, direction)))
            continue;
        hit = (rf_hit){along, polygon->surface};
        walk.ray = rf_ray_between(bvh, from, rf_step(from, along, direction), 0);
    }
    return hit;
}

const rf_ray_kernels RF_ISA_NAME(rf_rays) = {blocker, first_hit};
