/* A map in a few figures: for the whole of it, and for each transmitter. */
#ifndef RF_INTERFACE_OUTPUT_MAP_SUMMARY_H
#define RF_INTERFACE_OUTPUT_MAP_SUMMARY_H

#include "interface/output/map_result.h"

void rf_map_summary(const rf_map_result *result, rf_bytes *out);
/* A CSV table with a row for each transmitter, about the cells that it serves. */
bool rf_map_write_servers(const rf_coverage *map, const char *path, rf_error *err);

#endif
