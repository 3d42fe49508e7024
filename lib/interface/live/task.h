/* Long work beside a live map, on a thread of its own: tracing a mast, or planning. One runs at a time. */
#ifndef RF_INTERFACE_LIVE_TASK_H
#define RF_INTERFACE_LIVE_TASK_H

#include "interface/live/edits.h"
#include "interface/report/netplan.h"

#include <pthread.h>

typedef enum { RF_NO_TASK, RF_TRACING, RF_PLANNING } rf_task_kind;

/* Idle when zeroed, but for its workspace. */
typedef struct {
    rf_workspace *workspace;
    rf_task_kind kind;
    pthread_t thread;
    rf_watch watch;
    _Atomic bool is_done;
    _Atomic double share; /* that is done; NaN if that is not known */
    bool ok;
    rf_error err;
    rf_bytes message; /* of the latest that has ended: its report, or why it failed */
    bool has_failed;
    size_t proposal; /* the count of versions with a plan that awaits the user's answer; or 0 */

    rf_sectors sectors;
    rf_mast_move move;
    rf_prediction_job job; /* borrows all but its masts */
    rf_plan_options options;
    rf_planned planned;
} rf_task;

bool rf_start_tracing(rf_task *task, const rf_mast_move *move, rf_error *err);
/* The object has some of netplan's options, with texts as their values. */
bool rf_start_planning(rf_task *task, const json_t *options, rf_error *err);
/* If it has ended, gives its result to the workspace. */
void rf_task_collect(rf_task *task);
/* Waits until it has stopped, and drops its result. */
void rf_task_cancel(rf_task *task);

#endif
