/* What all masts share of a scene: one set of patches.
 */
#ifndef RF_NETWORKS_ESTIMATE_TOWN_H
#define RF_NETWORKS_ESTIMATE_TOWN_H

#include "networks/predict/band.h"
#include "paths/modelled/patch_tree.h"

/* A panel's patches. Each has a power of 1 to both sides, and the normal of its surface. */
typedef struct {
    rf_patches *patches;
    /* For the side that the normal points to, and the other: a bit for each patch of a block that has the
     * open air there, and one over those once that is known. */
    _Atomic uint16_t open[][2];
} rf_panel_patches;

/* It must not move once it is open. */
typedef struct {
    const rf_band *band;
    const rf_receiver_list *cells;
    rf_rules rules; /* the band's, but for the paths that networks/estimate/corners.h finds */
    rf_space space;
    bool has_corners;
    bool shares_light; /* whether masts outdoors light it together; if not, each cell is searched as a link is
                        */
    bool scatters;
    const rf_panels *panels;
    rf_panel_patches *_Atomic *cut; /* for each panel, once it is needed */

} rf_town;

void rf_town_open(rf_town *town, const rf_band *band);
void rf_town_close(rf_town *town);

/* From any thread. */
rf_panel_patches *rf_town_patches(const rf_town *town, uint32_t panel);
/* Likewise, with smaller patches near a source. The caller frees these. */
rf_panel_patches *rf_patches_near(const rf_town *town, uint32_t panel, rf_v3 source);
void rf_panel_patches_free(rf_panel_patches *cut); /* NULL is allowed */

/* A bit for each patch of a block whose side `front` is outdoors. */
unsigned rf_open_patches(const rf_town *town, rf_panel_patches *cut, size_t block, rf_v3 front,
                         rf_sky_memory *sky);

#endif
