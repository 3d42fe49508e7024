/* Angles in single precision, several times as fast as atan2. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_BEARING_H
#define RF_SCENE_GEOM_BEARING_H

#include "scene/geom/vec.h"

/* The angle of (x, y) anticlockwise from +x, in turns from 0 to 1. It is within 2e-6 of a turn, by formula
 * 4.4.47 of Abramowitz and Stegun. */
RF_SHARED float rf_turns_of(float x, float y) {
    const float across = fabsf(x), up = fabsf(y);
    const bool is_steep = up > across;
    const float t = (is_steep ? across : up) / ((is_steep ? up : across) + 1e-30f), s = t * t;
    const float radians =
        t * (0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    float turns = radians * (float)(0.5 / RF_PI);
    turns = is_steep ? 0.25f - turns : turns;
    turns = x < 0 ? 0.5f - turns : turns;
    return y < 0 ? 1 - turns : turns;
}

#endif
