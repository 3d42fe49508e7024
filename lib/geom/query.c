#include "geom/query.h"

bool rf_is_indoors(const rf_mesh *mesh, rf_v3 point) {
    double far = 2 * mesh->bvh.reach + 1;
    if (!rf_rays()->blocked(mesh, point, rf_vec(point.x, point.y, point.z + far))) return false;
    for (int k = 0; k < 8; k++) {
        double azimuth = 0.1 + k * RF_PI / 4;
        if (!rf_rays()->blocked(mesh, point,
                                rf_step(point, far, rf_vec(cos(azimuth), sin(azimuth), tan(20 * RF_DEGREE)))))
            return false;
    }
    return true;
}

bool rf_is_on_facet(const rf_mesh *mesh, rf_v3 point) {
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, point, point);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &mesh->bvh));)
        for (uint32_t i = 0; i < rf_leaf_count(leaf); i++) {
            const rf_facet *facet = &mesh->facet[mesh->bvh.item[rf_leaf_first(leaf) + i]];
            if (fabs(rf_height(&facet->plane, point)) <= RF_EPSILON && rf_depth(facet, point) >= -RF_EPSILON)
                return true;
        }
    return false;
}

double rf_ground_at(const rf_mesh *mesh, double x, double y, double fallback) {
    rf_v3 below = {x, y, mesh->bvh.origin.z - mesh->bvh.reach - 1},
          above = {x, y, mesh->bvh.origin.z + mesh->bvh.reach + 1}, hit;
    double lowest = INFINITY;
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, below, above);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &mesh->bvh));)
        for (uint32_t i = 0; i < rf_leaf_count(leaf); i++)
            if (rf_meet(&mesh->facet[mesh->bvh.item[rf_leaf_first(leaf) + i]], below, above, RF_EPSILON,
                        &hit))
                lowest = fmin(lowest, hit.z);
    return isfinite(lowest) ? lowest : fallback;
}
