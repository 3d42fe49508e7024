#include "paths/trace/trace.h"

#include "paths/search/ground_rules.h"
#include "physics/path/list.h"

static bool run_step(rf_batch *b, rf_path_step step, const rf_device *device, rf_error *err) {
    if (!b->order.n) return true;
    uint32_t *link = rf_alloc(b->order.n, 2 * sizeof *link), *first = link + b->order.n;
    for (uint32_t i = 0, path = 0, bounce = 0; i < b->link.n; i++)
        for (uint32_t n = b->count.at[i]; n; n--, bounce += b->order.at[path++]) {
            link[path] = i;
            first[path] = bounce;
        }
    RF_RESERVE(b->facet, 1);
    RF_RESERVE(b->kind, 1);
    uint8_t *no_sides = b->side.n ? NULL : rf_zalloc(b->facet.n + 1, 1);
    RF_RESIZE(b->point, b->facet.n);
    if (step == RF_TRACE) memset(b->point.at, 0, b->point.n * sizeof(rf_v3));
    rf_path_set set = {b->link.n,    b->order.n,  b->facet.n, b->tx.at,
                       b->rx.at,     link,        first,      b->order.at,
                       b->status.at, b->facet.at, b->kind.at, no_sides ? no_sides : b->side.at,
                       b->point.at};
    bool ok = device->paths(step == RF_TRACE ? rf_scene_facets(b->scene) : rf_scene_mesh(b->scene),
                            b->scene->serial, &set, step, err);
    free(link);
    free(no_sides);
    return ok;
}

/* Of paths that are the same, the earliest stays and takes the others' draws. */
static void mark_repeats(rf_batch *b) {
    rf_path_views paths = {0};
    rf_indices index = {0}, original = {0};
    for (rf_cursor at = {0}; at.link < b->link.n; index.n = 0) {
        size_t first = at.path;
        rf_batch_next_link(b, &at, &paths);
        for (size_t i = 0; i < paths.n; i++)
            if (b->status.at[first + i] == RF_PATH_OK) {
                paths.at[index.n] = paths.at[i];
                RF_PUSH(index, (uint32_t)(first + i));
            }
        if (index.n < 2) continue;
        rf_find_repeats(paths.at, index.n, b->scene->metre, RF_RESIZE(original, index.n));
        for (size_t i = 0; i < index.n; i++) {
            if (original.at[i] == i) continue;
            b->status.at[index.at[i]] = RF_PATH_REPEAT;
            b->draws.at[index.at[original.at[i]]] += b->draws.at[index.at[i]];
            b->draws.at[index.at[i]] = 0;
        }
    }
    free(paths.at);
    free(index.at);
    free(original.at);
}

static void block_underground(rf_batch *b) {
    for (rf_cursor at = {0}; b->rules.transmissions && at.link < b->link.n; at.link++)
        for (uint32_t left = b->count.at[at.link]; left; left--) {
            uint8_t *status = &b->status.at[at.path];
            rf_path path = rf_batch_next(b, &at);
            if (*status == RF_PATH_OK && rf_goes_underground(b->scene, &path)) *status = RF_PATH_BLOCKED;
        }
}

bool rf_batch_trace(rf_batch *batch, rf_content goal, const rf_device *device, rf_error *err) {
    if (batch->content == RF_CANDIDATES && goal >= RF_TRACED) {
        if (!run_step(batch, RF_TRACE, device, err)) return false;
        batch->content = RF_TRACED;
    }
    if (batch->content == RF_TRACED && goal == RF_VALIDATED) {
        if (!run_step(batch, RF_CHECK, device, err)) return false;
        block_underground(batch);
        mark_repeats(batch);
        batch->content = RF_VALIDATED;
    }
    return true;
}
