/* The forms in which channels are written. See pathcir(1). */
#ifndef RF_INTERFACE_OUTPUT_CHANNEL_OUTPUT_H
#define RF_INTERFACE_OUTPUT_CHANNEL_OUTPUT_H

#include "interface/output/spool.h"

bool rf_write_path_rows(rf_spool *spool, bool moves, const char *path, rf_error *err);
bool rf_write_link_rows(rf_spool *spool, bool names_search, const char *path, rf_error *err);

/* Fails early if the folder exists and is not a scenario that may be replaced. */
bool rf_check_deepmimo(const char *folder, rf_error *err);
bool rf_write_deepmimo(rf_spool *spool, const rf_radio *radio, rf_scene *scene, double frequency,
                       const rf_rules *rules, const char *folder, rf_error *err);

#endif
