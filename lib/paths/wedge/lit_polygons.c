#include "paths/wedge/lit_polygons.h"

#include "scene/geom/query.h"
#include "scene/geom/spread.h"

/* The more wedges there are, the more their views overlap. So an antenna has this many rays, times the root
 * of the number of its wedges. */
#define RAYS 200
#define LOBE_WIDTH 0.05   /* radians: past it, the rays thin out as one over their angle from the boundary */
#define CLEARANCE 0.02    /* metres from the edge, at which a ray starts */
#define DETAIL_RADIUS 5.0 /* metres */
#define BOTH_SIDES 3

typedef struct {
    const rf_space *space;
    uint8_t *sides;
    size_t launched;
} launch_site;

static rf_v3 vector_of(const float v[3]) {
    return rf_vec(v[0], v[1], v[2]);
}

static void launch(launch_site *site, const rf_candidate_wedge *candidate, const rf_lobe *lobe) {
    const rf_surfaces *surfaces = site->space->surfaces;
    const rf_lit_segment *segment = &candidate->segment;
    const rf_v2 drawn = rf_spread_point((double)++site->launched);
    const double spread = 2 * drawn.y - 1;
    const double angle = copysign(LOBE_WIDTH * (pow(1 + RF_PI / LOBE_WIDTH, fabs(spread)) - 1), spread);
    const rf_v3 across =
        rf_step(rf_scale(vector_of(lobe->ahead), cos(angle)), sin(angle), vector_of(lobe->normal));
    /* Keller's law: the ray leaves at the angle to the edge at which it came. */
    const double place = (2 * drawn.x - 1) * segment->half;
    const rf_v3 way =
        rf_unit(rf_step(rf_scale(across, segment->away), place - segment->offset, segment->along));
    if (rf_wedge_hides(&rf_scene_edges(site->space->scene)->edge.at[candidate->edge].wedge, way, 0)) return;

    const rf_v3 start = rf_step(rf_step(segment->centre, place, segment->along), CLEARANCE, way);
    const uint32_t polygon = rf_rays()->first_hit(surfaces, start, way).polygon;
    if (polygon == RF_ABSENT) return;
    const bool is_back = rf_dot(way, surfaces->polygon.at[polygon].normal) > 0;
    site->sides[polygon] |= (uint8_t)(1 << is_back);
}

/* A weak lobe may be the only way to a polygon, so its rays fall only as the fourth root of its power. */
static double claim_of(const rf_launchers *from, size_t candidate, int lobe) {
    const rf_lobes *lobes = &from->lobes[candidate];
    return from->heed[candidate] * sqrtf(sqrtf(lobes->lobe[lobe].share * lobes->apart / lobes->length));
}

static void launch_all(const rf_space *space, const rf_launchers *from, uint8_t *sides) {
    const size_t count = from->candidates->n;
    double claims = 0;
    for (size_t candidate = 0; candidate < count; candidate++)
        for (int lobe = 0; lobe < RF_LOBES; lobe++) claims += claim_of(from, candidate, lobe);
    if (!(claims > 0)) return;

    const double rays_a_claim = RAYS * sqrt((double)count) / claims;
    launch_site site = {space, sides, 0};
    double due = 0;
    for (size_t candidate = 0; candidate < count; candidate++)
        for (int lobe = 0; lobe < RF_LOBES; lobe++) {
            due += rays_a_claim * claim_of(from, candidate, lobe);
            while ((double)site.launched < due)
                launch(&site, &from->candidates->at[candidate], &from->lobes[candidate].lobe[lobe]);
        }
}

static bool is_leaf_lit(const rf_lit_polygons *lit, int32_t leaf) {
    return rf_leaf_count(leaf) && lit->sides[rf_leaf_first(leaf)];
}

static void light_whole(const rf_bvh *bvh, int32_t child, rf_lit_polygons *lit) {
    if (child < 0) {
        if (rf_leaf_count(child)) lit->sides[rf_leaf_first(child)] = BOTH_SIDES;
        return;
    }
    lit->children[child] = UINT8_MAX;
    for (int lane = 0; lane < RF_LANES; lane++) light_whole(bvh, bvh->node[child].child[lane], lit);
}

/* Details, such as the facets of a dome, slip between the rays. So they count as lit beside anything that is.
 */
static void light_details(const rf_bvh *bvh, int32_t node, rf_lit_polygons *lit) {
    for (int lane = 0; lane < RF_LANES; lane++) {
        rf_v3 centre, half;
        rf_child_box(bvh, &bvh->node[node], lane, &centre, &half);
        if (!(rf_norm(half) < DETAIL_RADIUS)) continue;
        light_whole(bvh, bvh->node[node].child[lane], lit);
        lit->children[node] |= (uint8_t)(1 << lane);
    }
}

/* Returns whether the node holds a lit polygon. */
static bool mark_children(const rf_bvh *bvh, int32_t node, rf_lit_polygons *lit) {
    for (int lane = 0; lane < RF_LANES; lane++) {
        const int32_t child = bvh->node[node].child[lane];
        const bool is_lit = child < 0 ? is_leaf_lit(lit, child) : mark_children(bvh, child, lit);
        lit->children[node] |= (uint8_t)(is_lit << lane);
    }
    if (lit->children[node]) light_details(bvh, node, lit);
    return lit->children[node] != 0;
}

rf_lit_polygons rf_light_polygons(const rf_space *space, const rf_launchers from[2]) {
    const rf_surfaces *surfaces = space->surfaces;
    rf_lit_polygons lit = {rf_zalloc(surfaces->polygon.n, 1), rf_zalloc(surfaces->bvh.nodes, 1)};
    for (int end = 0; end < 2; end++) launch_all(space, &from[end], lit.sides);
    mark_children(&surfaces->bvh, 0, &lit);
    return lit;
}

void rf_lit_polygons_free(rf_lit_polygons *lit) {
    free(lit->sides);
    free(lit->children);
}
