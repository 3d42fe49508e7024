/* A mast, ready to be asked what it sends to any cell of a grid. */
#ifndef RF_NETWORKS_ESTIMATE_MAST_H
#define RF_NETWORKS_ESTIMATE_MAST_H

#include "networks/estimate/panel_light.h"
#include "paths/exact/transmitter.h"

typedef struct rf_corners rf_corners;

/* The receivers of a range, as the members of a mast's search. */
typedef struct {
    rf_indices cell;
    rf_points at;
    uint32_t *member_of; /* each cell */
} rf_asked_cells;

rf_asked_cells rf_ask_for_cells(const rf_receiver_list *cells, rf_receiver_range range);
void rf_asked_cells_free(rf_asked_cells *asked);

/* It must not move once it is open. */
typedef struct {
    const rf_town *town;
    rf_mast_prediction *prediction;
    rf_antenna_place place;
    const rf_asked_cells *asked;
    rf_link_span links;
    rf_transmitter_search search; /* with a fan, it has only its mirrors and its wedges */
    rf_fan *fan;                  /* NULL unless it has a share in the town's light */
    rf_mast_light light;          /* likewise */
    rf_corners *corners;          /* see networks/estimate/corners.h; may be NULL */
    RF_VEC(rf_patch) around;      /* see networks/estimate/low_mast.h */
    rf_floats around_area;
} rf_mast;

void rf_mast_open(rf_mast *mast, const rf_town *town, rf_mast_prediction *prediction,
                  const rf_asked_cells *asked);
void rf_mast_close(rf_mast *mast); /* but for its corners */

static inline size_t rf_mast_member(const rf_mast *mast, size_t cell) {
    return mast->asked->member_of[cell];
}

#endif
