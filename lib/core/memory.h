/* Allocation and growable arrays. Everything here is released with free(). Allocation never returns
 * NULL: it calls the out-of-memory hook instead. */
#ifndef RF_CORE_MEMORY_H
#define RF_CORE_MEMORY_H

#include "core/error.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define RF_FRESH __attribute__((returns_nonnull, warn_unused_result))

void *rf_alloc(size_t count, size_t size) RF_FRESH;
void *rf_zalloc(size_t count, size_t size) RF_FRESH;
void *rf_alloc_aligned(size_t count, size_t size) RF_FRESH; /* on a cache line */
void *rf_realloc(void *old, size_t count, size_t size) RF_FRESH;
char *rf_strndup(const char *text, size_t length) RF_FRESH;
char *rf_strdup(const char *text) RF_FRESH;
char *rf_format(const char *format, ...) RF_PRINTF(1) RF_FRESH;

/* Batches come and go by the megabyte, and handing each back to the kernel costs more than packing it. This
 * tells the allocator not to. It is for a program to call, not a library. */
void rf_keep_heap(void);

/* Fails, and names a remedy, if so many more bytes would leave the process or the machine short of memory. */
bool rf_check_memory(double bytes, const char *what, const char *remedy, rf_error *err);

/* memcpy, but NULL with no bytes is allowed. */
static inline void rf_copy(void *to, const void *from, size_t bytes) {
    if (bytes && to && from) memcpy(to, from, bytes);
}

static inline void rf_prefetch_all(const void *data, size_t bytes) {
    const size_t cache_line = 64;
    for (size_t at = 0; at < bytes; at += cache_line) __builtin_prefetch((const char *)data + at);
}

/* qsort, but NULL with no items is allowed. */
static inline void rf_sort(void *items, size_t count, size_t size, int (*order)(const void *, const void *)) {
    if (count > 1 && items) qsort(items, count, size, order);
}

static inline void *rf_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    *capacity = needed > 2 * *capacity ? needed + 8 : 2 * *capacity + 8;
    return rf_realloc(items, *capacity, size);
}

#define RF_COUNT(array) (sizeof(array) / sizeof *(array))
#define RF_MIN(a, b) ((a) < (b) ? (a) : (b))
#define RF_MAX(a, b) ((a) > (b) ? (a) : (b))
#define RF_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A growable array, empty when zeroed. Growing moves its items. */
#define RF_VEC(type)                                                                                         \
    struct {                                                                                                 \
        type *at;                                                                                            \
        size_t n, capacity;                                                                                  \
    }
#define RF_END(v) ((v).n ? (v).at + (v).n : (v).at) /* C lets nothing be added to NULL */
#define RF_EACH(type, item, v) for (type *item = (v).at; item != RF_END(v); item++)
#define RF_RESERVE(v, needed) ((v).at = rf_reserve((v).at, &(v).capacity, (needed), sizeof *(v).at))
#define RF_RESIZE(v, count) ((v).n = (count), RF_RESERVE(v, (v).n))
#define RF_PUSH(v, ...) (RF_RESERVE(v, (v).n + 1), (v).at[(v).n] = (__VA_ARGS__), (void)(v).n++)
#define RF_APPEND(v, items, count)                                                                           \
    (RF_RESERVE(v, (v).n + (count)), rf_copy((v).at + (v).n, (items), (count) * sizeof *(v).at),             \
     (void)((v).n += (count)))

typedef RF_VEC(char) rf_bytes;
typedef RF_VEC(uint32_t) rf_indices;
typedef RF_VEC(float) rf_floats;
typedef RF_VEC(double) rf_numbers;

/* Appends formatted text, and keeps a NUL after the last byte. */
void rf_bytes_printf(rf_bytes *bytes, const char *format, ...) RF_PRINTF(2);

#endif
