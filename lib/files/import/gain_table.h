/* An antenna's gains over the sphere, from an .npy file. */
#ifndef RF_FILES_IMPORT_GAIN_TABLE_H
#define RF_FILES_IMPORT_GAIN_TABLE_H

#include "core/error.h"
#include "scene/model/site.h"

/* The caller frees it. */
rf_gain_table *rf_read_gain_table(const char *path, rf_error *err);

#endif
