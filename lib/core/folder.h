/* A flat folder of files that appears whole or not at all. */
#ifndef RF_CORE_FOLDER_H
#define RF_CORE_FOLDER_H

#include "core/memory.h"

typedef struct {
    char *path, *temporary;
} rf_folder;

/* Files go into folder->temporary. To be closed even on failure. */
bool rf_folder_open(rf_folder *folder, const char *path, rf_error *err);
/* With `keep`, puts it in place of any folder of that name, whose files are deleted. Returns whether it
 * did. */
bool rf_folder_close(rf_folder *folder, bool keep, rf_error *err);

#endif
