#include "scene/model/site.h"

/* Of equal angles, the one that is nearest to zero. */
static int angle_of_least(const double *cut, int reach) {
    int best = 0;
    for (int size = 1; size <= reach; size++)
        for (int angle = size; angle >= -size; angle -= 2 * size)
            if (cut[(angle + RF_CUT_ANGLES) % RF_CUT_ANGLES] < cut[(best + RF_CUT_ANGLES) % RF_CUT_ANGLES])
                best = angle;
    return best;
}

void rf_cuts_find_peak(rf_cuts *cuts) {
    cuts->azimuth = angle_of_least(cuts->horizontal, RF_CUT_ANGLES / 2);
    cuts->tilt = angle_of_least(cuts->vertical, RF_CUT_ANGLES / 4);
}

void rf_cuts_reverse(rf_cuts *cuts) {
    for (int angle = 1; angle < RF_CUT_ANGLES / 2; angle++) {
        double held = cuts->horizontal[angle];
        cuts->horizontal[angle] = cuts->horizontal[RF_CUT_ANGLES - angle];
        cuts->horizontal[RF_CUT_ANGLES - angle] = held;
    }
    rf_cuts_find_peak(cuts);
}
