/* Links by the antenna that they share. */
#ifndef RF_PATHS_SEARCH_GROUPS_H
#define RF_PATHS_SEARCH_GROUPS_H

#include "core/memory.h"
#include "scene/geom/vec.h"

/* Group g is link[end[g - 1]] up to link[end[g]]. */
typedef struct {
    uint32_t *link, *end;
    size_t count;
} rf_groups;

/* Free `link` when done. */
rf_groups rf_group_by_antenna(const rf_v3 *antenna, size_t links);

static inline size_t rf_group_first(const rf_groups *groups, size_t group) {
    return group ? groups->end[group - 1] : 0;
}

static inline size_t rf_group_size(const rf_groups *groups, size_t group) {
    return groups->end[group] - rf_group_first(groups, group);
}

#endif
