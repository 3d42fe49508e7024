#include "core/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

bool rf_folder_open(rf_folder *folder, const char *path, rf_error *err) {
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/') length--;
    *folder =
        (rf_folder){rf_strndup(path, length), rf_format("%.*s.%ld.tmp", (int)length, path, (long)getpid())};
    return !mkdir(folder->temporary, 0777) ||
           rf_fail(err, "%s: cannot create: %s; check the folder above it and its permissions", path,
                   strerror(errno));
}

static void remove_folder(const char *path) {
    DIR *folder = opendir(path);
    if (!folder) return;
    for (const struct dirent *entry; (entry = readdir(folder));) unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}

bool rf_folder_close(rf_folder *folder, bool keep, rf_error *err) {
    char *old = rf_format("%s.old", folder->temporary);
    struct stat info;
    bool moved = keep && !lstat(folder->path, &info) && S_ISDIR(info.st_mode) && !rename(folder->path, old);
    if (keep && rename(folder->temporary, folder->path)) {
        keep = rf_fail(err, "%s: cannot write: %s", folder->path, strerror(errno));
        if (moved) rename(old, folder->path);
    } else if (moved) remove_folder(old);
    if (!keep) remove_folder(folder->temporary);
    free(old);
    free(folder->path);
    free(folder->temporary);
    return keep;
}
