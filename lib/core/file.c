#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool rf_read_file(const char *path, rf_bytes *bytes, rf_error *err) {
    bool piped = !strcmp(path, "-");
    int fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return rf_fail(err, "%s: cannot open: %s; check the name", path, strerror(errno));
    struct stat info = {0};
    bool endless = !fstat(fd, &info) && S_ISCHR(info.st_mode) && !piped;
    bytes->n = 0;
    RF_RESERVE(*bytes, (S_ISREG(info.st_mode) ? (size_t)info.st_size : 0) + 2);
    ssize_t got = 0;
    while (!endless && (got = read(fd, bytes->at + bytes->n, bytes->capacity - bytes->n - 1)) > 0) {
        bytes->n += (size_t)got;
        RF_RESERVE(*bytes, bytes->n + 2);
    }
    int cause = errno;
    if (!piped) close(fd);
    bytes->at[bytes->n] = 0;
    if (endless) return rf_fail(err, "%s: is a device; name a file", path);
    return got == 0 || rf_fail(err, "%s: cannot read: %s", path, strerror(cause));
}

bool rf_check_size(const char *path, size_t most, const char *what, rf_error *err) {
    struct stat info;
    return stat(path, &info) || (size_t)info.st_size <= most ||
           rf_fail(err, "%s: is past the limit of %zu MiB for %s", path, most >> 20, what);
}

bool rf_has_suffix(const char *path, const char *suffix) {
    size_t length = strlen(path), tail = strlen(suffix);
    return length >= tail && !strcasecmp(path + length - tail, suffix);
}

char *rf_path_beside(const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    int folder = slash && *name != '/' && *name != '\\' ? (int)(slash - file + 1) : 0;
    char *path = rf_format("%.*s%s%s", folder, file, !folder && !strcmp(name, "-") ? "./" : "", name);
    for (char *c = path + folder; *c; c++)
        if (*c == '\\') *c = '/';
    return path;
}

static int open_beside(rf_output *out) {
    static _Atomic unsigned serial;
    out->temporary = rf_format("%s.%ld-%u.tmp", out->path, (long)getpid(), serial++);
    char *copy = rf_strdup(out->path);
    int fd = access("/proc/self/fd", F_OK) ? -1 : open(dirname(copy), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    free(copy);
    out->unnamed = fd >= 0;
    return out->unnamed ? fd : open(out->temporary, O_CREAT | O_TRUNC | O_RDWR | O_CLOEXEC, 0666);
}

bool rf_output_open(rf_output *out, const char *path, rf_error *err) {
    if (!path || !strcmp(path, "-")) {
        *out = (rf_output){.file = stdout, .path = rf_strdup("standard output")};
        return true;
    }
    struct stat info, link;
    bool exists = !stat(path, &info), in_place = exists && !S_ISREG(info.st_mode);
    char *target =
        exists && !in_place && !lstat(path, &link) && S_ISLNK(link.st_mode) ? realpath(path, NULL) : NULL;
    *out = (rf_output){.path = target ? target : rf_strdup(path)};
    int fd = in_place ? open(path, O_WRONLY | O_CLOEXEC) : open_beside(out);
    if (fd >= 0 && exists && !in_place) fchmod(fd, info.st_mode & 0777);
    if (fd >= 0 && (out->file = fdopen(fd, "wb"))) return true;
    rf_error_set(err, "%s: cannot create: %s; check the folder and its permissions", path, strerror(errno));
    return rf_output_close(out, false, err);
}

static bool write_failed(const rf_output *out, rf_error *err) {
    return rf_fail(
        err, "%s: cannot write: %s%s", out->path, strerror(errno),
        errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? "; free some space or write elsewhere" : "");
}

bool rf_output_write(rf_output *out, const void *data, size_t bytes, rf_error *err) {
    return !bytes || fwrite(data, 1, bytes, out->file) == bytes || write_failed(out, err);
}

bool rf_output_flush(rf_output *out, rf_error *err) {
    return (!fflush(out->file) && !ferror(out->file)) || write_failed(out, err);
}

static bool publish(const rf_output *out) {
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", fileno(out->file));
    if (fsync(fileno(out->file))) return false;
    if (out->unnamed && !linkat(AT_FDCWD, self, AT_FDCWD, out->path, AT_SYMLINK_FOLLOW)) return true;
    if (out->unnamed && linkat(AT_FDCWD, self, AT_FDCWD, out->temporary, AT_SYMLINK_FOLLOW)) return false;
    return !rename(out->temporary, out->path);
}

bool rf_output_close(rf_output *out, bool keep, rf_error *err) {
    if (keep && out->file)
        keep = rf_output_flush(out, err) && (!out->temporary || publish(out) || write_failed(out, err));
    if (out->file && out->file != stdout) fclose(out->file);
    if (!keep && out->temporary) unlink(out->temporary);
    free(out->path);
    free(out->temporary);
    *out = (rf_output){0};
    return keep;
}

FILE *rf_scratch_file(rf_error *err) {
    const char *folder = getenv("TMPDIR");
    char *path = rf_format("%s/rayflow-XXXXXX", folder && *folder ? folder : "/tmp");
    int fd = mkstemp(path);
    FILE *file = fd < 0 ? NULL : fdopen(fd, "w+b");
    if (!file)
        rf_error_set(err, "%s: cannot create: %s; set TMPDIR to a folder with room", path, strerror(errno));
    if (fd >= 0) unlink(path);
    free(path);
    return file;
}

bool rf_write_file(const char *path, const void *data, size_t bytes, rf_error *err) {
    rf_output out = {0};
    return rf_output_close(&out, rf_output_open(&out, path, err) && rf_output_write(&out, data, bytes, err),
                           err);
}

bool rf_check_writable(const char *path, rf_error *err) {
    struct stat info;
    if (!path) return true;
    if (!stat(path, &info) && S_ISFIFO(info.st_mode)) return true; /* opening it would wake its reader */
    rf_output out = {0};
    bool ok = rf_output_open(&out, path, err);
    rf_output_close(&out, false, err);
    return ok;
}

bool rf_scratch_failed(rf_error *err) {
    return rf_fail(err, "a scratch file failed: %s; set TMPDIR to a folder with room", strerror(errno));
}

bool rf_check_readable(const char *path, rf_error *err) {
    return !strcmp(path, "-") || !access(path, R_OK) ||
           rf_fail(err, "%s: cannot open: %s; check the name", path, strerror(errno));
}

static char *full_name(const char *path) {
    char *whole = realpath(path, NULL);
    if (whole) return whole;
    char *beside = rf_path_beside(path, "."), *folder = realpath(beside, NULL);
    const char *slash = strrchr(path, '/');
    whole = rf_format("%s/%s", folder ? folder : beside, slash ? slash + 1 : path);
    free(folder);
    free(beside);
    return whole;
}

bool rf_is_same_output(const char *a, const char *b) {
    char *one = full_name(a), *other = full_name(b);
    const bool is_same = !strcmp(one, other) && strncmp(one, "/dev/", strlen("/dev/")) != 0;
    free(one);
    free(other);
    return is_same;
}

char *rf_scratch_folder(rf_error *err) {
    const char *parent = getenv("TMPDIR");
    char *folder = rf_format("%s/rayflow-XXXXXX", parent && *parent ? parent : "/tmp");
    if (mkdtemp(folder)) return folder;
    rf_scratch_failed(err);
    free(folder);
    return NULL;
}
