/* What is worked out from a scene's triangles: each part once, by whichever thread first asks. */
#include "scene/geom/solid.h"
#include "scene/model/roles.h"

#define WORTH_TWO_THREADS 2000 /* triangles */
#define TRIANGLES_A_LINK 100   /* past which a better BVH costs more than it saves */

typedef enum {
    FACETS,
    BVH,
    TOPOLOGY,
    SURFACES,
    EDGES,
    EDGE_VIEWS,
    PANELS,
    ROOF_GRID,
    GROUND,
    GROUND_GRID,
    INTERIORS,
    FOLIAGE,
    PARTS
} part;

_Static_assert(PARTS == RF_SCENE_PARTS, "a scene has a gate for each part");

static void need(rf_scene *scene, part wanted);

static rf_box box_of_prism(const void *prisms, uint32_t index) {
    const rf_foliage_prism *prism = (const rf_foliage_prism *)prisms + index;
    rf_box box = rf_box_empty();
    for (int k = 0; k < 3; k++) rf_box_grow(&box, prism->top[k]);
    box.low.z = fmin(box.low.z, prism->bottom);
    return box;
}

static void build(rf_scene *s, part wanted) {
    if (wanted != FACETS) need(s, FACETS);
    if (wanted > TOPOLOGY && wanted < GROUND) need(s, TOPOLOGY);
    if (wanted == EDGES || wanted == PANELS || wanted == INTERIORS) need(s, SURFACES);
    if (wanted == EDGES || wanted == PANELS) need(s, BVH);
    switch (wanted) {
    case FACETS:
        s->mesh = (rf_mesh){.vertex = s->vertex.at,
                            .triangle = s->triangle.at,
                            .vertices = (uint32_t)s->vertex.n,
                            .facets = (uint32_t)s->triangle.n,
                            .metre = s->metre};
        rf_mesh_build_facets(&s->mesh);
        break;
    case BVH:
        rf_mesh_build_bvh(&s->mesh, s->links && s->links < s->triangle.n / TRIANGLES_A_LINK,
                          s->before_move ? &s->before_move->mesh.bvh : NULL);
        break;
    case TOPOLOGY: rf_topology_build(&s->topology, &s->mesh); break;
    case SURFACES:
        rf_surfaces_build(&s->surfaces, &s->mesh, &s->topology,
                          s->before_move ? &s->before_move->surfaces.bvh : NULL);
        rf_find_solids(&s->surfaces, &s->mesh, s->topology.ring);
        break;
    case EDGES: rf_edges_build(&s->edges, &s->mesh, &s->topology, &s->surfaces); break;
    case EDGE_VIEWS: rf_edge_views_build(&s->edge_views, rf_scene_edges(s), &s->surfaces); break;
    case PANELS: rf_panels_build(&s->panels, &s->surfaces, &s->mesh); break;
    case ROOF_GRID: rf_roof_grid_build(&s->roof_grid, &s->mesh, &s->topology, NULL, 0); break;
    case GROUND_GRID:
        rf_roof_grid_build(&s->ground_grid, &s->mesh, rf_scene_topology(s), rf_scene_ground_facets(s)->flags,
                           RF_FACET_GROUND);
        break;
    case GROUND: rf_ground_facets_build(&s->ground, s); break;
    case INTERIORS: rf_interiors_build(&s->interiors, s); break;
    default: rf_bvh_build_quickly(&s->foliage_bvh, box_of_prism, s->foliage.at, (uint32_t)s->foliage.n);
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

rf_edge_views *rf_scene_edge_views(rf_scene *scene) {
    need(scene, EDGE_VIEWS);
    return &scene->edge_views;
}

const rf_panels *rf_scene_panels(rf_scene *scene) {
    need(scene, PANELS);
    return &scene->panels;
}

const rf_roof_grid *rf_scene_roof_grid(rf_scene *scene) {
    need(scene, ROOF_GRID);
    return &scene->roof_grid;
}

const rf_roof_grid *rf_scene_ground_grid(rf_scene *scene) {
    need(scene, GROUND_GRID);
    return &scene->ground_grid;
}

double rf_scene_floor(rf_scene *scene) {
    if (!scene->triangle.n) return 0;
    const rf_bvh *bvh = &rf_scene_mesh(scene)->bvh;
    double floor = INFINITY;
    for (int lane = 0; lane < RF_LANES; lane++)
        floor = RF_MIN(floor, bvh->origin.z + bvh->node->bound[4][lane]);
    return floor;
}

const rf_topology *rf_scene_topology(rf_scene *scene) {
    need(scene, TOPOLOGY);
    return &scene->topology;
}

const rf_ground_facets *rf_scene_ground_facets(rf_scene *scene) {
    need(scene, GROUND);
    return &scene->ground;
}

const rf_interiors *rf_scene_interiors(rf_scene *scene) {
    need(scene, INTERIORS);
    return &scene->interiors;
}

const rf_bvh *rf_scene_foliage_bvh(rf_scene *scene) {
    need(scene, FOLIAGE);
    return &scene->foliage_bvh;
}

void rf_scene_forget_parts(rf_scene *scene) {
    if (scene->built[FACETS].done) rf_mesh_free(&scene->mesh);
    if (scene->built[TOPOLOGY].done) rf_topology_free(&scene->topology);
    if (scene->built[SURFACES].done) rf_surfaces_free(&scene->surfaces);
    if (scene->built[EDGE_VIEWS].done) rf_edge_views_free(&scene->edge_views);
    if (scene->built[EDGES].done) rf_edges_free(&scene->edges);
    if (scene->built[PANELS].done) rf_panels_free(&scene->panels);
    if (scene->built[ROOF_GRID].done) rf_roof_grid_free(&scene->roof_grid);
    if (scene->built[GROUND_GRID].done) rf_roof_grid_free(&scene->ground_grid);
    if (scene->built[GROUND].done) free(scene->ground.flags);
    if (scene->built[INTERIORS].done) free(scene->interiors.flags);
    if (scene->built[INTERIORS].done) free(scene->interiors.body);
    if (scene->built[INTERIORS].done) free(scene->interiors.depth);
    if (scene->built[FOLIAGE].done) rf_bvh_free(&scene->foliage_bvh);
    for (int k = 0; k < PARTS; k++) scene->built[k].done = false;
}
