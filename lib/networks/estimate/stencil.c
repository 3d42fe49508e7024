#include "networks/estimate/stencil.h"

#include "scene/geom/query.h"

/* Fitted to maps of towns against their own links; pipelines/README.md has the errors that result. */
#define USUAL_DISTANCE 4.0 /* metres to the neighbours; the errors below grow with the root of it */
#define ERROR_OF_TWO_PAIRS 0.08f
#define ERROR_OF_ONE_PAIR 0.14f
#define ERROR_OF_ONE_SIDE 0.5f
#define ERROR_BEHIND_WALLS 1.5f
#define ERROR_OF_SPREAD 0.25f /* for each neper between the strongest neighbour and the weakest */
#define ERROR_PASSED_ON 0.75f /* the share of a neighbour's variance that the cell inherits */

/* As bits, one for each candidate. */
enum { FIRST_PAIR = 3, SECOND_PAIR = 12, BOTH_PAIRS = FIRST_PAIR | SECOND_PAIR };

static unsigned whole_pairs(unsigned set) {
    return ((set & FIRST_PAIR) == FIRST_PAIR ? FIRST_PAIR : 0u) |
           ((set & SECOND_PAIR) == SECOND_PAIR ? SECOND_PAIR : 0u);
}

rf_stencil rf_stencil_of(const rf_mesh *mesh, rf_v3 middle, bool indoors,
                         const rf_stencil_candidate candidate[RF_STENCIL_CELLS]) {
    unsigned alike = 0, seen = 0; /* a bit for each candidate */
    double distance = 0;
    for (unsigned k = 0; k < RF_STENCIL_CELLS; k++) {
        if (!candidate[k].exists || candidate[k].indoors != indoors) continue;
        uint32_t occluder = RF_ABSENT;
        alike |= 1u << k;
        seen |= (unsigned)!rf_is_cut_off(mesh, middle, candidate[k].at, 0, &occluder) << k;
        distance = fmax(distance, rf_plan_distance(middle, candidate[k].at));
    }
    unsigned pairs = whole_pairs(seen), chosen = pairs ? pairs : seen ? seen : alike;
    float error = pairs == BOTH_PAIRS ? ERROR_OF_TWO_PAIRS
                  : pairs             ? ERROR_OF_ONE_PAIR
                  : seen              ? ERROR_OF_ONE_SIDE
                                      : ERROR_BEHIND_WALLS;
    rf_stencil stencil = {.behind_walls = !seen, .error = error * (float)sqrt(distance / USUAL_DISTANCE)};
    for (unsigned k = 0; k < RF_STENCIL_CELLS; k++)
        if (chosen >> k & 1) stencil.neighbour[stencil.count++] = candidate[k].number;
    return stencil;
}

rf_guess rf_interpolate(const rf_stencil *stencil, const rf_guess *known) {
    float sum = 0, variance = 0, least = INFINITY, most = -INFINITY;
    for (size_t k = 0; k < stencil->count; k++) {
        sum += known[k].level;
        variance += known[k].error * known[k].error;
        least = RF_MIN(least, known[k].level);
        most = RF_MAX(most, known[k].level);
    }
    float own = stencil->error + ERROR_OF_SPREAD * (most - least), count = (float)stencil->count;
    return (rf_guess){sum / count, sqrtf(own * own + ERROR_PASSED_ON * variance / count)};
}
