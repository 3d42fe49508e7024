/* What readosm leaves out of an .osm.pbf file: whether it is whole, and the extent that its header states. */
#ifndef RF_FILES_IMPORT_PBF_FRAMES_H
#define RF_FILES_IMPORT_PBF_FRAMES_H

#include "core/error.h"
#include "scene/model/geo.h"

#include <stdio.h>

/* Walks the file's blocks without unpacking their data. *bounded says whether `extent` was set. */
bool rf_check_pbf(FILE *file, rf_geo_box *extent, bool *bounded, rf_error *err);

#endif
