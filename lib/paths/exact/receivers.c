#include "paths/exact/receivers.h"

#define FEW_RECEIVERS 16

rf_receivers rf_receivers_of(const rf_v3 *points, size_t count) {
    rf_receivers receivers = {points, count, {0}};
    if (count <= FEW_RECEIVERS) return receivers;
    rf_bvh_of_points(&receivers.bvh, points, (uint32_t)count);
    return receivers;
}

void rf_receivers_free(rf_receivers *receivers) {
    rf_bvh_free(&receivers->bvh);
}

void rf_receivers_covered(const rf_receivers *receivers, const rf_surfaces *surfaces, const rf_beam *beam,
                          const rf_cover_visitor *visitor) {
    if (receivers->bvh.node && beam->parent) {
        RF_ISA_PICK(rf_cover)->cover(surfaces, beam, &receivers->bvh, receivers->point, visitor);
        return;
    }
    for (uint32_t i = 0; i < receivers->count; i++)
        if (rf_beam_covers(surfaces, beam, receivers->point[i])) visitor->visit(visitor->context, i);
}
