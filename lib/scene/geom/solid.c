#include "scene/geom/solid.h"

#define MOST_FACETS 600

/* Gathers the facets joined to a seed. Returns whether every edge among them has exactly two. */
static bool gather(const uint32_t *ring, uint32_t seed, bool *seen, uint32_t *member, size_t *count) {
    bool closed = seen[seed] = true;
    member[0] = seed;
    *count = 1;
    for (size_t at = 0; at < *count; at++)
        for (uint32_t side = 3 * member[at]; side < 3 * member[at] + 3; side++) {
            uint32_t twin = ring[side];
            closed &= twin != side && ring[twin] == side;
            if (!seen[twin / 3]) member[(*count)++] = twin / 3;
            seen[twin / 3] = true;
        }
    return closed;
}

/* The side of a surface that is away from all the facets, or 0 if they are on both, or all in it. */
static int outward_of(const rf_surface *surface, const rf_mesh *mesh, const uint32_t *member, size_t count) {
    bool above = false, below = false;
    for (size_t i = 0; i < 3 * count; i++) {
        double height = rf_surface_height(surface, rf_corner(mesh, member[i / 3], (int)(i % 3)));
        above |= height > RF_COPLANAR * mesh->metre;
        below |= height < -RF_COPLANAR * mesh->metre;
    }
    return below - above;
}

void rf_find_solids(rf_surfaces *surfaces, const rf_mesh *mesh, const uint32_t *ring) {
    bool seen[MOST_FACETS] = {false};
    uint32_t member[MOST_FACETS];
    for (uint32_t seed = 0; mesh->facets <= MOST_FACETS && seed < mesh->facets; seed++) {
        size_t count;
        if (seen[seed] || !gather(ring, seed, seen, member, &count)) continue;
        bool convex = true;
        for (size_t i = 0; convex && i < count; i++) {
            rf_surface *surface = &surfaces->surface.at[surfaces->surface_of[member[i]]];
            surface->solid = surfaces->surface_of[seed];
            convex = (surface->outward = outward_of(surface, mesh, member, count)) != 0;
        }
        for (size_t i = 0; !convex && i < count; i++)
            surfaces->surface.at[surfaces->surface_of[member[i]]].outward = 0;
    }
}

void rf_open_sides(const rf_surfaces *surfaces, rf_v3 point, double *side) {
    const rf_surface *all = surfaces->surface.at;
    memset(side, 0, surfaces->surface.n * sizeof *side);
    /* A solid's entry first says whether the point is outside it. Its other surfaces come later. */
    for (size_t i = 0; i < surfaces->surface.n; i++)
        if (all[i].outward * rf_surface_height(&all[i], point) > RF_RIM / RF_EPSILON * surfaces->epsilon)
            side[all[i].solid] = 1;
    for (size_t i = surfaces->surface.n; i--;) side[i] = all[i].outward * side[all[i].solid];
}
