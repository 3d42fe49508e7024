/* Links with their candidates or paths, as columns. A batch owns its columns and a reference to its
 * scene. Paths lie link by link, and bounces path by path. See formats/stream.md. */
#ifndef RF_STREAM_BATCH_H
#define RF_STREAM_BATCH_H

#include "geom/frame.h"
#include "geom/path.h"
#include "scene/scene.h"

/* How far a batch has come. */
typedef enum { RF_LINKS, RF_CANDIDATES, RF_TRACED, RF_VALIDATED } rf_content;
extern const char *const rf_content_names[4];
extern const char *const rf_status_names[RF_PATH_STATUSES];

typedef enum { RF_PER_LINK, RF_PER_ORDER, RF_PER_PATH, RF_PER_BOUNCE, RF_LEVELS } rf_level;

/* Name, C type, stored scalar, level, and the content from which it is required. */
#define RF_OPTIONAL 9
#define RF_BATCH_COLUMNS(X)                                                                                  \
    X(link, uint64_t, 'Q', RF_PER_LINK, RF_LINKS)                                                            \
    X(transmitter, uint64_t, 'Q', RF_PER_LINK, RF_LINKS)                                                     \
    X(tx, rf_v3, 'd', RF_PER_LINK, RF_LINKS)                                                                 \
    X(rx, rf_v3, 'd', RF_PER_LINK, RF_LINKS)                                                                 \
    X(frame, rf_frame, 'd', RF_PER_LINK, RF_OPTIONAL)                                                        \
    X(unexplored, float, 'f', RF_PER_LINK, RF_OPTIONAL)                                                      \
    X(expansions, uint32_t, 'I', RF_PER_LINK, RF_OPTIONAL)                                                   \
    X(tried, uint64_t, 'Q', RF_PER_ORDER, RF_CANDIDATES)                                                     \
    X(count, uint32_t, 'I', RF_PER_LINK, RF_CANDIDATES)                                                      \
    X(order, uint8_t, 'B', RF_PER_PATH, RF_CANDIDATES)                                                       \
    X(status, uint8_t, 'B', RF_PER_PATH, RF_CANDIDATES)                                                      \
    X(draws, uint32_t, 'I', RF_PER_PATH, RF_CANDIDATES)                                                      \
    X(facet, uint32_t, 'I', RF_PER_BOUNCE, RF_CANDIDATES)                                                    \
    X(kind, uint8_t, 'B', RF_PER_BOUNCE, RF_CANDIDATES)                                                      \
    X(point, rf_v3, 'd', RF_PER_BOUNCE, RF_TRACED)

typedef struct {
    rf_scene *scene;
    rf_content content;
    int min_order, max_order; /* those searched */
#define RF_DECLARE(name, type, scalar, level, from) RF_VEC(type) name;
    RF_BATCH_COLUMNS(RF_DECLARE)
#undef RF_DECLARE
    rf_extra extra;
} rf_batch;

/* A place in a batch's columns. */
typedef struct {
    size_t link, path, bounce;
} rf_cursor;

/* One path; its pointers lead into the batch. */
typedef struct {
    size_t index;
    int order;
    const uint32_t *facet;
    const rf_v3 *point; /* zeros before tracing */
} rf_path;

rf_batch *rf_batch_new(rf_scene *scene); /* the scene may be NULL */
void rf_batch_free(rf_batch *batch);     /* NULL is allowed */
void rf_batch_add_link(rf_batch *batch, uint64_t link, uint64_t transmitter, rf_v3 tx, rf_v3 rx);
/* Copies `links` links from the cursor into a new batch, and moves the cursor past them. */
rf_batch *rf_batch_slice(const rf_batch *batch, rf_cursor *cursor, size_t links);
/* Swaps each link's antennas, and turns its candidates round. Not for a batch that has points. */
void rf_batch_reverse(rf_batch *batch);
/* Removes the paths whose status is not RF_PATH_OK. */
void rf_batch_drop_invalid(rf_batch *batch);

static inline size_t rf_batch_orders(const rf_batch *batch) {
    return (size_t)batch->max_order - (size_t)batch->min_order + 1;
}

/* The path at the cursor, which moves to the next. */
static inline rf_path rf_batch_next(const rf_batch *batch, rf_cursor *cursor) {
    static const uint32_t no_facets[RF_MAX_ORDER];
    static const rf_v3 no_points[RF_MAX_ORDER];
    rf_path path = {cursor->path, batch->order.at[cursor->path],
                    batch->facet.n ? batch->facet.at + cursor->bounce : no_facets,
                    batch->point.n ? batch->point.at + cursor->bounce : no_points};
    cursor->path++;
    cursor->bounce += (size_t)path.order;
    return path;
}

/* Steps through the valid paths of the cursor's link. At the end it moves on to the next link and
 * returns false. Start with *left = batch->count.at[cursor->link]. */
static inline bool rf_batch_next_valid(const rf_batch *batch, rf_cursor *cursor, size_t *left,
                                       rf_path *path) {
    while (*left) {
        --*left;
        *path = rf_batch_next(batch, cursor);
        if (batch->status.at[path->index] == RF_PATH_OK) return true;
    }
    cursor->link++;
    return false;
}

/* Appends one record, or several if the batch is large. Fails if a single link is past the limit. */
bool rf_batch_encode(const rf_batch *batch, rf_bytes *out, rf_error *err);
/* Checks every size, index and coordinate. */
rf_batch *rf_batch_decode(rf_fields *fields, rf_scene *scene, rf_error *err);

#endif
