/* Reads a file piece by piece, whether it is plain, gzip or bzip2. */
#ifndef RF_CORE_UNZIP_H
#define RF_CORE_UNZIP_H

#include "core/memory.h"

typedef struct rf_unzip rf_unzip;

/* Messages start with the path, which is borrowed. */
rf_unzip *rf_unzip_open(const char *path, rf_error *err);
/* Appends the next piece, with a NUL after it. At the end it appends nothing. Fails if the file is cut short.
 */
bool rf_unzip_more(rf_unzip *file, rf_bytes *out, rf_error *err);
void rf_unzip_close(rf_unzip *file); /* NULL is allowed */

#endif
