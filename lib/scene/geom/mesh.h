/* A scene's triangles as flat arrays, ready for tracing. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_MESH_H
#define RF_SCENE_GEOM_MESH_H

#include "scene/geom/bvh.h"
#include "scene/geom/plane.h"
#include "scene/geom/tolerance.h"

typedef struct {
    uint32_t corner[3];
} rf_triangle;

typedef struct {
    rf_plane plane, edge[3]; /* the edges' planes face inwards */
} rf_facet;

typedef struct {
    const rf_v3 *vertex;         /* borrowed */
    const rf_triangle *triangle; /* borrowed */
    rf_facet *facet;
    uint32_t vertices, facets;
    double metre; /* a metre in the mesh's units: 1, except after `canon --apply` */
    rf_bvh bvh;
} rf_mesh;

/* Of unit vectors, whichever way they point. */
RF_SHARED bool rf_are_parallel(rf_v3 a, rf_v3 b) {
    return fabs(rf_dot(a, b)) > 1 - RF_PARALLEL * RF_PARALLEL / 2;
}

/* How far inside its nearest edge a point of the facet's plane lies; negative outside. */
RF_SHARED double rf_depth(const rf_facet *facet, rf_v3 point) {
    double a = rf_height(&facet->edge[0], point), b = rf_height(&facet->edge[1], point),
           c = rf_height(&facet->edge[2], point);
    a = a < b ? a : b;
    return a < c ? a : c;
}

RF_SHARED rf_v3 rf_corner(const rf_mesh *mesh, uint32_t facet, int k) {
    return mesh->vertex[mesh->triangle[facet].corner[k]];
}

RF_SHARED rf_v3 rf_facet_centre(const rf_mesh *mesh, uint32_t facet) {
    return rf_scale(
        rf_add(rf_corner(mesh, facet, 0), rf_add(rf_corner(mesh, facet, 1), rf_corner(mesh, facet, 2))),
        1.0 / 3);
}

RF_SHARED double rf_facet_area(const rf_mesh *mesh, uint32_t facet) {
    rf_v3 first = rf_corner(mesh, facet, 0);
    return rf_norm(
               rf_cross(rf_sub(rf_corner(mesh, facet, 1), first), rf_sub(rf_corner(mesh, facet, 2), first))) /
           2;
}

/* Side k of a facet runs from its corner k to the next. */
RF_SHARED rf_segment rf_side_of(const rf_mesh *mesh, uint32_t facet, int side) {
    rf_v3 start = rf_corner(mesh, facet, side), span = rf_sub(rf_corner(mesh, facet, (side + 1) % 3), start);
    double length = rf_norm(span);
    rf_segment segment = {start, rf_scale(span, 1 / length), length};
    return segment;
}

rf_box rf_mesh_bounds(const rf_mesh *mesh); /* all zero if it has no vertices */
bool rf_is_degenerate(rf_v3 a, rf_v3 b, rf_v3 c, double metre);
/* These fill `facet` and `bvh` from the borrowed arrays; rf_mesh_free releases both. */
void rf_mesh_build_facets(rf_mesh *mesh);
void rf_mesh_build_bvh(rf_mesh *mesh, bool quickly,
                       const rf_bvh *like); /* `like` is that of a mesh with as many facets, or NULL */
void rf_mesh_free(rf_mesh *mesh);

#endif
