#include "learning/sample/power/ancestry.h"

/* An interaction, counted from one antenna. */
static int place_of(const rf_path *path, int end, int k) {
    return end == RF_TX ? k : path->order - 1 - k;
}

/* The interactions between one antenna and its first wedge, or the other antenna. */
static int before_wedge(const rf_path *path, int end) {
    int k = 0;
    while (k < path->order && path->kind[place_of(path, end, k)] != RF_DIFFRACTION) k++;
    return k;
}

int rf_path_last_depth(const rf_link_tree *tree, const rf_path *path, int end) {
    int wedges = rf_path_count(path, RF_DIFFRACTION), depth = before_wedge(path, end);
    if (wedges == 1) return depth;
    if (wedges) {
        bool by_mirror = path->kind[place_of(path, end, depth + 1)] == RF_REFLECTION;
        return depth + 1 + by_mirror;
    }
    if (end != tree->near) return 0;
    while (depth && path->kind[place_of(path, end, depth - 1)] != RF_REFLECTION) depth--;
    return RF_MAX(depth - 1, 0);
}

static bool meets_beam(const rf_link_tree *tree, const rf_path *path, int k, const rf_beam *beam) {
    const rf_surfaces *surfaces = tree->space->surfaces;
    if (path->kind[k] == RF_REFLECTION && surfaces->surface_of[path->facet[k]] == beam->surface) return true;
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    rf_v2 flat = rf_surface_flatten(surface, rf_sub(path->point[k], surface->origin));
    return fabs(rf_surface_height(surface, path->point[k])) <= RF_SAME_WALL && flat.x >= beam->low[0] &&
           flat.x <= beam->high[0] && flat.y >= beam->low[1] && flat.y <= beam->high[1];
}

static bool meets_wedge(const rf_link_tree *tree, const rf_link_state *state, rf_v3 point) {
    const rf_lit_wedge *lit = rf_link_lit(tree, state);
    rf_cylindrical place = rf_about(&rf_link_edge(tree, state)->line, point);
    return place.away <= RF_SAME_POINT && place.along >= lit->low && place.along <= lit->high;
}

bool rf_path_takes(const rf_link_tree *tree, const rf_path *path, const rf_link_state *state) {
    if (state->depth > rf_path_last_depth(tree, path, state->end)) return false;
    int k = place_of(path, state->end, state->depth - 1);
    switch (state->action) {
    case RF_REFLECT: return path->kind[k] == RF_REFLECTION && meets_beam(tree, path, k, state->lighting.beam);
    case RF_CROSS: return path->kind[k] == RF_TRANSMISSION && meets_beam(tree, path, k, state->lighting.beam);
    case RF_DIFFRACT: return path->kind[k] == RF_DIFFRACTION && meets_wedge(tree, state, path->point[k]);
    default: return true;
    }
}

bool rf_path_ends_at(const rf_link_tree *tree, const rf_path *path, uint32_t number) {
    const rf_link_state *state = &tree->state.at[number];
    if (state->depth != rf_path_last_depth(tree, path, state->end)) return false;
    for (; state->depth; state = &tree->state.at[state->parent])
        if (!rf_path_takes(tree, path, state)) return false;
    return true;
}
