#include "scene/geom/mesh.h"

#include "core/memory.h"

bool rf_is_degenerate(rf_v3 a, rf_v3 b, rf_v3 c, double metre) {
    rf_v3 ab = rf_sub(b, a), ac = rf_sub(c, a), bc = rf_sub(c, b), normal = rf_cross(ab, ac);
    double longest = RF_MAX(rf_dot(ab, ab), RF_MAX(rf_dot(ac, ac), rf_dot(bc, bc))),
           thinnest = RF_THINNEST * metre;
    return !(rf_dot(normal, normal) > longest * thinnest * thinnest);
}

static rf_plane plane_through(rf_v3 point, rf_v3 direction) {
    rf_v3 normal = rf_unit(direction);
    return (rf_plane){normal, rf_dot(normal, point)};
}

void rf_mesh_build_facets(rf_mesh *mesh) {
    mesh->facet = rf_alloc_aligned(mesh->facets, sizeof *mesh->facet);
    for (uint32_t i = 0; i < mesh->facets; i++) {
        rf_v3 p[4] = {rf_corner(mesh, i, 0), rf_corner(mesh, i, 1), rf_corner(mesh, i, 2),
                      rf_corner(mesh, i, 0)};
        rf_facet *facet = &mesh->facet[i];
        facet->plane = plane_through(p[0], rf_cross(rf_sub(p[1], p[0]), rf_sub(p[2], p[0])));
        for (int k = 0; k < 3; k++)
            facet->edge[k] = plane_through(p[k], rf_cross(facet->plane.normal, rf_sub(p[k + 1], p[k])));
    }
}

static rf_box box_of_facet(const void *mesh, uint32_t facet) {
    rf_v3 a = rf_corner(mesh, facet, 0), b = rf_corner(mesh, facet, 1), c = rf_corner(mesh, facet, 2);
    return (rf_box){rf_lower(a, rf_lower(b, c)), rf_upper(a, rf_upper(b, c))};
}

void rf_mesh_build_bvh(rf_mesh *mesh, bool quickly, const rf_bvh *like) {
    if (quickly && !like) {
        rf_bvh_build_quickly(&mesh->bvh, box_of_facet, mesh, mesh->facets);
        return;
    }
    rf_box *boxes = rf_alloc(mesh->facets, sizeof *boxes);
    for (uint32_t i = 0; i < mesh->facets; i++) boxes[i] = box_of_facet(mesh, i);
    /* A few dozen triangles are tested faster than they are sorted. */
    uint32_t leaf_size = mesh->facets <= 100 ? 12 : 4;
    if (like) rf_bvh_refit(&mesh->bvh, like, boxes);
    else rf_bvh_build(&mesh->bvh, boxes, mesh->facets, leaf_size);
    free(boxes);
}

void rf_mesh_free(rf_mesh *mesh) {
    free(mesh->facet);
    mesh->facet = NULL;
    rf_bvh_free(&mesh->bvh);
}

rf_box rf_mesh_bounds(const rf_mesh *mesh) {
    rf_box box = mesh->vertices ? rf_box_empty() : (rf_box){{0, 0, 0}, {0, 0, 0}};
    for (size_t i = 0; i < mesh->vertices; i++) rf_box_grow(&box, mesh->vertex[i]);
    return box;
}
