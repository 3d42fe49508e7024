/* How large an antenna's tree would grow, from a sample of each of its levels. */
#ifndef RF_PATHS_EXACT_TREE_SIZE_H
#define RF_PATHS_EXACT_TREE_SIZE_H

#include "paths/search/space.h"

typedef struct {
    double beams;
    double wedges[RF_MAX_ORDER]; /* lit, by depth */
} rf_tree_size;

/* A transmitter's tree serves every path, and a receiver's only those over wedges. */
typedef enum { RF_TREE_FOR_ALL, RF_TREE_FOR_WEDGES } rf_tree_use;

/* For paths to the other antenna that have at least the power `floor`. */
rf_tree_size rf_size_of_tree(const rf_space *space, rf_v3 antenna, rf_v3 other, double floor,
                             rf_tree_use use);

#endif
