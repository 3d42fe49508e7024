/* Places on and in buildings: candidates for masts and access points, and receivers before facades. */
#ifndef RF_FILES_REQUEST_ON_BUILDINGS_H
#define RF_FILES_REQUEST_ON_BUILDINGS_H

#include "files/request/placing.h"

/* Each appends its places, and fails if it finds none. */

/* High roofs that are spread over the area, the best first. */
bool rf_propose_roofs(const rf_setting *setting, size_t count, rf_points *places, rf_error *err);
/* Under the ceilings of every floor, on a grid. */
bool rf_propose_ceilings(const rf_setting *setting, double step, rf_points *places, rf_error *err);
bool rf_line_facades(const rf_setting *setting, double step, rf_points *places, rf_error *err);

#endif
