/* An audit's report, and its table of sites. */
#ifndef RF_INTERFACE_OUTPUT_AUDIT_OUTPUT_H
#define RF_INTERFACE_OUTPUT_AUDIT_OUTPUT_H

#include "networks/fit/audit.h"

void rf_audit_summary(const rf_audit *audit, rf_scene *scene, rf_bytes *out);
/* Every site of the scene, whether it was measured or not. */
bool rf_write_audit(const rf_audit *audit, rf_scene *scene, const char *path, rf_error *err);

#endif
