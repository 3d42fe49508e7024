/* A panel for each mast: the gain that a drive test implies in each direction, beside the stated and the
 * fitted patterns. */
#ifndef RF_INTERFACE_PLOT_AUDIT_H
#define RF_INTERFACE_PLOT_AUDIT_H

#include "interface/plot/figure.h"
#include "networks/fit/audit.h"

/* Of all the panels, in a picture of that width. */
double rf_audit_height(const rf_audit *audit, double width);
void rf_draw_audit(cairo_t *cairo, const rf_audit *audit, const rf_scene *scene, double top, double width);

#endif
