/* What masts send to one cell, in two steps. The main paths cost little, and their shadows have sharp edges:
 * the straight path, the leg over the roofs, the reflections, and the way into a building. The side paths
 * need the cell's own view, and change more slowly: wedges, walls that reflect after the roofs, and
 * scattering. */
#ifndef RF_NETWORKS_ESTIMATE_CELL_H
#define RF_NETWORKS_ESTIMATE_CELL_H

#include "networks/estimate/low_mast.h"
#include "networks/estimate/scattered.h"

/* Metres. From about here, an estimate is rough in the paths that are far weaker than the strongest. */
#define RF_FAR_FROM_MAST 1000.0

/* What the first step leaves for the second. */
typedef struct {
    bool starts_at_cell; /* see physics/environment/link_ends.h */
    bool has_side_paths; /* whether any can be left */
    rf_v3 main_wedge;    /* the point of a diffraction among the main paths, if there is one; or NaN */
    float cover; /* as in rf_bins: the main paths' power, as far as any antenna is likely to keep it */
    uint32_t occluder;
} rf_link_memory;

/* What all masts share of a cell. Set the view's `town`, and zero the rest. It serves one cell after another.
 */
typedef struct {
    size_t number;
    rf_antenna_place place;
    rf_antenna antenna;
    uint32_t ground; /* the mirror under it */
    rf_way_finder ways;
    bool has_view;
    rf_view view;
} rf_open_cell;

/* A mast serves so many neighbours in a row, while its light is in the processor's cache. */
#define RF_OPEN_CELLS 32

/* One thread's. */
typedef struct {
    const rf_town *town;
    const rf_mast *mast;
    size_t masts;
    rf_open_cell open[RF_OPEN_CELLS];
    rf_open_cell *cell; /* which is being served */
    rf_link_memory link;

    rf_finder finder;
    rf_scatter_scratch scatter;
    rf_screens screens;
    rf_occluders of_wedges, of_patches;
    rf_link_worker *worker; /* for each mast that has no fan */
    rf_indices sequences;
    rf_low_mast_worker low;
} rf_cell_worker;

rf_cell_worker *rf_cell_worker_new(const rf_town *town, const rf_mast *masts, size_t count);
void rf_cell_worker_free(rf_cell_worker *worker);

/* `height` is the cell's over the ground, as in rf_antenna_place. */
void rf_enter_cell(rf_cell_worker *worker, rf_open_cell *cell, size_t number, double height);
void rf_add_main_paths(rf_cell_worker *worker, rf_open_cell *cell, size_t mast, rf_bins *bins);
/* Of the link whose main paths came last. */
void rf_add_side_paths(rf_cell_worker *worker, size_t mast, rf_bins *bins);

#endif
