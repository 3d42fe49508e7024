/* The space that a search goes through: its states, and the bound on their power by which it prunes them. */
#ifndef RF_PATHS_SEARCH_SPACE_H
#define RF_PATHS_SEARCH_SPACE_H

#include "paths/beam/mirrors.h"
#include "paths/beam/tree.h"
#include "paths/search/ground_rules.h"
#include "physics/environment/bounds.h"

typedef struct {
    rf_tree_cache *tree_cache;
    rf_scene *scene;
    const rf_mesh *mesh;
    const rf_surfaces *surfaces;
    const rf_rules *rules;
    const rf_environment *environment; /* NULL if no fields are needed */
    double margin;         /* the share of a link's strongest path under which others are left out */
    double least;          /* the power under which any path is */
    rf_wall_bounds bounds; /* built if there is a margin */
} rf_space;

/* Everything is borrowed. */
rf_space rf_space_open(rf_tree_cache *tree_cache, rf_scene *scene, const rf_rules *rules,
                       const rf_environment *environment);
void rf_space_close(rf_space *space);

/* The end of a solid wall reflects only on a path with no other interaction. The fields of its edges make up
 * for that ray, so it cannot be left out. */
static inline bool rf_reflects_alone(const rf_space *space, uint32_t facet) {
    return space->environment && rf_is_reveal(space->environment, facet);
}

/* Whether the physics forbids this. The creases of the ground are no wedges, and the small facets between
 * them no mirrors. Nor is the end of a solid wall, since that is one slab. */
static inline bool rf_is_crease(const rf_space *space, uint32_t facet, rf_kind kind) {
    if (kind == RF_REFLECTION && rf_reflects_alone(space, facet)) return true;
    if (!space->environment || !space->environment->hilly || kind == RF_TRANSMISSION || kind == RF_ROOFTOP)
        return false;
    return rf_facet_is(space->environment, facet, kind == RF_DIFFRACTION ? RF_FACET_GROUND : RF_FACET_UNEVEN);
}

static inline uint32_t rf_first_facet(const rf_space *space, uint32_t surface) {
    return space->surfaces->facet[space->surfaces->surface.at[surface].first];
}

/* Whether a path that is valid as geometry keeps to the rules of the ground. */
static inline bool rf_space_admits(const rf_space *space, const rf_path *path) {
    for (int k = 0; k < path->order; k++)
        if (rf_is_crease(space, path->facet[k], (rf_kind)path->kind[k]) &&
            !(path->order == 1 && rf_reflects_alone(space, path->facet[k])))
            return false;
    return !space->rules->transmissions || !rf_goes_underground(space->scene, path);
}

/* A beam, and what its rays have been through. */
typedef struct {
    rf_beam *beam;
    int reflections, transmissions;
    double gain;  /* the share of its power that the walls can have left */
    double bound; /* and the most that they let it bring to the goal */
} rf_state;

static inline rf_state rf_root_state(rf_tree *tree) {
    return (rf_state){&tree->root, 0, 0, 1, INFINITY};
}

/* The antennas that a tree is searched for, and the least power that is of use to any of them. */
typedef struct {
    rf_box box;
    double floor;
    double excess; /* likewise, as a share of what free space would bring that antenna */
} rf_goal;

/* It prunes nothing until an antenna is added. */
static inline rf_goal rf_no_goal(void) {
    return (rf_goal){rf_box_empty(), INFINITY, INFINITY};
}

void rf_goal_add(rf_goal *goal, const rf_space *space, rf_v3 source, rf_v3 target, double floor);

/* The state after a reflection off a child's surface, or with `through` after crossing it; the beam is then
 * made in *through. False if no path of use to the goal goes that way. The rules are the caller's to
 * apply. */
bool rf_state_step(const rf_space *space, const rf_state *from, rf_beam *child, rf_beam *through,
                   const rf_goal *goal, rf_state *next);

#endif
