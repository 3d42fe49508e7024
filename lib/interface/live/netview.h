/* What netview does. netview(1) lists its requests. */
#ifndef RF_INTERFACE_LIVE_NETVIEW_H
#define RF_INTERFACE_LIVE_NETVIEW_H

#include "interface/live/workspace.h"

#include <signal.h>

/* Prints the page's address, and serves it until *stop is set. The workspace is open. */
bool rf_netview(rf_workspace *workspace, const volatile sig_atomic_t *stop, rf_error *err);

#endif
