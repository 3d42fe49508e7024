/* The paths over the wedges that a mast lights and a cell sees. */
#ifndef RF_NETWORKS_ESTIMATE_WEDGES_H
#define RF_NETWORKS_ESTIMATE_WEDGES_H

#include "networks/estimate/view.h"
#include "paths/wedge/lit_wedges.h"

typedef struct {
    const rf_lit_wedges *lit; /* the mast's, sorted */
    const rf_view *view;
    size_t mast;      /* its bit in the view */
    rf_v3 known;      /* the point of a diffraction that the link has already; or NaN */
    double scattered; /* the link's scattered power, beside which a faint path is left out */
} rf_wedge_link;

/* *occluder is as for rf_is_cut_off. */
void rf_find_seen_wedges(const rf_wedge_link *link, rf_finder *finder, uint32_t *occluder);

#endif
