#include "physics/path/kernels.h"

#include "scene/geom/query.h"

bool rf_route_trace(const rf_mesh *mesh, rf_route *route, rf_v3 tx, rf_v3 rx,
                    rf_wedge wedge[RF_MAX_DIFFRACTIONS]) {
    const rf_path_kernels *code = RF_ISA_PICK(rf_path_code);
    rf_path path = rf_path_of(route, tx, rx);
    if (code->solve(mesh, &path, route->point) != RF_PATH_OK || code->check(mesh, &path, wedge) != RF_PATH_OK)
        return false;
    bool moved = false;
    for (int k = 0; k < route->order; k++) {
        if (route->kind[k] != RF_TRANSMISSION) continue;
        uint32_t first = rf_wall_facet(mesh, route->facet[k], route->point[k],
                                       rf_sub(route->point[k], rf_path_point(&path, k - 1)));
        moved |= first != route->facet[k];
        route->facet[k] = first;
    }
    return !moved || (code->solve(mesh, &path, route->point) == RF_PATH_OK &&
                      code->check(mesh, &path, wedge) == RF_PATH_OK);
}
