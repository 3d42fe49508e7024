/* What the live page is shown of a workspace. Each function appends a whole document. */
#ifndef RF_INTERFACE_LIVE_VIEWS_H
#define RF_INTERFACE_LIVE_VIEWS_H

#include "interface/live/task.h"

typedef struct {
    size_t panel, layer;
    bool as_change; /* from the start */
} rf_view_choice;

void rf_put_live_page(const rf_workspace *w, rf_bytes *out);
/* The sectors, the figures and the task, as JSON. With a choice, its panel too. */
bool rf_put_live_state(const rf_task *task, const rf_view_choice *choice, rf_bytes *out, rf_error *err);
/* A cell's servers, and the paths and the profile of its link from the best, as JSON. */
bool rf_put_live_cell(const rf_workspace *w, size_t cell, rf_bytes *out, rf_error *err);
/* The file that covmap would write under a name with this suffix. */
bool rf_put_live_file(const rf_workspace *w, const rf_view_choice *choice, const char *suffix, rf_bytes *out,
                      rf_error *err);

#endif
