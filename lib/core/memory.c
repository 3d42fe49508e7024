#include "core/memory.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define HUGE_PAGE ((size_t)2 << 20)

static size_t product(size_t count, size_t size) {
    if (size && count > (SIZE_MAX / 2) / size) rf_out_of_memory(SIZE_MAX);
    size_t bytes = count * size;
    return bytes ? bytes : 1;
}

static void *checked(void *memory, size_t bytes) {
    if (!memory) rf_out_of_memory(bytes);
    /* Large arrays are filled at once, and a page fault for each 4 KiB of them costs as much as the
     * filling. */
    size_t start = -(uintptr_t)memory % HUGE_PAGE;
    if (bytes >= start + HUGE_PAGE)
        madvise((char *)memory + start, (bytes - start) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
}

void *rf_alloc(size_t count, size_t size) {
    return checked(malloc(product(count, size)), count * size);
}

void *rf_zalloc(size_t count, size_t size) {
    return checked(calloc(product(count, size), 1), count * size);
}

void *rf_alloc_aligned(size_t count, size_t size) {
    return checked(aligned_alloc(64, (product(count, size) + 63) / 64 * 64), count * size);
}

void *rf_realloc(void *old, size_t count, size_t size) {
    return checked(realloc(old, product(count, size)), count * size);
}

char *rf_strndup(const char *text, size_t length) {
    char *copy = rf_alloc(length + 1, 1);
    rf_copy(copy, text, length);
    copy[length] = 0;
    return copy;
}

char *rf_strdup(const char *text) {
    return rf_strndup(text, strlen(text));
}

__attribute__((format(printf, 2, 0))) static void append(rf_bytes *bytes, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    RF_RESERVE(*bytes, bytes->n + 64);
    int length = vsnprintf(bytes->at + bytes->n, bytes->capacity - bytes->n, format, args);
    if (length < 0) rf_out_of_memory(SIZE_MAX);
    if ((size_t)length >= bytes->capacity - bytes->n) {
        RF_RESERVE(*bytes, bytes->n + (size_t)length + 1);
        vsnprintf(bytes->at + bytes->n, (size_t)length + 1, format, again);
    }
    bytes->n += (size_t)length;
    va_end(again);
}

void rf_bytes_printf(rf_bytes *bytes, const char *format, ...) {
    va_list args;
    va_start(args, format);
    append(bytes, format, args);
    va_end(args);
}

char *rf_format(const char *format, ...) {
    rf_bytes bytes = {0};
    va_list args;
    va_start(args, format);
    append(&bytes, format, args);
    va_end(args);
    return bytes.at;
}

void rf_keep_heap(void) {
#ifdef M_TRIM_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

/* A share of the machine's memory, or of the process's limit, that leaves room for the work around a
 * result. */
bool rf_check_memory(double bytes, const char *what, const char *remedy, rf_error *err) {
    double most = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGE_SIZE) / 2;
    struct rlimit limit;
    if (!getrlimit(RLIMIT_AS, &limit) && limit.rlim_cur != RLIM_INFINITY)
        most = RF_MIN(most, (double)limit.rlim_cur / 4);
    return bytes <= most ||
           rf_fail(err, "%s would need %.3g GB of memory or more, and there is room for %.3g; %s", what,
                   bytes / 1e9, most / 1e9, remedy);
}
