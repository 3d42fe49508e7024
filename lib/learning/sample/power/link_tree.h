/* The states of one link, over every kind of interaction. A tree grows from each antenna, and a path is found
 * once the last state that it needs in each tree is expanded:
 *
 *   no wedge    the near antenna's beam that lights its farthest reflection
 *   one wedge   the beam of each antenna that lights the wedge
 *   two wedges  each antenna's lit wedge; or, with a mirror between them, each one's mirror search
 *
 * The near antenna is the lower one, which sees less. */
#ifndef RF_LEARNING_SAMPLE_POWER_LINK_TREE_H
#define RF_LEARNING_SAMPLE_POWER_LINK_TREE_H

#include "paths/wedge/wedge_pairs.h"

enum { RF_TX, RF_RX };

typedef enum {
    RF_RADIATE,      /* a root */
    RF_REFLECT,      /* off a surface that a beam lights */
    RF_CROSS,        /* through such a surface */
    RF_DIFFRACT,     /* at a wedge that a beam lights, toward the other antenna's wedges */
    RF_SEEK_MIRRORS, /* from that wedge, for mirrors that lead to the other antenna's wedges */
    RF_ACTIONS
} rf_action;

typedef struct {
    rf_state lighting; /* its latest beam. Until an RF_CROSS is expanded, that is the beam's reflection. */
    uint32_t parent;
    uint32_t lit; /* from RF_DIFFRACT on */
    float chance; /* that it is expanded; the caller's to lower */
    uint8_t action, end, depth;
} rf_link_state;

typedef struct {
    rf_tree *tree; /* borrowed */
    rf_lit_wedges wedges;
    rf_indices state_of; /* each source of `wedges` */
    uint32_t *latest;    /* for each edge, its latest lit wedge plus one; or 0 */
    rf_indices earlier;  /* likewise for each lit wedge, the one before it on its edge */
    rf_candidate_wedges candidates,
        seeking_mirrors; /* the states RF_DIFFRACT and RF_SEEK_MIRRORS that have been expanded */
} rf_link_end;

/* State RF_TX and state RF_RX are the roots. */
typedef struct {
    const rf_space *space;
    rf_link_end end[2];
    int near;
    RF_VEC(rf_link_state) state;
    RF_VEC(rf_children *) children;
    RF_VEC(rf_beam *) crossed;
} rf_link_tree;

/* The space needs a margin. */
rf_link_tree rf_link_tree_open(const rf_space *space, rf_tree *from_tx, rf_tree *from_rx);
void rf_link_tree_close(rf_link_tree *tree);

/* Appends a state's children, but for those that cannot bring more power than `floor`. Returns the surfaces
 * that its beam lights, or NULL if it has no beam of its own or they are of no use. */
const rf_children *rf_link_expand(rf_link_tree *tree, uint32_t state, double floor);

/* The most power that one path through a state can have. */
double rf_link_bound(const rf_link_tree *tree, const rf_link_state *state);

static inline rf_v3 rf_link_antenna(const rf_link_tree *tree, int end) {
    return tree->end[end].tree->root.image;
}

static inline const rf_lit_wedge *rf_link_lit(const rf_link_tree *tree, const rf_link_state *state) {
    return &tree->end[state->end].wedges.lit.at[state->lit];
}

static inline const rf_edge *rf_link_edge(const rf_link_tree *tree, const rf_link_state *state) {
    return &rf_scene_edges(tree->space->scene)->edge.at[rf_link_lit(tree, state)->edge];
}

/* The point of a state's wedge on the shortest way to a target. */
rf_v3 rf_link_wedge_point(const rf_link_tree *tree, const rf_link_state *state, rf_v3 target);

#endif
