/* A mast's scattered light at a cell. It is drawn as a link's is, from the same patches by the same rule, but
 * no path is built. What a draw finds out about a patch serves the other masts too. */
#ifndef RF_NETWORKS_ESTIMATE_SCATTERED_H
#define RF_NETWORKS_ESTIMATE_SCATTERED_H

#include "networks/estimate/panel_light.h"
#include "networks/estimate/view.h"

/* Where the weights of a near wall's block came from. */
typedef struct {
    const rf_panel_light *light;

    bool through;
} rf_block_source;

/* One thread's scratch space, empty when zeroed. */
typedef struct {
    rf_gather gather;
    RF_VEC(rf_block_source) source;
    rf_leaves leaves;
} rf_scatter_scratch;

/* One mast at one cell. Everything is borrowed. */
typedef struct {
    const rf_mast_light *mast;

    rf_view *view;
    const rf_finder *finder; /* of their link */
    const rf_listener *listener;
    bool indoors;
    rf_scatter_scratch *scratch;
} rf_scatter_link;

void rf_add_scattered_light(const rf_scatter_link *link, rf_bins *bins);
void rf_scatter_scratch_free(rf_scatter_scratch *scratch);

#endif
