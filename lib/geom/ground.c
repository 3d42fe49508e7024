#include "geom/ground.h"

#include "geom/wedge.h"

#define EAVES 1.5         /* metres that a roof may overhang its wall */
#define UNDER_EAVES 0.5   /* and how far under its rim the wall is looked for */
#define WIDEST_ROOF 250.0 /* a sheet that is wider, and spans most of the scene, is terrain with a skirt */
#define MOST_OF_SCENE 0.8

rf_column_span rf_span_at(const rf_mesh *mesh, double x, double y) {
    rf_v3 below = {x, y, mesh->bvh.origin.z - mesh->bvh.reach - 1},
          above = {x, y, mesh->bvh.origin.z + mesh->bvh.reach + 1};
    rf_column_span span = {INFINITY, -INFINITY, RF_ABSENT};
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, below, above);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        if (!rf_facet_blocks(mesh, index, above, below, NULL)) continue;
        const rf_plane *plane = &mesh->facet[index].plane;
        double z = rf_crossing(above, rf_height(plane, above), below, rf_height(plane, below)).z;
        if (z < span.lowest) span = (rf_column_span){z, span.highest, index};
        span.highest = fmax(span.highest, z);
    }
    return span;
}

static bool is_upright(const rf_mesh *mesh, uint32_t facet) {
    return fabs(mesh->facet[facet].plane.normal.z) < RF_PARALLEL;
}

static bool has_wall_under(const rf_mesh *mesh, uint32_t side) {
    rf_segment rim = rf_side_of(mesh, side / 3, (int)(side % 3));
    rf_v3 under = rf_step(rf_segment_at(&rim, rim.length / 2), -UNDER_EAVES, rf_vec(0, 0, 1));
    rf_v3 across = rf_scale(rf_unit(rf_vec(-rim.along.y, rim.along.x, 0)), EAVES), a = rf_add(under, across),
          b = rf_sub(under, across);
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;)
        if (is_upright(mesh, index) && rf_facet_blocks(mesh, index, a, b, NULL)) return true;
    return false;
}

/* Gathers the sheet around a facet, and says whether it is a roof. */
static bool gather(const rf_mesh *mesh, const rf_topology *topology, rf_v3 scene_size, bool *seen,
                   rf_indices *sheet) {
    double walled = 0; /* the rim's length with a wall, less that without */
    rf_box box = rf_box_empty();
    for (size_t at = 0; at < sheet->n; at++)
        for (uint32_t side = 3 * sheet->at[at], end = side + 3; side < end; side++) {
            bool rim = true;
            for (uint32_t twin = topology->ring[side], n = 0; twin != side && n < RF_MOST_NEIGHBOURS;
                 twin = topology->ring[twin], n++) {
                if (is_upright(mesh, twin / 3)) continue;
                rim = false;
                if (!seen[twin / 3]) RF_PUSH(*sheet, twin / 3);
                seen[twin / 3] = true;
            }
            rf_segment line = rf_side_of(mesh, side / 3, (int)(side % 3));
            rf_box_grow(&box, line.start);
            if (rim) walled += has_wall_under(mesh, side) ? line.length : -line.length;
        }
    rf_v3 size = rf_sub(box.high, box.low);
    return walled > 0 && !(fmin(size.x, size.y) > WIDEST_ROOF &&
                           size.x * size.y > MOST_OF_SCENE * scene_size.x * scene_size.y);
}

void rf_roofing_build(rf_roofing *roofing, const rf_mesh *mesh, const rf_topology *topology) {
    rf_box all = rf_mesh_bounds(mesh);
    bool *seen = rf_zalloc(mesh->facets, sizeof *seen);
    rf_indices sheet = {0};
    roofing->is_roof = rf_zalloc(mesh->facets, sizeof *roofing->is_roof);
    for (uint32_t seed = 0; seed < mesh->facets; seed++, sheet.n = 0) {
        if (seen[seed] || is_upright(mesh, seed)) continue;
        seen[seed] = true;
        RF_PUSH(sheet, seed);
        bool roof = gather(mesh, topology, rf_sub(all.high, all.low), seen, &sheet);
        for (size_t i = 0; i < sheet.n; i++) roofing->is_roof[sheet.at[i]] = roof;
    }
    free(sheet.at);
    free(seen);
}
