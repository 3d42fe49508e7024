/* A scene: objects made of triangles with materials, in metres with z up. It is counted by reference, and
 * does not change once it is shared. What tracing needs is built on first use, by whichever thread asks. */
#ifndef RF_SCENE_MODEL_SCENE_H
#define RF_SCENE_MODEL_SCENE_H

#include "core/pool.h"
#include "core/table.h"
#include "scene/geom/edge_views.h"
#include "scene/geom/ground.h"
#include "scene/geom/panel.h"
#include "scene/geom/profile.h"
#include "scene/model/geo.h"
#include "scene/model/material.h"
#include "scene/model/object.h"
#include "scene/model/site.h"

typedef RF_VEC(rf_v3) rf_points;

#define RF_MOST_HEIGHTS 32
#define RF_MOST_LAYERS 200

/* Receivers at the centres of nx by ny square cells, whose low corner is (x, y). The cells of several layers
 * are numbered layer by layer. */
typedef struct {
    double x, y, z, step;
    uint32_t nx, ny;
    bool draped;     /* whether z is a height over the ground or the roofs */
    uint32_t layers; /* 0 for one */
    bool on_floors;  /* whether layer k is z over floor k of each building. Then only the first has cells
                        outdoors */
    float height[RF_MOST_HEIGHTS]; /* otherwise each layer's, in place of z */
} rf_grid;

static inline size_t rf_grid_layers(const rf_grid *grid) {
    return RF_MAX(grid->layers, 1u);
}

static inline size_t rf_layer_cells(const rf_grid *grid) {
    return (size_t)grid->nx * grid->ny;
}

static inline size_t rf_grid_cells(const rf_grid *grid) {
    return rf_grid_layers(grid) * rf_layer_cells(grid);
}

/* One layer as a grid of its own. */
static inline rf_grid rf_grid_layer(const rf_grid *grid, size_t layer) {
    const double z = grid->layers && !grid->on_floors ? grid->height[layer] : grid->z;
    return (rf_grid){grid->x, grid->y, z, grid->step, grid->nx, grid->ny, .draped = grid->draped};
}

#define RF_HILLY 1.0 /* metres between the lowest and the highest ground */

/* These two are for scene/model/roles.h to build and explain. */
typedef struct {
    uint8_t *flags;         /* for each facet */
    double lowest, highest; /* of the ground */
} rf_ground_facets;

typedef struct {
    uint8_t *flags;
    float *depth;   /* for each face of a solid wall, metres to the other: positive if that lies along its
                       normal */
    uint32_t *body; /* for each facet, a number that the facets joined to it share */
} rf_interiors;

static inline bool rf_ground_exists(const rf_ground_facets *ground) {
    return ground->highest >= ground->lowest;
}

static inline bool rf_ground_is_hilly(const rf_ground_facets *ground) {
    return ground->highest - ground->lowest > RF_HILLY;
}

/* What calibrations and predictions know a scene by. */
typedef struct {
    uint64_t geometry;
    uint64_t town; /* with its materials and foliage */
} rf_scene_identity;

#define RF_SCENE_PARTS 12

typedef struct rf_scene rf_scene;

struct rf_scene {
    char *name;
    RF_VEC(rf_v3) vertex;
    RF_VEC(rf_triangle) triangle;
    RF_VEC(uint16_t) material_of; /* for each triangle */
    RF_VEC(rf_material) material;
    RF_VEC(rf_object) object;
    rf_indices object_of; /* for each triangle; empty if there are no objects */
    RF_VEC(rf_foliage_prism) foliage;
    rf_indices foliage_object;
    rf_site_table sites; /* empty if the transmitters have no records */
    bool has_area;       /* whether it was loaded for this part of its plan; streams do not carry that */
    rf_rectangle area;
    rf_rectangle
        made_ground; /* what a ground from a raster or under a map covers; streams do not carry that */
    rf_scene_identity unwidened; /* as it was before ground was added round it; zero if none was */
    uint64_t dropped;            /* degenerate faces left out */
    double metre;                /* see rf_mesh */
    bool placed;                 /* whether `origin` ties the scene to the Earth */
    rf_place origin;
    rf_projection projection;
    rf_grid grid; /* nx is 0 if the receivers are no grid */
    rf_extra extra, grid_extra;

    uint64_t serial; /* no other scene of this process has it */
    uint64_t
        hash; /* if not 0, what rf_scene_hash gives; for whoever keeps a scene for many searches to set */
    _Atomic size_t references;
    _Atomic uint64_t links; /* about how many will be traced in it; 0 if unknown. It changes no result. */
    rf_table material_names, object_names;
    rf_indices object_by_name;
    uint32_t current_object; /* of what is added next */
    bool objects_settled;
    rf_scene *before_move; /* a scene of the same triangles, whose BVHs are built and lend this one their
                              shape; or NULL */
    rf_mesh mesh;
    rf_topology topology;
    rf_surfaces surfaces;
    rf_edges edges;
    rf_edge_views edge_views;
    rf_panels panels;
    rf_roof_grid roof_grid, ground_grid;
    rf_ground_facets ground;
    rf_interiors interiors;
    rf_bvh foliage_bvh;
    struct {
        rf_gate gate;
        _Atomic bool done;
    } built[RF_SCENE_PARTS];
};

