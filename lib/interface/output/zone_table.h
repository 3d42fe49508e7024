/* Statistics of a map in zones, along roads, and on each floor of each building. */
#ifndef RF_INTERFACE_OUTPUT_ZONE_TABLE_H
#define RF_INTERFACE_OUTPUT_ZONE_TABLE_H

#include "interface/output/map_result.h"

/* Of the style's zones: its table, if it names one, and a line of `summary` for each. */
bool rf_report_zones(const rf_map_result *result, rf_bytes *summary, rf_error *err);
bool rf_write_floor_table(const rf_map_result *result, const char *path, rf_error *err);

#endif
