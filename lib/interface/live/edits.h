/* The changes that a page asks for, as JSON objects. */
#ifndef RF_INTERFACE_LIVE_EDITS_H
#define RF_INTERFACE_LIVE_EDITS_H

#include "interface/live/workspace.h"

#include <jansson.h>

/* Leaves *value as it is if the object lacks the key. */
bool rf_take_number(const json_t *object, const char *key, double low, double high, double *value,
                    rf_error *err);

/* The antennas that a sector may be given. Each is a site that has it, and borrows from the first table. */
typedef RF_VEC(rf_site) rf_antenna_choices;
rf_antenna_choices rf_antennas_on_offer(const rf_workspace *w);
/* The caller frees it. */
char *rf_antenna_label(const rf_site *site);

/* Sets any of a sector's azimuth, tilts, power, load, antenna and switches. */
bool rf_edit_sector(rf_workspace *w, const json_t *edit, rf_error *err);

/* A mast that is to be moved, or copied. */
typedef struct {
    rf_v3 from, to;
    bool is_copy;
} rf_mast_move;

bool rf_read_move(const rf_workspace *w, const json_t *edit, bool is_copy, rf_mast_move *move, rf_error *err);
/* The present sectors after it. The caller frees them. */
rf_sectors rf_moved_sectors(const rf_workspace *w, const rf_mast_move *move);

#endif
