#include "physics/path/list.h"

#define FEW_PATHS 12 /* are compared pair by pair, without sorting */

void rf_list_reset(rf_path_list *list, rf_v3 tx, rf_v3 rx) {
    list->tx = tx;
    list->rx = rx;
    list->entry.n = list->facet.n = list->kind.n = list->side.n = list->point.n = 0;
}

void rf_list_add(rf_path_list *list, const rf_path *path) {
    RF_PUSH(list->entry, (rf_list_entry){(uint32_t)list->facet.n, path->order, path->weight, path->shadow});
    if (!list->facet.at) { /* even a line of sight points into these */
        RF_RESERVE(list->facet, 1);
        RF_RESERVE(list->kind, 1);
        RF_RESERVE(list->side, 1);
        RF_RESERVE(list->point, 1);
    }
    for (int k = 0; k < path->order; k++) { /* too few for memcpy to pay */
        RF_PUSH(list->facet, path->facet[k]);
        RF_PUSH(list->kind, path->kind[k]);
        RF_PUSH(list->side, path->side[k]);
        RF_PUSH(list->point, path->point[k]);
    }
}

void rf_list_free(rf_path_list *list) {
    free(list->entry.at);
    free(list->facet.at);
    free(list->kind.at);
    free(list->side.at);
    free(list->point.at);
}

int rf_path_compare(const rf_path *a, const rf_path *b) {
    if (a->order != b->order) return RF_COMPARE(a->order, b->order);
    for (int k = 0; k < a->order; k++) {
        if (a->kind[k] != b->kind[k]) return RF_COMPARE(a->kind[k], b->kind[k]);
        if (a->facet[k] != b->facet[k]) return RF_COMPARE(a->facet[k], b->facet[k]);
        if (a->side[k] != b->side[k]) return RF_COMPARE(a->side[k], b->side[k]);
    }
    return 0;
}

/* The mean of a path's points, along a unit vector that no scene favours. Paths that are the same have keys
 * within RF_SAME_POINT. */
typedef struct {
    double key;
    uint32_t index;
} projection;

static int by_key(const void *left, const void *right) {
    const projection *a = left, *b = right;
    return a->key != b->key ? RF_COMPARE(a->key, b->key) : RF_COMPARE(a->index, b->index);
}

void rf_find_repeats(const rf_path *paths, size_t count, double metre, uint32_t *original) {
    projection few[FEW_PATHS], *all = count > FEW_PATHS ? rf_alloc(count, sizeof *all) : few;
    for (uint32_t i = 0; i < count; i++) {
        all[i] = (projection){0, original[i] = i};
        for (int k = 0; k < paths[i].order; k++)
            all[i].key += rf_dot(paths[i].point[k], rf_vec(0.48, 0.6, 0.64)) / paths[i].order;
    }
    if (all != few) rf_sort(all, count, sizeof *all, by_key);
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count && original[all[i].index] == all[i].index; j++) {
            uint32_t a = all[i].index, b = all[j].index;
            if (fabs(all[j].key - all[i].key) > RF_SAME_POINT * metre) {
                if (all != few) break;
            } else if (original[b] == b && rf_path_same(&paths[a], &paths[b], metre))
                original[RF_MAX(a, b)] = RF_MIN(a, b);
        }
    for (size_t i = 0; i < count; i++) original[i] = original[original[i]];
    if (all != few) free(all);
}
