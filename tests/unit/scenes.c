#include "tests/unit/unit.h"

static void add_triangle(rf_scene *scene, rf_rng *rng, rf_v3 a, rf_v3 b, rf_v3 c) {
    uint32_t first = (uint32_t)scene->vertex.n, flip = (uint32_t)rf_chance(rng, 0.3);
    RF_APPEND(scene->vertex, ((rf_v3[]){a, b, c}), (size_t)3);
    rf_scene_add_triangle(scene, first, first + 1 + flip, first + 2 - flip,
                          rf_scene_material(scene, "concrete"));
}

static void add_face(rf_scene *scene, rf_rng *rng, rf_v3 a, rf_v3 along, rf_v3 up, bool whole, bool slivers) {
    rf_v3 b = rf_add(a, along), c = rf_add(b, up), d = rf_add(a, up);
    add_triangle(scene, rng, a, b, c);
    if (rf_chance(rng, 0.75) || whole) {
        add_triangle(scene, rng, a, c, d);
        return;
    }
    /* A corner on the diagonal is a T-junction, and one very near its end leaves a sliver. */
    rf_v3 tee =
        rf_step(a, rf_chance(rng, 0.5) || !slivers ? 0.5 : pow(10, rf_uniform(rng, -6, -2)), rf_sub(c, a));
    add_triangle(scene, rng, a, tee, d);
    add_triangle(scene, rng, tee, c, d);
}

static double lattice(rf_rng *rng, int low, int high) {
    return 4 * (low + (double)rf_below(rng, (size_t)(high - low) + 1));
}

static rf_scene *boxes_on_lattice(rf_rng *rng, bool slivers) {
    rf_scene *scene = rf_scene_new("awkward");
    add_face(scene, rng, rf_vec(-20, -20, 0), rf_vec(40, 0, 0), rf_vec(0, 40, 0), false, slivers);
    for (size_t boxes = 2 + rf_below(rng, 4); boxes; boxes--) {
        double v[6];
        for (int k = 0; k < 6; k++)
            v[k] = k < 2    ? lattice(rng, -3, 2)
                   : k == 2 ? lattice(rng, 0, 1) * rf_chance(rng, 0.3)
                            : lattice(rng, 1, 3);
        const rf_v3 corner = {v[0], v[1], v[2]}, edge[3] = {{v[3], 0, 0}, {0, v[4], 0}, {0, 0, v[5]}};
        bool whole = v[3] == v[4]; /* a closed solid */
        for (int face = 0; face < 6; face++)
            if (rf_chance(rng, 0.9) || whole)
                add_face(scene, rng, rf_step(corner, face >= 3, edge[face % 3]), edge[(face + 1) % 3],
                         edge[(face + 2) % 3], whole, slivers);
    }
    for (size_t loose = rf_below(rng, 4); loose; loose--) {
        rf_v3 a = unit_point(rng), b = unit_point(rng), c = unit_point(rng);
        add_triangle(scene, rng, a, b, rf_chance(rng, 0.5) || !slivers ? c : rf_step(b, 1e-4, c));
    }
    rf_scene_clean(scene);
    return scene;
}

rf_scene *unit_awkward_scene(rf_rng *rng) {
    return boxes_on_lattice(rng, true);
}

rf_scene *unit_sturdy_scene(rf_rng *rng) {
    return boxes_on_lattice(rng, false);
}

rf_v3 unit_point(rf_rng *rng) {
    double x = rf_uniform(rng, -18, 18), y = rf_uniform(rng, -18, 18);
    return rf_vec(x, y, rf_uniform(rng, 0.2, 14));
}

rf_v3 unit_move(const unit_change *c, rf_v3 p) {
    return rf_step(
        c->shift, c->scale,
        rf_vec(p.x * cos(c->angle) - p.y * sin(c->angle), p.x * sin(c->angle) + p.y * cos(c->angle), p.z));
}

rf_scene *unit_changed_scene(const rf_scene *scene, const unit_change *change) {
    rf_scene *copy = rf_scene_copy(scene);
    for (size_t i = 0; i < copy->vertex.n; i++) copy->vertex.at[i] = unit_move(change, copy->vertex.at[i]);
    for (size_t f = 0; f < copy->triangle.n; f++)
        copy->triangle.at[f] = scene->triangle.at[(f + change->rotation) % scene->triangle.n];
    return copy;
}
