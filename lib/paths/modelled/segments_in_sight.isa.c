#include "paths/modelled/segments_in_sight.h"
#include "paths/beam/sight_lanes.h"

#define ROUNDING 1e-4f /* more than floats lose, as a share of the distance to the eye */

static unsigned test(const rf_sight *sight, const float eye[3], const rf_segment_columns *s, size_t first) {
    rf_float8 to_eye[3], along[3];
    for (int k = 0; k < 3; k++) {
        to_eye[k] = eye[k] - rf_load8(s->centre[k] + first);
        along[k] = rf_load8(s->along[k] + first);
    }
    /* Keller's law, as rf_keller has it. */
    rf_float8 eye_along = to_eye[0] * along[0] + to_eye[1] * along[1] + to_eye[2] * along[2],
              squared = rf_all(0);
    for (int k = 0; k < 3; k++) {
        rf_float8 across = to_eye[k] - eye_along * along[k];
        squared += across * across;
    }
    rf_float8 eye_away = rf_sqrt8(squared), offset = rf_load8(s->offset + first),
              away = rf_load8(s->away + first);
    rf_float8 place = offset + (eye_along - offset) * (away / (away + eye_away));
    rf_float8 slack = ROUNDING * (eye_away + rf_abs8(eye_along) + rf_abs8(offset)) + (float)RF_SAME_POINT;
    rf_int8 on_edge = rf_abs8(place) <= rf_load8(s->half + first) + slack;
    if (!rf_bits8(on_edge)) return 0;
    place = rf_only(on_edge, place);
    rf_int8 hidden = rf_sight_hides8(sight, place * along[0] - to_eye[0], place * along[1] - to_eye[1],
                                     place * along[2] - to_eye[2]);
    return rf_bits8(on_edge & ~hidden);
}

const rf_segment_kernel RF_ISA_NAME(rf_segment_code) = {test};
