/* The numbered links that follow from a request. Link n, and its scene, depend only on the request and on n.
 */
#ifndef RF_FILES_REQUEST_LINK_LAYOUT_H
#define RF_FILES_REQUEST_LINK_LAYOUT_H

#include "files/import/links_file.h"
#include "files/request/placing.h"
#include "physics/path/link.h"
#include "scene/model/motion.h"

typedef struct {
    const rf_request *request;
    rf_scene *scene; /* NULL if each transmitter has a random one */
    rf_region region;
    rf_points tx, rx;
    rf_grid grid;     /* nx is 0 if the receivers are no grid */
    double *floor_z;  /* as in rf_laid_grid */
    rf_motion motion; /* every link comes again at each of its times */
    rf_datum tx_above, rx_above;
    rf_links listed;    /* those of a file */
    rf_indices rx_copy; /* for each listed link or given receiver; empty if no two stand in one place */
    uint64_t links, transmitters;
    uint64_t group; /* links a transmitter, unless each row names its own */
} rf_link_layout;

/* To be freed even on failure. */
bool rf_layout_make(rf_link_layout *layout, const rf_request *request, rf_error *err);
void rf_layout_free(rf_link_layout *layout);

/* Likewise in a scene that is shared already, and so cannot hold the grid. Only `on_grid` lays one, or adds a
 * transmitter where there is none. */
bool rf_layout_make_in(rf_link_layout *layout, const rf_setting *setting, bool on_grid, rf_error *err);
/* Equal for requests that give the same links. */
uint64_t rf_layout_hash(const rf_link_layout *layout);

static inline bool rf_layout_is_listed(const rf_link_layout *layout) {
    return layout->listed.row.n && !layout->listed.unpaired;
}

/* RF_NO_TRANSMITTER for a table's row that is left out. */
#define RF_NO_TRANSMITTER UINT64_MAX

static inline uint64_t rf_layout_transmitter(const rf_link_layout *layout, uint64_t link) {
    const rf_listed_link *row =
        layout->listed.row.n ? &layout->listed.row.at[link % layout->listed.row.n] : NULL;
    if (row && row->transmitter == RF_ABSENT) return RF_NO_TRANSMITTER;
    return row && !layout->listed.unpaired ? row->transmitter : link / layout->group;
}

/* Whether its layer has no receiver in its cell. Such a link has a number, but is never written. */
static inline bool rf_link_is_absent(const rf_link_layout *layout, uint64_t link) {
    return layout->floor_z && isnan(layout->floor_z[link % layout->group]);
}

/* A new reference to a transmitter's scene. */
rf_scene *rf_layout_scene(const rf_link_layout *layout, uint64_t transmitter, rf_region *region,
                          rf_error *err);
/* Each sets its end of a link that has its number. */
bool rf_layout_tx(const rf_link_layout *layout, rf_scene *scene, const rf_region *region, rf_link *link,
                  rf_error *err);
bool rf_layout_rx(const rf_link_layout *layout, rf_scene *scene, const rf_region *region, rf_link *link,
                  rf_error *err);

/* For each point, how many earlier ones stand in its place and have its owner. `owner` may be NULL. Empty if
 * none does. */
rf_indices rf_count_copies(const rf_v3 *point, const uint32_t *owner, size_t count);

/* Warns of the user's own antennas that are on a wall, indoors, or outside the scene. */
void rf_layout_warn(const rf_link_layout *layout);

#endif
