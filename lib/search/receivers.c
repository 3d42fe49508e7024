#include "search/receivers.h"

#include "beam/visible.h"

#define FEW_RECEIVERS 16

rf_receivers rf_receivers_of(const rf_v3 *points, size_t count) {
    rf_receivers receivers = {points, count, {0}};
    if (count <= FEW_RECEIVERS) return receivers;
    rf_box *boxes = rf_alloc(count, sizeof *boxes);
    for (size_t i = 0; i < count; i++) boxes[i] = (rf_box){points[i], points[i]};
    rf_bvh_build(&receivers.bvh, boxes, (uint32_t)count, 2);
    free(boxes);
    return receivers;
}

void rf_receivers_free(rf_receivers *receivers) {
    rf_bvh_free(&receivers->bvh);
}

void rf_receivers_covered(const rf_receivers *receivers, const rf_surfaces *surfaces, const rf_beam *beam,
                          rf_indices *found) {
    found->n = 0;
    if (receivers->bvh.node && beam->parent) {
        RF_ISA_PICK(rf_cover)->cover(surfaces, beam, &receivers->bvh, receivers->point, found);
        return;
    }
    for (uint32_t i = 0; i < receivers->count; i++)
        if (rf_beam_covers(surfaces, beam, receivers->point[i])) RF_PUSH(*found, i);
}
