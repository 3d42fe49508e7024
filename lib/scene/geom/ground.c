#include "scene/geom/ground.h"

rf_column_span rf_flagged_span_at(const rf_mesh *mesh, double x, double y, const uint8_t *flags,
                                  uint8_t wanted) {
    rf_v3 below = {x, y, mesh->bvh.origin.z - mesh->bvh.reach - 1},
          above = {x, y, mesh->bvh.origin.z + mesh->bvh.reach + 1};
    rf_column_span span = {INFINITY, -INFINITY, RF_ABSENT, RF_ABSENT};
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, below, above);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        if ((flags && !(flags[index] & wanted)) || !rf_facet_blocks(mesh, index, above, below, NULL))
            continue;
        const rf_plane *plane = &mesh->facet[index].plane;
        double z = rf_crossing(above, rf_height(plane, above), below, rf_height(plane, below)).z;
        if (z < span.lowest) span.facet = index;
        if (z > span.highest) span.top_facet = index;
        span.lowest = fmin(span.lowest, z);
        span.highest = fmax(span.highest, z);
    }
    return span;
}
