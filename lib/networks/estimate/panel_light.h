/* A mast's light on the town's patches. A panel is lit when a cell first sees it: straight by a ray, or over
 * the roofs by the mast's fan. */
#ifndef RF_NETWORKS_ESTIMATE_PANEL_LIGHT_H
#define RF_NETWORKS_ESTIMATE_PANEL_LIGHT_H

#include "networks/estimate/town.h"
#include "paths/modelled/patches.h"

/* What a cell reads of every patch that it sees, for eight of them. */
typedef struct {
    float power[2][RF_LANES]; /* as in rf_patch_block */

} rf_block_light;

/* And of those that it picks. */
typedef struct {
    rf_departure leaves;
    float length, foliage_depth; /* metres from the mast */
    float scale;                 /* for the losses on that way that `power` leaves out */
    float vertical[2];           /* the share of that polarisation in each of the two powers */
} rf_patch_way;

/* One allocation, but for `cut`. */
typedef struct {
    rf_panel_patches *cut;
    bool owns_cut; /* whether the mast is so near that the patches are its own */
    rf_patch_way *way;
    rf_block_light block[];
} rf_panel_light;

typedef struct {
    const rf_town *town;
    rf_v3 at;
    rf_fan *fan;
    rf_children *view;
    const rf_beam **in_view;               /* for each surface */
    rf_panel_light *_Atomic *panel;        /* for each wall, once it is lit */
    rf_patch_tree straight[2][RF_DETAILS]; /* for each rf_patch_set: all that it sees, for cells that are far
                                              from them */
} rf_mast_light;

/* It takes over the view, which is the children of the mast's root beam. The fan is borrowed. */
rf_mast_light rf_mast_light_open(const rf_town *town, rf_v3 at, rf_fan *fan, rf_children *view);
void rf_mast_light_close(rf_mast_light *light);

/* For a patch of its trees. */
rf_patch_way rf_straight_way(const rf_mast_light *light, const rf_patch *patch);

/* What a panel with no light has. */
extern rf_panel_light rf_no_light;

const rf_panel_light *rf_light_new_panel(const rf_mast_light *light, uint32_t panel);

/* From any thread. */
static inline const rf_panel_light *rf_light_on(const rf_mast_light *light, uint32_t panel) {
    const rf_panel_light *known = atomic_load_explicit(&light->panel[panel], memory_order_acquire);
    return known ? known : rf_light_new_panel(light, panel);
}

/* Starts to fetch what is known of it from memory. */
static inline void rf_prefetch_light(const rf_mast_light *light, uint32_t panel) {
    __builtin_prefetch(atomic_load_explicit(&light->panel[panel], memory_order_relaxed));
}

#endif
