#include "files/stream/container.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#define CHUNK (256u << 10)
/* A frame up to this size has its checksum verified before any of its records is used. */
#define WHOLE_FRAME (16u << 20)
/* Past the allowance, data may unpack to this many times its size. Zeros reach 30,000. */
#define MAX_RATIO 4000
#define ALLOWANCE (48u << 20)

struct rf_container {
    int fd; /* -1 for bytes in memory */
    char *chunk;
    ZSTD_DStream *zstd;
    ZSTD_inBuffer in;
    bool in_frame, ended;
    uint64_t consumed, produced;
    rf_bytes plain;
    size_t used;
    msgpack_zone zone;
};

rf_container *rf_container_of(const void *data, size_t size) {
    rf_container *c = rf_zalloc(1, sizeof *c);
    c->fd = -1;
    c->in = (ZSTD_inBuffer){data, size, 0};
    if (!(c->zstd = ZSTD_createDStream()) || !msgpack_zone_init(&c->zone, 8192)) rf_out_of_memory(0);
    ZSTD_DCtx_setParameter(c->zstd, ZSTD_d_windowLogMax, 25);
    return c;
}

rf_container *rf_container_open(const char *path, rf_error *err) {
    int fd = strcmp(path, "-") != 0 ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
    if (fd < 0) {
        rf_error_set(err, "cannot open: %s; check the name", strerror(errno));
        return NULL;
    }
    rf_container *c = rf_container_of(NULL, 0);
    c->fd = fd;
    c->in.src = c->chunk = rf_alloc(CHUNK, 1);
    return c;
}

void rf_container_close(rf_container *c) {
    if (!c) return;
    if (c->fd >= 0) close(c->fd);
    ZSTD_freeDStream(c->zstd);
    msgpack_zone_destroy(&c->zone);
    free(c->plain.at);
    free(c->chunk);
    free(c);
}

static bool refill(rf_container *c, rf_error *err) {
    ssize_t got = 0;
    while (c->fd >= 0 && (got = read(c->fd, c->chunk, CHUNK)) < 0 && errno == EINTR) {
    }
    if (got < 0) return rf_fail(err, "cannot read: %s", strerror(errno));
    c->in.size = (size_t)got;
    c->in.pos = 0;
    c->ended = !got;
    return true;
}

static bool undecodable(const rf_container *c, size_t code, rf_error *err) {
    if (c->produced || ZSTD_getErrorCode(code) != ZSTD_error_prefix_unknown)
        return rf_fail(err, "is damaged (%s); make it again", ZSTD_getErrorName(code));
    if (c->in.size && *(const char *)c->in.src == '{')
        return rf_fail(err, "is JSON, not a rayflow stream; turn JSON Lines into one with rfcat --pack");
    return rf_fail(err, "is not a rayflow stream or model; scenes and links files go through scenegen first");
}

/* Unpacks until `needed` bytes wait, and on to the end of the frame if that is near. */
static bool unpack(rf_container *c, size_t needed, rf_error *err) {
    if (c->used) memmove(c->plain.at, c->plain.at + c->used, c->plain.n -= c->used);
    c->used = 0;
    for (bool full = false; c->plain.n < needed || (c->in_frame && c->plain.n < WHOLE_FRAME);) {
        if (c->in.pos == c->in.size && !full && !refill(c, err)) return false;
        if (c->ended)
            return !c->in_frame || rf_fail(err, "is cut short; the stage that wrote it failed, or the copy "
                                                "is incomplete, so make it again");
        RF_RESERVE(c->plain, c->plain.n + CHUNK);
        ZSTD_outBuffer out = {c->plain.at + c->plain.n, RF_MIN(c->plain.capacity - c->plain.n, WHOLE_FRAME),
                              0};
        size_t before = c->in.pos, code = ZSTD_decompressStream(c->zstd, &out, &c->in);
        if (ZSTD_isError(code)) return undecodable(c, code, err);
        c->in_frame = code != 0;
        full = c->in_frame && out.pos == out.size;
        c->plain.n += out.pos;
        c->produced += out.pos;
        c->consumed += c->in.pos - before;
        if (c->produced > ALLOWANCE + MAX_RATIO * c->consumed)
            return rf_fail(err,
                           "unpacks to more than the limit of %d times its size, as no rayflow stream does",
                           MAX_RATIO);
    }
    return true;
}

bool rf_container_next(rf_container *c, rf_record *record, rf_error *err) {
    size_t size = 1;
    *record = (rf_record){0};
    do {
        /* Asking for half as much again keeps a record of many small values from being measured often. */
        size_t waiting = c->plain.n - c->used;
        if (size > waiting && !unpack(c, waiting > WHOLE_FRAME / 2 ? size + waiting / 2 : size, err))
            return false;
        waiting = c->plain.n - c->used;
        if (!waiting) return true;
        unsigned tag = (unsigned char)c->plain.at[c->used];
        if (tag >> 4 != 8 && tag != 0xde && tag != 0xdf)
            return rf_fail(err, "is compressed, but holds something other than rayflow's records");
        if (size > waiting) return rf_fail(err, "is cut short inside a record; make it again");
        if (!rf_pack_measure(c->plain.at + c->used, waiting, &size, err)) return false;
    } while (size > c->plain.n - c->used);
    record->data = c->plain.at + c->used;
    record->size = size;
    c->used += size;
    msgpack_zone_clear(&c->zone);
    return rf_unpack(record->data, size, &c->zone, &record->value, err);
}

static pthread_key_t compressor;

static void free_compressor(void *context) {
    ZSTD_freeCCtx(context);
}

static void make_key(void) {
    pthread_key_create(&compressor, free_compressor);
}

void rf_compress(const rf_bytes *records, int level, rf_bytes *out) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_key);
    ZSTD_CCtx *context = pthread_getspecific(compressor);
    if (!context && !(context = ZSTD_createCCtx())) rf_out_of_memory(0);
    pthread_setspecific(compressor, context);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, level);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    RF_RESERVE(*out, out->n + ZSTD_compressBound(records->n));
    size_t size = ZSTD_compress2(context, out->at + out->n, out->capacity - out->n, records->at, records->n);
    if (ZSTD_isError(size)) rf_out_of_memory(records->n); /* the only way to fail with room enough */
    out->n += size;
}
