/* The container of streams and models: MessagePack records in zstd frames with checksums. */
#ifndef RF_FILES_STREAM_CONTAINER_H
#define RF_FILES_STREAM_CONTAINER_H

#include "core/pack.h"

/* Valid until the next record is read. */
typedef struct {
    const char *data;
    size_t size;
    msgpack_object value;
} rf_record;

typedef struct rf_container rf_container;

/* "-" is standard input. */
rf_container *rf_container_open(const char *path, rf_error *err);
/* Borrows the bytes. */
rf_container *rf_container_of(const void *data, size_t size);
/* At a clean end, succeeds with record->data NULL. Messages do not name the file. */
bool rf_container_next(rf_container *container, rf_record *record, rf_error *err);
void rf_container_close(rf_container *container); /* NULL is allowed */

/* Pipes are cheap and want speed; files want size. */
enum { RF_LEVEL_PIPE = -20, RF_LEVEL_FILE = 1 };
/* Appends one frame. */
void rf_compress(const rf_bytes *records, int level, rf_bytes *out);

#endif
