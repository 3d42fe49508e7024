/* The plain reflections of one link. Each antenna's tree is grown half of the way, and the two halves are
 * joined, which costs far less than one tree of the whole depth. */
#ifndef RF_PATHS_EXACT_HALVES_H
#define RF_PATHS_EXACT_HALVES_H

#include "paths/search/finder.h"

/* Adds every path of up to `most` reflections and nothing else that passes the finder's floor; some perhaps
 * twice. The trees are the transmitter's and the receiver's. */
void rf_find_plain_reflections(rf_finder *finder, rf_tree *const tree[2], int most);

#endif
