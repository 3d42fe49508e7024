/* What is worked out from a scene's triangles: each part once, by whichever thread first asks. */
#include "geom/solid.h"
#include "scene/scene.h"

#define WORTH_TWO_THREADS 2000 /* triangles */
#define TRIANGLES_A_LINK 100   /* past which a better BVH costs more than it saves */
#define NEAR_FLOOR 1.0         /* metres over the scene's floor, under which no facet is a roof */

typedef enum { FACETS, BVH, TOPOLOGY, SURFACES, EDGES, PANELS, ROOF_GRID, ROOFING, PARTS } part;
_Static_assert(PARTS == RF_SCENE_PARTS, "a scene has a gate for each part");

static void need(rf_scene *scene, part wanted);

static void build(rf_scene *s, part wanted) {
    if (wanted != FACETS) need(s, FACETS);
    if (wanted > TOPOLOGY) need(s, TOPOLOGY);
    if (wanted == EDGES || wanted == PANELS) need(s, SURFACES);
    if (wanted == EDGES || wanted == PANELS || wanted == ROOFING) need(s, BVH);
    switch (wanted) {
    case FACETS:
        s->mesh = (rf_mesh){.vertex = s->vertex.at,
                            .triangle = s->triangle.at,
                            .vertices = (uint32_t)s->vertex.n,
                            .facets = (uint32_t)s->triangle.n,
                            .metre = s->metre};
        rf_mesh_build_facets(&s->mesh);
        break;
    case BVH: rf_mesh_build_bvh(&s->mesh, s->links && s->links < s->triangle.n / TRIANGLES_A_LINK); break;
    case TOPOLOGY: rf_topology_build(&s->topology, &s->mesh); break;
    case SURFACES:
        rf_surfaces_build(&s->surfaces, &s->mesh, &s->topology);
        rf_find_solids(&s->surfaces, &s->mesh, s->topology.ring);
        break;
    case EDGES: rf_edges_build(&s->edges, &s->mesh, &s->topology, &s->surfaces); break;
    case PANELS: rf_panels_build(&s->panels, &s->surfaces, &s->mesh); break;
    case ROOF_GRID: rf_roof_grid_build(&s->roof_grid, &s->mesh, &s->topology); break;
    default: rf_roofing_build(&s->roofing, &s->mesh, &s->topology);
    }
}

static void need(rf_scene *scene, part wanted) {
    if (scene->built[wanted].done) return;
    rf_gate_enter(&scene->built[wanted].gate);
    if (!scene->built[wanted].done) build(scene, wanted);
    scene->built[wanted].done = true;
    rf_gate_leave(&scene->built[wanted].gate);
}

const rf_mesh *rf_scene_facets(rf_scene *scene) {
    need(scene, FACETS);
    return &scene->mesh;
}

const rf_mesh *rf_scene_mesh(rf_scene *scene) {
    need(scene, BVH);
    return &scene->mesh;
}

static void need_for_search(void *scene, size_t item) {
    need(scene, item ? BVH : SURFACES);
}

const rf_surfaces *rf_scene_surfaces(rf_scene *scene) {
    /* Whoever searches needs the BVH too, so a large scene builds both at once. */
    if (!scene->built[SURFACES].done && scene->triangle.n > WORTH_TWO_THREADS)
        rf_parallel(2, need_for_search, scene);
    need(scene, SURFACES);
    return &scene->surfaces;
}

const rf_edges *rf_scene_edges(rf_scene *scene) {
    need(scene, EDGES);
    return &scene->edges;
}

const rf_panels *rf_scene_panels(rf_scene *scene) {
    need(scene, PANELS);
    return &scene->panels;
}

const rf_roof_grid *rf_scene_roof_grid(rf_scene *scene) {
    need(scene, ROOF_GRID);
    return &scene->roof_grid;
}

double rf_scene_floor(rf_scene *scene) {
    if (!scene->triangle.n) return 0;
    const rf_bvh *bvh = &rf_scene_mesh(scene)->bvh;
    double floor = INFINITY;
    for (int lane = 0; lane < RF_LANES; lane++)
        floor = RF_MIN(floor, bvh->origin.z + bvh->node->bound[4][lane]);
    return floor;
}

double rf_scene_ground(rf_scene *scene, double x, double y) {
    rf_column_span span = rf_span_at(rf_scene_mesh(scene), x, y);
    if (span.facet == RF_ABSENT) return NAN;
    if (span.lowest < rf_scene_floor(scene) + NEAR_FLOOR) return span.lowest;
    need(scene, ROOFING);
    return scene->roofing.is_roof[span.facet] ? NAN : span.lowest;
}
