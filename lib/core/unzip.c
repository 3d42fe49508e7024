#include "core/unzip.h"

#include <bzlib.h>
#include <errno.h>
#include <stdio.h>
#include <zlib.h>

#define PIECE (1u << 20)
#define GZIP_WINDOW (16 + MAX_WBITS)

struct rf_unzip {
    const char *path;
    FILE *file;
    enum { PLAIN, GZIP, BZIP2 } packing;
    bool within; /* a member of the file; parallel packers write many */
    z_stream gzip;
    bz_stream bzip2;
    char *next;
    size_t left;
    char input[PIECE / 16];
};

static bool refill(rf_unzip *u) {
    if (!u->left) u->left = fread(u->next = u->input, 1, sizeof u->input, u->file);
    return u->left > 0;
}

rf_unzip *rf_unzip_open(const char *path, rf_error *err) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        rf_error_set(err, "%s: cannot open: %s; check the name", path, strerror(errno));
        return NULL;
    }
    rf_unzip *u = rf_zalloc(1, sizeof *u);
    u->path = path;
    u->file = file;
    refill(u);
    u->packing = !memcmp(u->input, "\x1f\x8b", 2) ? GZIP : !memcmp(u->input, "BZh", 3) ? BZIP2 : PLAIN;
    return u;
}

static void end_member(rf_unzip *u) {
    if (u->within && u->packing == GZIP) inflateEnd(&u->gzip);
    if (u->within && u->packing == BZIP2) BZ2_bzDecompressEnd(&u->bzip2);
    u->within = false;
}

/* Unpacks what it can of the input so far. Returns how many bytes it made, or -1 for damage. */
static long unpack(rf_unzip *u, char *out) {
    if (!u->within &&
        (u->packing == GZIP ? inflateInit2(&u->gzip, GZIP_WINDOW) : BZ2_bzDecompressInit(&u->bzip2, 0, 0)))
        return -1;
    u->within = true;
    size_t left, room;
    bool ended, sound;
    if (u->packing == GZIP) {
        u->gzip.next_in = (unsigned char *)u->next;
        u->gzip.avail_in = (unsigned)u->left;
        u->gzip.next_out = (unsigned char *)out;
        u->gzip.avail_out = PIECE;
        int status = inflate(&u->gzip, Z_NO_FLUSH);
        ended = status == Z_STREAM_END;
        sound = status == Z_OK;
        left = u->gzip.avail_in;
        room = u->gzip.avail_out;
    } else {
        u->bzip2.next_in = u->next;
        u->bzip2.avail_in = (unsigned)u->left;
        u->bzip2.next_out = out;
        u->bzip2.avail_out = PIECE;
        int status = BZ2_bzDecompress(&u->bzip2);
        ended = status == BZ_STREAM_END;
        sound = status == BZ_OK;
        left = u->bzip2.avail_in;
        room = u->bzip2.avail_out;
    }
    bool stuck = !u->left && room == PIECE;
    u->next += u->left - left;
    u->left = left;
    if (ended) end_member(u);
    return ended || (sound && !stuck) ? (long)(PIECE - room) : -1;
}

bool rf_unzip_more(rf_unzip *u, rf_bytes *out, rf_error *err) {
    RF_RESERVE(*out, out->n + PIECE + 1);
    long made = 0;
    while (!made && (refill(u) || u->within)) {
        if (u->packing != PLAIN) made = unpack(u, out->at + out->n);
        else {
            memcpy(out->at + out->n, u->next, u->left);
            made = (long)u->left;
            u->left = 0;
        }
    }
    if (made < 0 || ferror(u->file))
        return rf_fail(err, "%s: is cut short or damaged; fetch it again", u->path);
    out->at[out->n += (size_t)made] = 0;
    return true;
}

void rf_unzip_close(rf_unzip *u) {
    if (!u) return;
    end_member(u);
    fclose(u->file);
    free(u);
}
