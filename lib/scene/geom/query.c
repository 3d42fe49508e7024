#include "scene/geom/query.h"

#include "core/limits.h"

/* Straight up, and then 20 degrees up at every 45 degrees from 0.1 radians, which few walls run along. */
#define RISE 0.36397023426620234
#define C0 0.99500416527802582
#define S0 0.099833416646828155
#define C1 0.63298130667695818
#define S1 0.77416707847694648
static const rf_v3 to_sky[RF_SKY_RAYS] = {{0, 0, 1},        {C0, S0, RISE},  {C1, S1, RISE},
                                          {-S0, C0, RISE},  {-S1, C1, RISE}, {-C0, -S0, RISE},
                                          {-C1, -S1, RISE}, {S0, -C0, RISE}, {S1, -C1, RISE}};

bool rf_is_indoors(const rf_mesh *mesh, rf_v3 point, rf_sky_memory *memory) {
    for (int k = 0; k < RF_SKY_RAYS; k++) {
        rf_v3 sky = rf_step(point, 2 * mesh->bvh.reach + 1, to_sky[k]);
        if (memory && memory->facet[k] < mesh->facets &&
            rf_facet_blocks(mesh, memory->facet[k], point, sky, NULL))
            continue;
        uint32_t facet = rf_rays()->blocker(mesh, point, sky, NULL);
        if (facet == RF_ABSENT) return false;
        if (memory) memory->facet[k] = facet;
    }
    return true;
}

void rf_find_indoors(const rf_mesh *mesh, const rf_v3 *points, size_t count, bool *indoors) {
    rf_sky_memory sky = {{0}};
    for (size_t i = 0; i < count; i++) indoors[i] = rf_is_indoors(mesh, points[i], &sky);
}

bool rf_is_on_facet(const rf_mesh *mesh, rf_v3 point) {
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, point, point);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        const rf_facet *facet = &mesh->facet[index];
        if (fabs(rf_height(&facet->plane, point)) <= RF_EPSILON && rf_depth(facet, point) >= -RF_EPSILON)
            return true;
    }
    return false;
}

static int nearest_first(const void *left, const void *right) {
    const rf_crossed *a = left, *b = right;
    return a->along != b->along ? RF_COMPARE(a->along, b->along) : RF_COMPARE(a->facet, b->facet);
}

void rf_facets_between(const rf_mesh *mesh, rf_v3 a, rf_v3 b, rf_crossings *out) {
    rf_walk walk;
    out->n = 0;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        if (!rf_facet_blocks(mesh, index, a, b, NULL)) continue;
        double from = rf_height(&mesh->facet[index].plane, a), to = rf_height(&mesh->facet[index].plane, b);
        RF_PUSH(*out, (rf_crossed){from / (from - to), index});
    }
    rf_sort(out->at, out->n, sizeof *out->at, nearest_first);
}

void rf_walls_between(const rf_mesh *mesh, rf_v3 a, rf_v3 b, rf_crossings *out) {
    rf_facets_between(mesh, a, b, out);
    size_t walls = 0;
    for (size_t i = 0; i < out->n; i++) {
        rf_crossed next = out->at[i];
        if (walls) {
            rf_crossed *last = &out->at[walls - 1];
            rf_v3 normal = mesh->facet[last->facet].plane.normal,
                  gap = rf_scale(rf_sub(b, a), next.along - last->along);
            bool doubled = rf_are_parallel(normal, mesh->facet[next.facet].plane.normal) &&
                           fabs(rf_dot(normal, gap)) <= RF_SAME_WALL * mesh->metre;
            if (doubled || rf_norm(gap) < RF_SHORTEST_LEG * mesh->metre) {
                if (next.facet < last->facet) *last = next;
                continue;
            }
        }
        out->at[walls++] = next;
    }
    out->n = walls;
}

uint32_t rf_wall_facet(const rf_mesh *mesh, uint32_t facet, rf_v3 point, rf_v3 direction) {
    rf_v3 normal = mesh->facet[facet].plane.normal;
    rf_v3 through = rf_scale(direction, RF_SAME_WALL * mesh->metre / rf_dot(normal, direction));
    rf_v3 a = rf_sub(point, through), b = rf_add(point, through);
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;)
        if (index < facet && rf_are_parallel(normal, mesh->facet[index].plane.normal) &&
            rf_facet_blocks(mesh, index, a, b, NULL))
            facet = index;
    return facet;
}

bool rf_more_walls_than(const rf_mesh *mesh, rf_v3 a, rf_v3 b, int most) {
    double along[RF_MAX_ORDER];
    int walls = 0;
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        if (!rf_facet_blocks(mesh, index, a, b, NULL)) continue;
        double from = rf_height(&mesh->facet[index].plane, a), to = rf_height(&mesh->facet[index].plane, b);
        bool known = false;
        for (int k = 0; k < walls; k++)
            known |= fabs(along[k] * (from - to) - from) <= RF_SAME_WALL * mesh->metre;
        if (known) continue;
        if (walls == most) return true;
        along[walls++] = from / (from - to);
    }
    return false;
}
