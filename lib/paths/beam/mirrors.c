#include "paths/beam/mirrors.h"

#include "physics/path/kernels.h"

rf_mirrors rf_beam_mirrors(const rf_beam *beam) {
    rf_mirrors mirrors = {0};
    for (const rf_beam *b = beam; b->parent; b = b->parent) mirrors.count += b->kind == RF_REFLECTION;
    for (int k = mirrors.count; k; beam = beam->parent)
        if (beam->kind == RF_REFLECTION) mirrors.surface[--k] = beam->surface;
    return mirrors;
}

bool rf_route_reflect(rf_route *route, const rf_surfaces *surfaces, const rf_mesh *mesh,
                      const rf_mirrors *mirrors, rf_v3 antenna, rf_v3 end, bool inwards) {
    rf_v3 image[RF_MAX_ORDER], point[RF_MAX_ORDER];
    int count = mirrors->count;
    for (int k = 0; k < count; k++)
        image[k] = rf_surface_mirror(&surfaces->surface.at[mirrors->surface[k]], k ? image[k - 1] : antenna);
    for (int k = count - 1; k >= 0; k--) {
        const rf_surface *surface = &surfaces->surface.at[mirrors->surface[k]];
        double from = rf_surface_height(surface, image[k]), to = rf_surface_height(surface, end);
        bool in_corner = k + 1 < count && fabs(to) <= surfaces->epsilon;
        if (from * to < 0) end = rf_crossing(end, to, image[k], from);
        else if (!in_corner) return false;
        point[k] = end;
    }
    /* The searches have tested the last bounces, so the first is the likeliest to miss. */
    for (int k = 0; k < count; k++) {
        uint32_t facet = rf_surface_locate(surfaces, mesh, mirrors->surface[k], point[k]);
        if (facet == RF_ABSENT) return false;
        int place = route->order + (inwards ? count - 1 - k : k);
        rf_route_set(route, place, RF_REFLECTION, facet, 0);
        route->point[place] = point[k];
    }
    route->order += count;
    return true;
}

bool rf_beam_path(const rf_surfaces *surfaces, const rf_mesh *mesh, const rf_beam *beam, uint32_t last,
                  rf_v3 rx, rf_route *route) {
    rf_mirrors mirrors = rf_beam_mirrors(beam);
    if (last != RF_ABSENT) mirrors.surface[mirrors.count++] = last;
    while (beam->parent) beam = beam->parent;
    route->order = 0;
    if (!rf_route_reflect(route, surfaces, mesh, &mirrors, beam->image, rx, false)) return false;
    /* Most fail on the last leg. The rest get the very test that `validate` will apply. */
    if (route->order && rf_is_hidden(mesh, route->point[route->order - 1], rx)) return false;
    rf_wedge none[RF_MAX_DIFFRACTIONS];
    return rf_route_trace(mesh, route, beam->image, rx, none);
}
