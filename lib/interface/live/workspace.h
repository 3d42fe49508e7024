/* A network that is being edited: its versions, and the maps of the first and the latest. */
#ifndef RF_INTERFACE_LIVE_WORKSPACE_H
#define RF_INTERFACE_LIVE_WORKSPACE_H

#include "interface/options/map.h"
#include "networks/map/network.h"

/* Set the first five, and zero the rest. Those are borrowed. */
typedef struct {
    rf_prediction_job *job;
    const rf_map_options *options;
    const rf_radio *radio;
    rf_tree_cache *tree_cache;
    const char *table_file; /* to which the sites are saved; may be NULL */

    RF_VEC(rf_sectors) version; /* the last is the present one */
    size_t saved;               /* how many there were then; 0 if that version has been undone */
    rf_signal_memory signals;
    rf_coverage start, map;
} rf_workspace;

/* To be closed even on failure. */
bool rf_workspace_open(rf_workspace *w, rf_error *err);
void rf_workspace_close(rf_workspace *w);

static inline const rf_sectors *rf_present_sectors(const rf_workspace *w) {
    return &w->version.at[w->version.n - 1];
}

static inline bool rf_has_unsaved_work(const rf_workspace *w) {
    return w->saved != w->version.n;
}

rf_network_request rf_workspace_request(const rf_workspace *w, const rf_sectors *sectors,
                                        rf_signal_memory *memory);
/* Takes over a changed copy of the present sectors, whose masts have their predictions, and maps it. */
bool rf_workspace_adopt(rf_workspace *w, rf_sectors sectors, rf_error *err);
bool rf_workspace_undo(rf_workspace *w, rf_error *err);

#endif
