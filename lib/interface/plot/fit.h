/* A fit's picture: measured against predicted, and the residuals on the plan. */
#ifndef RF_INTERFACE_PLOT_FIT_H
#define RF_INTERFACE_PLOT_FIT_H

#include "networks/fit/audit.h"
#include "networks/fit/trial.h"

/* With `losses`, the axes show the levels negated. */
bool rf_plot_fit(const rf_drive_test *drive_test, const rf_trial *trial, const rf_audit *audit,
                 rf_scene *scene, bool losses, const char *path, rf_error *err);

#endif
