/* Objects' poses from a table of times. */
#ifndef RF_FILES_IMPORT_MOTION_FILE_H
#define RF_FILES_IMPORT_MOTION_FILE_H

#include "files/import/source.h"
#include "scene/model/motion.h"

/* `motion` has its scene. `decimal` is '.', ',' or 0 to go by the file. */
bool rf_parse_motion(rf_motion *motion, rf_source_file *source, char decimal, rf_error *err);

#endif
