/* Cuts a rough panel into patches. */
#ifndef RF_PATHS_MODELLED_PANEL_CUTS_H
#define RF_PATHS_MODELLED_PANEL_CUTS_H

#include "paths/modelled/patch_tree.h"
#include "paths/search/space.h"

typedef struct {
    const rf_space *space;
    const rf_v3 *source; /* near which the patches are smaller; may be NULL */
    /* For each surface, the source's own beam on it, or NULL. If that is known, what it passes by is left
     * out. */
    const rf_beam *const *in_view;
    /* The patch has its point, its facet and its sides. Walls come column by column. */
    void (*take)(void *context, rf_patch patch, double area);
    void *context;
} rf_panel_cutter;

void rf_cut_panel(const rf_panel_cutter *cutter, const rf_panel *panel);

/* Whether a source is near enough to make some of a panel's patches smaller. */
bool rf_is_near_panel(const rf_space *space, const rf_panel *panel, rf_v3 source);

/* For each surface, the beam on it among a source's children, or NULL. The caller frees the list. */
const rf_beam **rf_beams_by_surface(const rf_space *space, const rf_children *view);

/* Whether a beam, which may be NULL, passes by a rectangle of its surface. */
static inline bool rf_beam_misses(const rf_beam *beam, rf_v2 low, rf_v2 high) {
    return !beam || high.x < beam->low[0] || low.x > beam->high[0] || high.y < beam->low[1] ||
           low.y > beam->high[1];
}

/* Of two faces in one place, only the first scatters. */
static inline bool rf_is_doubled_face(const rf_space *space, const rf_patch *patch, rf_v3 normal) {
    const uint32_t first = rf_wall_facet(space->mesh, patch->facet, patch->point, normal);
    return space->surfaces->surface_of[first] != space->surfaces->surface_of[patch->facet];
}

#endif
