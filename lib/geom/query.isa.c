#include "geom/query.h"

__attribute__((flatten)) static bool blocked(const rf_mesh *mesh, rf_v3 a, rf_v3 b) {
    return rf_blocked(mesh, a, b, NULL);
}

const rf_ray_kernels RF_ISA_NAME(rf_rays) = {blocked, rf_path_check};
