/* The ground is opaque: no path between two antennas above it goes under it. */
#ifndef RF_PATHS_SEARCH_GROUND_RULES_H
#define RF_PATHS_SEARCH_GROUND_RULES_H

#include "physics/path/path.h"
#include "scene/model/roles.h"

/* Only a transmission can take a path there, since the ground's rim is no wedge. */
static inline bool rf_goes_underground(rf_scene *scene, const rf_path *path) {
    bool under = false;
    for (int k = 0; k < path->order && !under; k++)
        under = path->kind[k] == RF_TRANSMISSION &&
                ((rf_scene_ground_facets(scene)->flags[path->facet[k]] & RF_FACET_GROUND) ||
                 rf_is_underground(scene, path->point[k]));
    return under && scene->metre == 1 && !rf_is_underground(scene, path->tx) &&
           !rf_is_underground(scene, path->rx);
}

#endif