rf_scene *rf_scene_new(const char *name);
rf_scene *rf_scene_retain(rf_scene *scene);
void rf_scene_release(rf_scene *scene); /* NULL is allowed */
/* A copy to change. */
rf_scene *rf_scene_copy(const rf_scene *scene);
/* For a scene that nothing shares yet, after a change to its triangles or roles. */
void rf_scene_forget_parts(rf_scene *scene);

/* The material of this name, added if new, with the model that the name suggests. RF_ABSENT past
 * RF_MAX_MATERIALS. */
uint32_t rf_scene_material(rf_scene *scene, const char *name);
void rf_scene_add_triangle(rf_scene *scene, uint32_t a, uint32_t b, uint32_t c, uint32_t material);

/* What is added from now on belongs to the object of this name and role, which is made if it is new. */
uint32_t rf_scene_begin_object(rf_scene *scene, const char *name, rf_role role);
/* Likewise, but the object is always new. */
uint32_t rf_scene_add_object(rf_scene *scene, const char *name, rf_role role);
/* Likewise for a building that is known to have no rooms. */
void rf_scene_begin_shell(rf_scene *scene, const char *name);
void rf_scene_add_foliage(rf_scene *scene, rf_foliage_prism prism);

/* Forgets the objects that have neither facets nor foliage. */
void rf_scene_drop_empty_objects(rf_scene *scene);

/* Adds a scene that has been checked. A material whose name is taken by another gets a number after it. */
bool rf_scene_append(rf_scene *scene, const rf_scene *part, rf_error *err);

bool rf_point_valid(rf_v3 point);
/* Fails for coordinates that are not finite or past the limit, and for indices out of range. */
bool rf_scene_check(const rf_scene *scene, rf_error *err);
/* Drops degenerate triangles, and the vertices and materials that nothing uses. */
void rf_scene_clean(rf_scene *scene);
/* All zero for a scene with no triangles. */
rf_box rf_scene_bounds(const rf_scene *scene);
uint64_t rf_scene_hash(const rf_scene *scene); /* of the geometry */

uint64_t rf_materials_hash(const rf_scene *scene);
/* It does not change with the ground that is added for far antennas. */
rf_scene_identity rf_identity_of(const rf_scene *scene);

const rf_mesh *rf_scene_facets(rf_scene *scene); /* without the BVH */
const rf_mesh *rf_scene_mesh(rf_scene *scene);
const rf_topology *rf_scene_topology(rf_scene *scene);
const rf_bvh *rf_scene_foliage_bvh(rf_scene *scene);
const rf_surfaces *rf_scene_surfaces(rf_scene *scene);
const rf_edges *rf_scene_edges(rf_scene *scene);
rf_edge_views *rf_scene_edge_views(rf_scene *scene);
const rf_panels *rf_scene_panels(rf_scene *scene);
const rf_roof_grid *rf_scene_roof_grid(rf_scene *scene);
const rf_roof_grid *rf_scene_ground_grid(rf_scene *scene); /* of the ground's creases alone */

/* The z of the scene's lowest point, to a float's precision. */
double rf_scene_floor(rf_scene *scene);

/* Both need a scene that is placed. */
static inline rf_v2 rf_scene_point_at(const rf_scene *scene, rf_place place) {
    return rf_project(&scene->projection, rf_geo_to_local(scene->origin, place));
}

static inline rf_place rf_scene_place_of(const rf_scene *scene, rf_v2 point) {
    return rf_geo_from_local(scene->origin, rf_unproject(&scene->projection, point));
}

/* NULL if the transmitter has no record. */
static inline const rf_site *rf_scene_site(const rf_scene *scene, uint64_t transmitter) {
    return transmitter < scene->sites.site.n ? &scene->sites.site.at[transmitter] : NULL;
}

static inline const rf_material *rf_facet_material(const rf_scene *scene, uint32_t facet) {
    return &scene->material.at[scene->material_of.at[facet]];
}

static inline rf_v3 rf_grid_point(const rf_grid *grid, uint64_t cell) {
    const uint64_t rows = cell / grid->nx, column = cell % grid->nx,
                   row = grid->layers ? rows % grid->ny : rows;
    return rf_vec(grid->x + ((double)column + 0.5) * grid->step, grid->y + ((double)row + 0.5) * grid->step,
                  grid->layers && !grid->on_floors ? grid->height[rows / grid->ny] : grid->z);
}

/* Links are numbered cell by cell, and then again for each transmitter. */
static inline size_t rf_layer_of_link(const rf_grid *grid, uint64_t link) {
    return grid->layers ? link / rf_layer_cells(grid) % grid->layers : 0;
}

/* In its first layer. False for a point outside the grid. */
static inline bool rf_grid_cell_at(const rf_grid *grid, rf_v2 point, size_t *cell) {
    double column = floor((point.x - grid->x) / grid->step), row = floor((point.y - grid->y) / grid->step);
    if (!(column >= 0 && column < grid->nx && row >= 0 && row < grid->ny)) return false;
    *cell = (size_t)(row * grid->nx + column);
    return true;
}

#endif
