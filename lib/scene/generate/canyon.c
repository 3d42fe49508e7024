#include "scene/generate/families.h"

#define BASE (-0.030794144)
#define STREET 7.5

/* The dimensions of Sionna RT's simple_street_canyon. The last object is the ground. */
static const struct {
    float x[2], y[2], top;
    const char *material;
} objects[] = {
    {{-62.107651f, -30.986145f}, {-36.499641f, -8.613335f}, 21.81546f, "glass"},
    {{-15.11901f, 16.002499f}, {-36.499641f, -8.613335f}, 50.94381f, "wood"},
    {{31.518768f, 62.640274f}, {-36.499641f, -8.613335f}, 29.097551f, "glass"},
    {{-15.11901f, 16.002499f}, {9.571564f, 37.45787f}, 50.94381f, "marble"},
    {{-62.411423f, -31.289917f}, {9.571564f, 37.45787f}, 29.097551f, "marble"},
    {{32.356606f, 63.47811f}, {10.337294f, 38.223602f}, 21.81546f, "brick"},
    {{-93.966095f, 92.426758f}, {-60.330555f, 60.807629f}, (float)BASE, "concrete"},
};

/* Corner k is at x[k & 1], y[k >> 1 & 1], and on top if k & 4. The paper's network sees a triangle's
 * corners in order, so the published weights need them in this one. */
static const uint8_t box_triangles[][3] = {{2, 6, 4}, {2, 4, 0}, {0, 4, 5}, {0, 5, 1}, {1, 5, 7}, {1, 7, 3},
                                           {3, 7, 6}, {3, 6, 2}, {0, 1, 3}, {0, 3, 2}, {5, 4, 6}, {5, 6, 7}};
static const uint8_t ground_triangles[][3] = {{2, 3, 1}, {2, 1, 0}};

static void add_object(rf_scene *scene, size_t i, bool ground, rf_rng *rng, double facet_share) {
    uint32_t first = (uint32_t)scene->vertex.n, material = rf_scene_material(scene, objects[i].material);
    for (int k = 0; k < (ground ? 4 : 8); k++)
        RF_PUSH(scene->vertex,
                rf_vec(objects[i].x[k & 1], objects[i].y[k >> 1 & 1], k & 4 ? objects[i].top : (float)BASE));
    for (size_t t = 0; t < (ground ? RF_COUNT(ground_triangles) : RF_COUNT(box_triangles)); t++) {
        const uint8_t *c = ground ? ground_triangles[t] : box_triangles[t];
        if (!rng || facet_share >= 1 || rf_chance(rng, facet_share))
            rf_scene_add_triangle(scene, first + c[0], first + c[1], first + c[2], material);
    }
}

rf_scene *rf_canyon(const rf_canyon_options *options, rf_rng *rng, rf_region *region) {
    rf_scene *scene = rf_scene_new("canyon");
    size_t last = RF_COUNT(objects) - 1;
    RF_RESERVE(scene->vertex, 8 * RF_COUNT(objects));
    RF_RESERVE(scene->triangle, 12 * RF_COUNT(objects));
    RF_RESERVE(scene->material_of, 12 * RF_COUNT(objects));
    double fill = rng ? rf_uniform(rng, options->fill[0], options->fill[1]) : 1;
    for (size_t i = 0; i <= last; i++) {
        if (i == last && options->ground == RF_GROUND_NEVER) break;
        double share = i == last && options->ground == RF_GROUND_ALWAYS ? 1 : fill;
        if (options->remove_facets || !rng || share >= 1 || rf_chance(rng, share))
            add_object(scene, i, i == last, rng, options->remove_facets ? share : 1);
    }
    *region = (rf_region){{objects[last].x[0], options->whole_scene ? objects[last].y[0] : -STREET},
                          {objects[last].x[1], options->whole_scene ? objects[last].y[1] : STREET},
                          {2, 50},
                          {1, 2},
                          false};
    return scene;
}
