/* A mast, ready to be asked what its sectors deliver to any cell of a map. It has the paths and the fields of
 * the links' own search, in two steps, so that a map may take only the first. */
#ifndef RF_MAP_MAST_H
#define RF_MAP_MAST_H

#include "exact/transmitter.h"
#include "map/coverage.h"

/* What the masts on one frequency share. Everything is borrowed. */
typedef struct {
    const rf_coverage *map; /* with its servers, and with `indoors` in its cells */
    const rf_space *space;
    const rf_corrector *corrector;
    const rf_v3 *receiver; /* for each cell */
    const uint32_t *cell;  /* those that will be asked for: a run, in order */
    size_t cells;
} rf_band;

typedef struct {
    uint32_t server;
    const rf_scene *scene; /* which has its record */
} rf_sector;

typedef struct rf_corner_power rf_corner_power;

/* Set the first three members, and zero the rest. It must not move once it is open. */
typedef struct {
    const rf_band *band;
    size_t sectors;
    rf_sector sector[RF_MOST_SECTORS];
    rf_v3 at;
    bool indoors;
    rf_link_span links;
    rf_transmitter_search search;
    rf_corner_power *corners; /* see map/corners.h; if it is set, it counts among the main paths */
} rf_mast;

void rf_mast_open(rf_mast *mast);
void rf_mast_close(rf_mast *mast);
rf_ends rf_mast_ends(const rf_mast *mast, size_t sector, size_t cell);

/* Whether a specular path reaches a cell. That is known without a search. */
bool rf_mast_has_mirrors(const rf_mast *mast, size_t cell);

/* One thread's view of one cell at a time. */
typedef struct {
    const rf_mast *mast;
    rf_link_worker worker;
    size_t cell;
    rf_ends ends[RF_MOST_SECTORS];
    rf_way_in way_in;
    rf_reception round_corners[RF_MOST_SECTORS];
} rf_probe;

void rf_probe_open(rf_probe *probe, const rf_mast *mast);
void rf_probe_close(rf_probe *probe);
/* Each sector's sums over the main paths to a cell; see exact/transmitter.h. */
void rf_probe_main_paths(rf_probe *probe, size_t cell, rf_reception *sums);
/* After that, over all of its paths. */
void rf_probe_all_paths(rf_probe *probe, rf_reception *sums);
/* Applies the corrections of that cell's link to a sector's sums. */
void rf_probe_correct(const rf_probe *probe, size_t sector, rf_reception *sum);

#endif
