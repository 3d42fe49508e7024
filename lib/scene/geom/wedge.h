/* Wedges. Seen along an edge, each facet that touches a point of it is a ray from that point, or two if it
 * goes on past the edge. A wedge is a free sector of more than 181 degrees between such rays, so it needs no
 * winding and no shared vertices. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_WEDGE_H
#define RF_SCENE_GEOM_WEDGE_H

#include "scene/geom/ray.h"
#include "scene/geom/wedge_shape.h"

/* A facet whose normal has a smaller upward part is a wall, and an edge that has is more level than
 * upright. */
#define RF_STEEP 0.5

/* Whether an offset from the edge lies between the faces, by more than the tolerance. */
RF_SHARED bool rf_wedge_hides(const rf_wedge *wedge, rf_v3 offset, double tolerance) {
    return rf_dot(rf_wedge_normal(wedge, 0), offset) < -tolerance &&
           rf_dot(rf_wedge_normal(wedge, 1), offset) < -tolerance &&
           rf_dot(rf_add(wedge->face[0], wedge->face[1]), offset) > 0;
}

/* Narrows the free sector to leave out one more ray. False if no wedge is left. */
RF_SHARED bool rf_wedge_add_face(rf_wedge *wedge, rf_v3 ray, uint32_t facet) {
    bool first = wedge->facet[0] == RF_ABSENT;
    double height[2];
    for (int k = 0; k < 2; k++) height[k] = first ? 0 : rf_dot(rf_wedge_normal(wedge, k), ray);
    bool known = first;
    for (int k = 0; k < 2; k++) { /* of doubled faces, the first in the file counts */
        if (!first && (fabs(height[k]) > RF_RIGHT_ANGLE || rf_dot(wedge->face[k], ray) < 0)) continue;
        known = true;
        if (facet > wedge->facet[k]) continue;
        wedge->face[k] = ray;
        wedge->facet[k] = facet;
    }
    if (known) return true;
    if (height[0] <= 0 && height[1] <= 0) return rf_dot(rf_add(wedge->face[0], wedge->face[1]), ray) > 0;
    if (height[0] > 0 && height[1] > 0) return false;
    int moved = height[1] > 0;
    wedge->face[moved] = ray;
    wedge->facet[moved] = facet;
    return rf_dot(wedge->face[0], wedge->face[1]) > RF_WEDGE_COSINE;
}

/* Adds the rays of a facet that lies along the edge at this point. */
RF_SHARED bool rf_wedge_add_facet(rf_wedge *wedge, const rf_mesh *mesh, uint32_t index, rf_v3 point) {
    const rf_facet *facet = &mesh->facet[index];
    rf_v3 ray = rf_unit(rf_cross(facet->plane.normal, wedge->along));
    bool forward = true, backward = true;
    for (int k = 0; k < 3; k++) {
        if (rf_height(&facet->edge[k], point) > RF_TOUCH * mesh->metre) continue;
        double inward = rf_dot(facet->edge[k].normal, ray);
        forward &= inward > -RF_STEEP;
        backward &= inward < RF_STEEP;
    }
    if (forward && backward) return false;
    return (!forward && !backward) || rf_wedge_add_face(wedge, forward ? ray : rf_negated(ray), index);
}

/* The rim of the ground, and the foot of a wall that stands on nothing, are where the model ends. */
RF_SHARED bool rf_wedge_ends_model(const rf_wedge *wedge, const rf_mesh *mesh, rf_v3 point) {
    bool foot = wedge->face[0].z > -RF_PARALLEL && wedge->face[1].z > -RF_PARALLEL;
    bool rim = rf_wedge_is_thin(wedge) && fabs(rf_wedge_normal(wedge, 0).z) > RF_STEEP;
    if (fabs(wedge->along.z) > RF_STEEP || !(foot || rim)) return false;
    rf_v3 under = rf_vec(point.x, point.y, point.z - RF_SAME_WALL * mesh->metre);
    return !rf_blocked(
        mesh, under, rf_vec(point.x, point.y, mesh->bvh.origin.z - 2 * mesh->bvh.reach - mesh->metre), NULL);
}

RF_SHARED bool rf_facet_touches(const rf_facet *facet, rf_v3 point, double reach) {
    return fabs(rf_height(&facet->plane, point)) <= reach && rf_depth(facet, point) >= -reach;
}

/* The wedge at a point of an edge with this direction, if there is one. *across is set to a facet that the
 * edge pierces there, or to RF_ABSENT. */
RF_SHARED bool rf_wedge_at(const rf_mesh *mesh, rf_v3 point, rf_v3 along, rf_wedge *wedge, uint32_t *across) {
    double touch = RF_TOUCH * mesh->metre;
    rf_walk walk;
    wedge->along = along;
    wedge->face[0] = wedge->face[1] = rf_across(along);
    wedge->facet[0] = wedge->facet[1] = *across = RF_ABSENT;
    rf_walk_near(&walk, &mesh->bvh, point, point, touch);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        const rf_facet *facet = &mesh->facet[index];
        if (!rf_facet_touches(facet, point, touch)) continue;
        if (fabs(rf_dot(facet->plane.normal, along)) <= RF_PARALLEL) {
            if (!rf_wedge_add_facet(wedge, mesh, index, point)) return false;
        } else if (rf_depth(facet, point) > touch) *across = index;
    }
    return wedge->facet[0] != RF_ABSENT && !rf_wedge_ends_model(wedge, mesh, point);
}

#endif
