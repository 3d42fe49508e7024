#include "networks/predict/prediction.h"

size_t rf_part_append(rf_prediction_part *part, const rf_prediction_part *from, size_t receiver,
                      size_t receivers, size_t direction) {
    size_t directions = 0;
    for (size_t i = receiver; i < receiver + receivers; i++) directions += from->count.at[i];
#define APPEND_LINKS(name, type, scalar)                                                                     \
    if (receivers) RF_APPEND(part->name, from->name.at + receiver, receivers);
#define APPEND_DIRECTIONS(name, type, scalar)                                                                \
    if (directions) RF_APPEND(part->name, from->name.at + direction, directions);
    RF_LINK_COLUMNS(APPEND_LINKS)
    RF_DIRECTION_COLUMNS(APPEND_DIRECTIONS)
    return direction + directions;
}

void rf_part_free(rf_prediction_part *part) {
#define FREE(name, type, scalar) free(part->name.at);
    RF_LINK_COLUMNS(FREE)
    RF_DIRECTION_COLUMNS(FREE)
    *part = (rf_prediction_part){0};
}

void rf_mast_prediction_clear(rf_mast_prediction *mast) {
    RF_EACH(rf_prediction_part, part, mast->part) rf_part_free(part);
    free(mast->part.at);
    *mast = (rf_mast_prediction){.at = mast->at, .frequency = mast->frequency};
}

rf_v3 rf_direction_of_codes(uint16_t azimuth, uint16_t zenith) {
    const double around = 2 * RF_PI * azimuth / RF_CODES, down = RF_PI * zenith / RF_CODES;
    return rf_vec(sin(down) * cos(around), sin(down) * sin(around), cos(down));
}
