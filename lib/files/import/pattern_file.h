/* An antenna's two cuts, from a file of any format. */
#ifndef RF_FILES_IMPORT_PATTERN_FILE_H
#define RF_FILES_IMPORT_PATTERN_FILE_H

#include "scene/model/site.h"

/* `anticlockwise` says how an MSI file's horizontal angles run. */
bool rf_read_pattern(const char *path, bool anticlockwise, rf_cuts *cuts, rf_error *err);
/* The text is decoded and cut up in place. */
bool rf_parse_pattern(rf_bytes *text, const char *name, bool anticlockwise, rf_cuts *cuts, rf_error *err);

#endif
