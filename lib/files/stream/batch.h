/* Links with their candidates or paths, as columns. A batch owns its columns and a reference to its
 * scene. Paths lie link by link, and bounces path by path. See formats/stream.md. */
#ifndef RF_FILES_STREAM_BATCH_H
#define RF_FILES_STREAM_BATCH_H

#include "physics/path/link.h"
#include "physics/path/path.h"
#include "physics/path/rules.h"
#include "scene/geom/frame.h"
#include "scene/model/scene.h"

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
    X(rx_copy, uint32_t, 'I', RF_PER_LINK, RF_OPTIONAL)                                                      \
    X(rx_orientation, rf_v3, 'd', RF_PER_LINK, RF_OPTIONAL)                                                  \
    X(rx_velocity, rf_v3, 'd', RF_PER_LINK, RF_OPTIONAL)                                                     \
    X(frame, rf_frame, 'd', RF_PER_LINK, RF_OPTIONAL)                                                        \
    X(unexplored, float, 'f', RF_PER_LINK, RF_OPTIONAL)                                                      \
    X(expansions, uint32_t, 'I', RF_PER_LINK, RF_OPTIONAL)                                                   \
    X(missing, float, 'f', RF_PER_LINK, RF_OPTIONAL)                                                         \
    X(tried, uint64_t, 'Q', RF_PER_ORDER, RF_CANDIDATES)                                                     \
    X(count, uint32_t, 'I', RF_PER_LINK, RF_CANDIDATES)                                                      \
    X(order, uint8_t, 'B', RF_PER_PATH, RF_CANDIDATES)                                                       \
    X(status, uint8_t, 'B', RF_PER_PATH, RF_CANDIDATES)                                                      \
    X(draws, uint32_t, 'I', RF_PER_PATH, RF_CANDIDATES)                                                      \
    X(weight, float, 'f', RF_PER_PATH, RF_OPTIONAL)                                                          \
    X(shadow, float, 'f', RF_PER_PATH, RF_OPTIONAL)                                                          \
    X(facet, uint32_t, 'I', RF_PER_BOUNCE, RF_CANDIDATES)                                                    \
    X(kind, uint8_t, 'B', RF_PER_BOUNCE, RF_CANDIDATES)                                                      \
    X(side, uint8_t, 'B', RF_PER_BOUNCE, RF_OPTIONAL)                                                        \
    X(point, rf_v3, 'd', RF_PER_BOUNCE, RF_TRACED)

typedef struct {
    rf_scene *scene;
    rf_content content;
    rf_rules rules; /* of the search */
    bool is_heard;  /* whether that ran in this stage, with its antennas; no stream keeps this */
#define RF_DECLARE(name, type, scalar, level, from) RF_VEC(type) name;
    RF_BATCH_COLUMNS(RF_DECLARE)
#undef RF_DECLARE
    rf_extra extra;
} rf_batch;

/* A place in a batch's columns. */
typedef struct {
    size_t link, path, bounce;
} rf_cursor;

rf_batch *rf_batch_new(rf_scene *scene); /* the scene may be NULL */
void rf_batch_free(rf_batch *batch);     /* NULL is allowed */
void rf_batch_add_link(rf_batch *batch, uint64_t link, uint64_t transmitter, rf_v3 tx, rf_v3 rx);
/* Gives a link its antennas, and the batch any optional column that those need. */
void rf_batch_set_link(rf_batch *batch, size_t index, const rf_link *link);

static inline rf_link rf_batch_link(const rf_batch *b, size_t i) {
    rf_link link = {b->link.at[i], b->transmitter.at[i], b->tx.at[i], b->rx.at[i],
                    .rx_copy = b->rx_copy.n ? b->rx_copy.at[i] : 0};
    if (b->rx_orientation.n) link.rx_turn = b->rx_orientation.at[i];
    if (b->rx_velocity.n) link.rx_velocity = b->rx_velocity.at[i];
    return link;
}

/* That of its transmitters' records, which a batch's links share; 0 if they state none. */
static inline double rf_batch_site_frequency(const rf_batch *batch) {
    const rf_site *site = batch->link.n ? rf_scene_site(batch->scene, batch->transmitter.at[0]) : NULL;
    return site ? site->frequency : 0;
}

