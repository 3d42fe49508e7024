#include "search/trace.h"

static bool run_step(rf_batch *b, rf_path_step step, const rf_device *device, rf_error *err) {
    if (!b->order.n) return true;
    uint32_t *link = rf_alloc(b->order.n, 2 * sizeof *link), *first = link + b->order.n;
    for (uint32_t i = 0, path = 0, bounce = 0; i < b->link.n; i++)
        for (uint32_t n = b->count.at[i]; n; n--, bounce += b->order.at[path++]) {
            link[path] = i;
            first[path] = bounce;
        }
    RF_RESERVE(b->facet, 1);
    RF_RESIZE(b->point, b->facet.n);
    if (step == RF_TRACE) memset(b->point.at, 0, b->point.n * sizeof(rf_v3));
    rf_path_set set = {b->link.n, b->order.n,  b->facet.n,   b->tx.at,    b->rx.at,   link,
                       first,     b->order.at, b->status.at, b->facet.at, b->point.at};
    bool ok = device->paths(step == RF_TRACE ? rf_scene_facets(b->scene) : rf_scene_mesh(b->scene),
                            b->scene->serial, &set, step, err);
    free(link);
    return ok;
}

/* Sorting by a projection of the first bounce brings paths that may be the same together. */
typedef struct {
    rf_path path;
    double key;
} sortable;

static int by_key(const void *left, const void *right) {
    const sortable *a = left, *b = right;
    return a->path.order != b->path.order ? a->path.order - b->path.order
           : a->key != b->key             ? RF_COMPARE(a->key, b->key)
                                          : RF_COMPARE(a->path.index, b->path.index);
}

/* Of paths that are the same, the earliest stays and takes the others' draws. */
static void merge_repeats(rf_batch *b, sortable *paths, size_t count) {
    double metre = b->scene->metre;
    bool sorted = count > 12;
    if (sorted) rf_sort(paths, count, sizeof *paths, by_key);
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count && b->status.at[paths[i].path.index] == RF_PATH_OK; j++) {
            const rf_path *p = &paths[i].path, *q = &paths[j].path;
            if (p->order != q->order || fabs(paths[j].key - paths[i].key) > RF_SAME_POINT * metre) {
                if (sorted) break;
                continue;
            }
            if (b->status.at[q->index] != RF_PATH_OK || !rf_path_same(p->point, q->point, p->order, metre))
                continue;
            size_t stays = RF_MIN(p->index, q->index), goes = RF_MAX(p->index, q->index);
            b->status.at[goes] = RF_PATH_REPEAT;
            b->draws.at[stays] += b->draws.at[goes];
            b->draws.at[goes] = 0;
        }
}

static void mark_repeats(rf_batch *b) {
    RF_VEC(sortable) paths = {0};
    for (rf_cursor at = {0}; at.link < b->link.n; paths.n = 0) {
        size_t left = b->count.at[at.link];
        for (rf_path path; rf_batch_next_valid(b, &at, &left, &path);)
            RF_PUSH(paths, (sortable){path, path.order ? rf_dot(path.point[0], rf_vec(0.48, 0.6, 0.64)) : 0});
        merge_repeats(b, paths.at, paths.n);
    }
    free(paths.at);
}

bool rf_batch_trace(rf_batch *batch, rf_content goal, bool keep, const rf_device *device, rf_error *err) {
    if (batch->content == RF_CANDIDATES && goal >= RF_TRACED) {
        if (!run_step(batch, RF_TRACE, device, err)) return false;
        batch->content = RF_TRACED;
    }
    if (batch->content == RF_TRACED && goal == RF_VALIDATED) {
        if (!run_step(batch, RF_CHECK, device, err)) return false;
        mark_repeats(batch);
        batch->content = RF_VALIDATED;
    }
    if (!keep) rf_batch_drop_invalid(batch);
    return true;
}
