#include "wedge/wedge_view.h"

enum { UNKNOWN, HIDDEN, IN_VIEW };

void rf_wedge_view_list(rf_wedge_view *view, const rf_space *space, uint32_t number,
                        const rf_lit_segment *segment, rf_indices *out) {
    const rf_surfaces *surfaces = space->surfaces;
    const rf_edge *edge = &rf_scene_edges(space->scene)->edge.at[number];
    const rf_v3 end[2] = {rf_segment_at(&edge->line, edge->low), rf_segment_at(&edge->line, edge->high)};
    if (!view->known) view->known = rf_zalloc(surfaces->polygon.n, sizeof *view->known);
    else if (view->edge != number) memset(view->known, UNKNOWN, surfaces->polygon.n);
    view->edge = number;
    out->n = 0;
    rf_occluders hiders = {{0}};
    rf_cone_walk walk;
    rf_cone_walk_start(&walk, &surfaces->bvh, segment, NULL, &edge->wedge);
    for (int32_t leaf; (leaf = rf_cone_walk_leaf(&walk));) {
        if (!rf_leaf_count(leaf)) continue;
        uint32_t polygon = rf_leaf_first(leaf);
        uint8_t *known = &view->known[polygon];
        if (*known == UNKNOWN)
            *known = rf_polygon_is_hidden(surfaces, &surfaces->polygon.at[polygon], end, &hiders) ? HIDDEN
                                                                                                  : IN_VIEW;
        if (*known == IN_VIEW) RF_PUSH(*out, polygon);
    }
}

bool rf_image_shaft(const rf_space *space, const rf_polygon *polygon, const rf_lit_segment *image, int side,
                    rf_shaft *shaft) {
    const rf_surface *surface = &space->surfaces->surface.at[polygon->surface];
    double height = rf_surface_height(surface, image->centre), rate = rf_dot(surface->normal, image->along);
    double low = -image->half, high = image->half;
    if (!rf_clip_range(side * height - RF_RIM * space->mesh->metre, side * rate, &low, &high)) return false;
    const rf_v3 end[2] = {rf_step(image->centre, low, image->along),
                          rf_step(image->centre, high, image->along)};
    *shaft = rf_shaft_through(space->surfaces, polygon, end);
    return true;
}
