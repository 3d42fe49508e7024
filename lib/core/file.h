/* Whole-file input, and output that appears whole or not at all. */
#ifndef RF_CORE_FILE_H
#define RF_CORE_FILE_H

#include "core/memory.h"

#include <stdio.h>

/* Replaces the contents of `bytes`, with a NUL after the last one. "-" is standard input. */
bool rf_read_file(const char *path, rf_bytes *bytes, rf_error *err);

/* Fails at once for a file that is larger than `what` may be. */
bool rf_check_size(const char *path, size_t most, const char *what, rf_error *err);

/* Whether two names, of files that need not exist yet, are one file's. */
bool rf_is_same_output(const char *a, const char *b);

/* Letter case is ignored. */
bool rf_has_suffix(const char *path, const char *suffix);

/* `name` as seen from the folder of `file`; backslashes count as slashes. The caller frees it. */
char *rf_path_beside(const char *file, const char *name);

typedef struct {
    FILE *file;
    char *path;      /* for messages, and where the file will appear */
    char *temporary; /* its name until then; NULL for a device or a pipe, which is written in place */
    bool unnamed;    /* not yet linked to `temporary`, so that even kill -9 leaves nothing */
} rf_output;

/* NULL or "-" is standard output. */
bool rf_output_open(rf_output *out, const char *path, rf_error *err);
bool rf_output_write(rf_output *out, const void *data, size_t bytes, rf_error *err);
/* Reports any failed write so far. */
bool rf_output_flush(rf_output *out, rf_error *err);
/* Publishes the file if `keep`, and discards it otherwise. Returns whether it was published. A zeroed
 * rf_output may be closed. */
bool rf_output_close(rf_output *out, bool keep, rf_error *err);

bool rf_write_file(const char *path, const void *data, size_t bytes, rf_error *err);
/* Finds out before long work whether its result could be saved. Leaves nothing behind. */
bool rf_check_writable(const char *path, rf_error *err);

/* Likewise whether an input that is needed last could be read. */
bool rf_check_readable(const char *path, rf_error *err);
/* A nameless file in TMPDIR, for results too large to hold. */
FILE *rf_scratch_file(rf_error *err);
/* The path of a new folder there, or NULL. The caller frees it. */
char *rf_scratch_folder(rf_error *err);
/* Explains errno, and returns false. */
bool rf_scratch_failed(rf_error *err);

#endif
