#include "interface/output/archive.h"

/* 1 January 1981 as DOS has it, in no time zone. */
#define FIXED_DATE (1 << 9 | 1 << 5 | 1)

zip_t *rf_archive_open(const char *path, rf_error *err) {
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    if (!archive) rf_error_set(err, "%s: cannot create it; check the folder and its permissions", path);
    return archive;
}

bool rf_archive_add(zip_t *archive, const char *name, zip_source_t *source, rf_error *err) {
    zip_int64_t index = source ? zip_file_add(archive, name, source, 0) : -1;
    if (index < 0) zip_source_free(source);
    return (index >= 0 && !zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) &&
            !zip_file_set_dostime(archive, (zip_uint64_t)index, 0, FIXED_DATE, 0)) ||
           rf_fail(err, "cannot write: %s", zip_strerror(archive));
}

bool rf_archive_close(zip_t *archive, const char *path, bool keep, rf_error *err) {
    if (!archive) return false;
    if (keep && !zip_close(archive)) return true;
    if (keep)
        rf_error_set(err, "%s: cannot write: %s; free some space or write elsewhere", path,
                     zip_strerror(archive));
    zip_discard(archive);
    return false;
}
