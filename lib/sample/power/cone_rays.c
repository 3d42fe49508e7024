#include "sample/power/cone_rays.h"
#include "core/sort.h"
#include "geom/query.h"

#define GOLDEN 0.6180339887498949 /* its multiples spread evenly */
#define CLEARANCE 0.005           /* metres from the edge, and so from its own faces */

static int by_number(const void *a, const void *b) {
    return RF_COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static void keep_distinct(rf_indices *list) {
    rf_sort(list->at, list->n, sizeof *list->at, by_number);
    size_t kept = 0;
    for (size_t i = 0; i < list->n; i++)
        if (!kept || list->at[i] != list->at[kept - 1]) list->at[kept++] = list->at[i];
    list->n = kept;
}

void rf_polygons_on_cones(const rf_space *space, const rf_lit_wedge *lit, rf_v3 favoured, int rays,
                          rf_indices *out) {
    const rf_edge *edge = &rf_scene_edges(space->scene)->edge.at[lit->edge];
    const rf_wedge *wedge = &edge->wedge;
    const rf_v3 normal = rf_wedge_normal(wedge, 0);
    const rf_v3 outward =
        rf_unit(rf_sub(rf_add(normal, rf_wedge_normal(wedge, 1)), rf_add(wedge->face[0], wedge->face[1])));
    const double favoured_place = rf_about(&edge->line, favoured).along;
    const double complex step = rf_phasor(edge->opening / (rays - 1));
    double complex turn = 1;
    out->n = 0;
    for (int ray = 0; ray < rays; ray++, turn *= step) {
        double share = ray * GOLDEN - floor(ray * GOLDEN);
        double place = ray % 2 ? favoured_place : lit->low + share * (lit->high - lit->low);
        rf_v3 across = rf_step(rf_scale(wedge->face[0], creal(turn)), cimag(turn), normal);
        /* Keller's law: the ray goes on along the edge as steeply as it came. */
        rf_v3 direction =
            rf_step(rf_scale(across, lit->place.away), place - lit->place.along, edge->line.along);
        rf_hit hit = rf_rays()->first_hit(
            space->surfaces, rf_step(rf_segment_at(&edge->line, place), CLEARANCE, outward), direction);
        if (hit.polygon != RF_ABSENT && !(out->n && out->at[out->n - 1] == hit.polygon))
            RF_PUSH(*out, hit.polygon);
    }
    keep_distinct(out);
}
