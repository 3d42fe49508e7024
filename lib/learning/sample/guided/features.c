#include "learning/sample/guided/features.h"

#define PROBES 12

rf_target rf_target_of(const rf_tree *tree, rf_v3 rx) {
    rf_v3 link = rf_sub(rx, tree->root.image);
    rf_target target = {rx, 0, 0};
    double length = rf_norm(link),
           bearing = atan2(link.y, link.x) + 0.1; /* so that the probes turn with the scene */
    for (int k = 0; k < PROBES; k++) {
        rf_hit hit = rf_rays()->first_hit(
            tree->surfaces, rx,
            rf_vec(cos(bearing + 2 * RF_PI * k / PROBES), sin(bearing + 2 * RF_PI * k / PROBES), 0));
        target.nearness += hit.surface == RF_ABSENT ? 0 : 1 / hit.along / PROBES;
        target.openness += (hit.surface == RF_ABSENT ? 1 : hit.along / (hit.along + length)) / PROBES;
    }
    return target;
}
