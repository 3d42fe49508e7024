/* A growing list of paths. */
#ifndef RF_PHYSICS_PATH_LIST_H
#define RF_PHYSICS_PATH_LIST_H

#include "core/memory.h"
#include "physics/path/path.h"

typedef struct {
    uint32_t first; /* of its interactions */
    int order;
    float weight, shadow;
} rf_list_entry;

/* Empty when zeroed but for the antennas. */
typedef struct {
    rf_v3 tx, rx;
    RF_VEC(rf_list_entry) entry;
    rf_indices facet;
    RF_VEC(uint8_t) kind, side;
    RF_VEC(rf_v3) point;
} rf_path_list;

/* Empties it, and keeps its memory. */
void rf_list_reset(rf_path_list *list, rf_v3 tx, rf_v3 rx);
void rf_list_add(rf_path_list *list, const rf_path *path);
void rf_list_free(rf_path_list *list);

/* Valid until the list grows. */
static inline rf_path rf_list_path(const rf_path_list *list, size_t index) {
    const rf_list_entry *e = &list->entry.at[index];
    return (rf_path){list->tx,
                     list->rx,
                     e->order,
                     list->facet.at + e->first,
                     list->kind.at + e->first,
                     list->side.at + e->first,
                     list->point.at + e->first,
                     e->weight,
                     e->shadow};
}

/* By order, and then by the kind and primitive of each interaction. */
int rf_path_compare(const rf_path *a, const rf_path *b);

/* For each path, the earliest that is the same as it: itself, unless it is a repeat. */
void rf_find_repeats(const rf_path *paths, size_t count, double metre, uint32_t *original);

#endif