/* The rules by which a batch was searched; or for bare links, those that a search is asked for. Either gets
 * the sites' frequency if it names none. */
static inline rf_rules rf_batch_rules(const rf_batch *batch, const rf_rules *asked) {
    rf_rules rules = batch->content == RF_LINKS ? *asked : batch->rules;
    if (!(rules.frequency > 0)) rules.frequency = rf_batch_site_frequency(batch);
    return rules;
}

static inline size_t rf_count_links(rf_batch *const *batches, size_t count) {
    size_t links = 0;
    for (size_t i = 0; i < count; i++) links += batches[i]->link.n;
    return links;
}

/* Copies `links` links from the cursor into a new batch, and moves the cursor past them. */
rf_batch *rf_batch_slice(const rf_batch *batch, rf_cursor *cursor, size_t links);
/* Swaps each link's antennas, and turns its candidates round.  */
void rf_batch_reverse(rf_batch *batch);
/* Removes the paths whose status is not RF_PATH_OK, from unknown columns too. Where the level of one of those
 * is in doubt, it removes none, unless `surely`: then it forgets the unknown fields. */
void rf_batch_drop_invalid(rf_batch *batch, bool surely);

/* Turns a batch of links into one of a search, with no paths yet and none tried. */
void rf_batch_begin(rf_batch *batch, const rf_rules *rules, rf_content content);

/* Paths are added link by link. */
void rf_batch_add_path(rf_batch *batch, size_t link, const rf_path *path, uint32_t draws);

static inline size_t rf_batch_orders(const rf_batch *batch) {
    return (size_t)batch->rules.max_order - (size_t)batch->rules.min_order + 1;
}

static inline uint64_t *rf_tried(const rf_batch *batch, size_t link, int order) {
    return &batch->tried.at[link * rf_batch_orders(batch) + (size_t)(order - batch->rules.min_order)];
}

/* The path at the cursor, which moves to the link's next. Its points are zeros before tracing. */
static inline rf_path rf_batch_next(const rf_batch *b, rf_cursor *at) {
    static const uint32_t no_facets[RF_MAX_POINTS];
    static const uint8_t zeros[RF_MAX_POINTS];
    static const rf_v3 no_points[RF_MAX_POINTS];
    rf_path path = {b->tx.at[at->link],
                    b->rx.at[at->link],
                    b->order.at[at->path],
                    b->facet.n ? b->facet.at + at->bounce : no_facets,
                    b->kind.n ? b->kind.at + at->bounce : zeros,
                    b->side.n ? b->side.at + at->bounce : zeros,
                    b->point.n ? b->point.at + at->bounce : no_points,
                    b->weight.n ? b->weight.at[at->path] : 1,
                    b->shadow.n ? b->shadow.at[at->path] : NAN};
    at->path++;
    at->bounce += (size_t)path.order;
    return path;
}

static inline void rf_batch_skip_link(const rf_batch *batch, rf_cursor *cursor) {
    for (size_t n = batch->count.n ? batch->count.at[cursor->link] : 0; n; n--)
        cursor->bounce += batch->order.at[cursor->path++];
    cursor->link++;
}

/* A cursor's place in the columns of each level. */
typedef struct {
    size_t at[RF_LEVELS];
} rf_offsets;

static inline rf_offsets rf_offsets_of(const rf_batch *batch, rf_cursor cursor) {
    return (rf_offsets){{cursor.link, cursor.link * rf_batch_orders(batch), cursor.path, cursor.bounce}};
}

typedef RF_VEC(rf_path) rf_path_views;

/* Replaces `out` by the paths of the cursor's link, and moves the cursor to the next link. */
void rf_batch_next_link(const rf_batch *batch, rf_cursor *cursor, rf_path_views *out);

/* Appends one record, or several if the batch is large. Fails if a single link is past the limit. */
bool rf_batch_encode(const rf_batch *batch, rf_bytes *out, rf_error *err);
/* Checks every size, index and coordinate. */
rf_batch *rf_batch_decode(rf_fields *fields, rf_scene *scene, rf_error *err);

#endif
