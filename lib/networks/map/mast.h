/* A mast, ready to be asked what its sectors deliver to any cell of a map. It has the paths and the fields of
 * the links' own search, in two steps, so that a map may take only the first. */
#ifndef RF_NETWORKS_MAP_MAST_H
#define RF_NETWORKS_MAP_MAST_H

#include "networks/map/coverage.h"
#include "paths/exact/transmitter.h"

/* What the masts on one frequency share. Everything is borrowed. */
typedef struct {
    const rf_coverage *map; /* with its servers, and with `indoors` in its cells */
    const rf_space *space;
    const rf_rules *rules; /* in full; the space's may leave some paths to networks/map/corners.h */
    const rf_corrector *corrector;
    const rf_v3 *receiver; /* for each cell */
    const uint32_t *cell;  /* the number of each */
} rf_band;

typedef struct {
    uint32_t server;
    rf_ends ends;  /* to any one cell */
    bool is_plain; /* whether it has no record, and the options leave both ends isotropic */
} rf_sector;

typedef struct rf_corners rf_corners;

/* Set the first four members, and zero the rest. It must not move once it is open. */
typedef struct {
    const rf_band *band;
    rf_v3 at;
    size_t sectors;
    rf_sector sector[RF_MOST_SECTORS];
    bool indoors;
    rf_link_span links;
    rf_transmitter_search search;
    rf_corners *corners; /* see networks/map/corners.h; if they are set, they count among the main paths */
} rf_mast;

/* For the cells of some rows. */
void rf_mast_open(rf_mast *mast, rf_rows rows);
void rf_mast_close(rf_mast *mast);
rf_ends rf_mast_ends(const rf_mast *mast, size_t sector, size_t cell);

/* In mW. */
static inline double rf_sector_power(const rf_mast *mast, size_t sector) {
    return mast->band->map->server.at[mast->sector[sector].server].power;
}

/* No path goes both through a wall and over a wedge. */
static inline bool rf_may_turn_corners(const rf_mast *mast, size_t cell) {
    return mast->band->map->cell.at[cell].indoors == mast->indoors;
}

/* Whether a specular path reaches a cell. That is known without a search. */
bool rf_mast_has_mirrors(const rf_mast *mast, size_t cell);

/* One thread's view of one cell at a time. */
typedef struct {
    const rf_mast *mast;
    rf_link_worker worker;
    size_t cell;
    rf_ends ends[RF_MOST_SECTORS];
    rf_way_in way_in;
    rf_indices sequences;
} rf_probe;

/* The probes of several masts may share what their cell sees. `shared` may be NULL. */
void rf_probe_open(rf_probe *probe, const rf_mast *mast, rf_visible_walls *shared);
void rf_probe_close(rf_probe *probe);
/* Each sector's sums over the main paths to a cell; see paths/exact/transmitter.h. */
void rf_probe_main_paths(rf_probe *probe, size_t cell, rf_reception *sums);
/* Likewise, once it has followed the sequences of some corners too. A mast's own have been followed already.
 */
void rf_probe_corners(rf_probe *probe, const rf_corners *corners, rf_reception *sums);
/* After that, over all of its paths. */
void rf_probe_all_paths(rf_probe *probe, rf_reception *sums);
/* Applies the corrections of that cell's link to a sector's sums. */
void rf_probe_correct(const rf_probe *probe, size_t sector, rf_reception *sum);

#endif
