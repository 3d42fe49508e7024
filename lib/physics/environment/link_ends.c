#include "physics/environment/link_ends.h"

double rf_height_over_ground(rf_scene *scene, rf_v3 point) {
    const double height = point.z - rf_scene_datum(scene, point.x, point.y);
    return round(height / RF_SAME_POINT) * RF_SAME_POINT;
}

rf_antenna_place rf_antenna_place_at(rf_scene *scene, rf_v3 point) {
    return (rf_antenna_place){point, rf_scene_is_indoors(scene, point, NULL),
                              rf_height_over_ground(scene, point)};
}

bool rf_starts_at_receiver(const rf_antenna_place *tx, const rf_antenna_place *rx) {
    const double lead[] = {(double)tx->indoors - rx->indoors, rx->height - tx->height, rx->at.z - tx->at.z,
                           rx->at.x - tx->at.x, rx->at.y - tx->at.y};
    for (size_t k = 0; k < RF_COUNT(lead); k++)
        if (lead[k] != 0) return lead[k] > 0;
    return false;
}
