#include "physics/environment/environment.h"

#include <stdatomic.h>

#include "physics/environment/air.h"

#define WIDEST_FLAT 1e4 /* metres, over which the Earth bulges by 1.5 */

bool rf_expect_metres(const rf_scene *scene, rf_error *err) {
    return scene->metre == 1 ||
           rf_fail(err, "%s: has been moved by canon --apply, so it is not in metres; leave out --apply",
                   scene->name);
}

/* The share of the power that a facade lets in; 0 for hollow buildings. TR 38.901, tables 7.4.3-1
 * and 7.4.3-2: its low-loss and high-loss models. */
static double facade_share(rf_buildings buildings, double frequency) {
    const double ghz = frequency / 1e9, oblique = rf_from_decibels(-5);
    double glass = rf_from_decibels(-(2 + 0.2 * ghz)), coated = rf_from_decibels(-(25.4 + 0.11 * ghz));
    double concrete = rf_from_decibels(-(5 + 4 * ghz));
    if (buildings == RF_HOLLOW) return 0;
    return fmax(1e-30, oblique * (buildings == RF_TRADITIONAL ? 0.3 * glass + 0.7 * concrete
                                                              : 0.7 * coated + 0.3 * concrete));
}

static void take_physics(rf_environment *environment) {
    const rf_physics *physics = &environment->rules.physics;
    rf_scene *scene = environment->scene;
    if (physics->buildings != RF_HOLLOW || physics->solid_walls)
        environment->flags = rf_scene_interiors(scene)->flags;
    else if (physics->terrain) environment->flags = rf_scene_ground_facets(scene)->flags;
    if (physics->solid_walls) environment->body = rf_scene_interiors(scene)->body;
    environment->facade = facade_share(physics->buildings, environment->frequency);
    environment->hilly = physics->terrain && rf_ground_is_hilly(rf_scene_ground_facets(scene));
    environment->curved = physics->terrain && scene->placed;
    const rf_ground_facets *ground = physics->terrain ? rf_scene_ground_facets(scene) : NULL;
    const bool has_ground = ground && rf_ground_exists(ground);
    environment->has_smooth_earth = environment->curved || (has_ground && !environment->hilly);
    if (ground) environment->level = has_ground ? ground->lowest : rf_scene_floor(scene);
    if (physics->rain > 0) rf_rain_loss(environment->frequency, physics->rain, environment->air_loss);
    double gases = physics->air ? rf_air_loss(environment->frequency) : 0;
    for (int k = 0; k < 2; k++) environment->air_loss[k] += gases;
    if (physics->vegetation && scene->foliage.n)
        environment->foliage = rf_foliage_law_at(physics, environment->frequency);
    RF_EACH(const rf_object, object, scene->object) environment->moves |= rf_object_moves(object);
}

bool rf_environment_open(rf_environment *environment, rf_scene *scene, const rf_rules *rules,
                         double frequency, _Atomic bool *warned, rf_error *err) {
    double omega = 2 * RF_PI * frequency;
    *environment = (rf_environment){scene,
                                    *rules,
                                    frequency,
                                    RF_LIGHT_SPEED / frequency,
                                    omega / RF_LIGHT_SPEED,
                                    .slab = rf_alloc(scene->material.n, sizeof(rf_slab))};
    rf_bytes outside = {0};
    bool ok = rf_expect_metres(scene, err);
    for (size_t i = 0; ok && i < scene->material.n; i++) {
        const rf_material *material = &scene->material.at[i];
        double permittivity, conductivity;
        ok = rf_material_check(material, err) || rf_fail_in(err, "%s", scene->name);
        if (!rf_material_at(material, frequency, &permittivity, &conductivity))
            rf_list_name(&outside, material->name);
        const rf_roughness roughness = rf_roughness_under(rules, material);
        environment->slab[i] =
            rf_slab_of(permittivity, conductivity, material->thickness, roughness, frequency, rules->scatter);
    }
    if (ok) take_physics(environment);
    const rf_box bounds = rules->physics.terrain && !scene->placed && !*warned
                              ? rf_mesh_bounds(rf_scene_facets(scene))
                              : (rf_box){0};
    const double width = rf_plan_distance(bounds.low, bounds.high);
    const bool warns = ok && (outside.n || width > WIDEST_FLAT) && !atomic_exchange(warned, true);
    if (warns && width > WIDEST_FLAT)
        rf_warn("%s: is %.0f km wide and has no place, so the Earth's curve is left out; unless its mesh is "
                "bent already, give scenegen --origin LAT,LON",
                scene->name, width / 1e3);
    if (warns && outside.n)
        rf_warn("%g GHz is outside the range that ITU-R P.2040 states for %s; its formulas are extrapolated, "
                "unless you give your own values with scenegen --material",
                frequency / 1e9, outside.at);
    free(outside.at);
    return ok;
}

void rf_environment_close(rf_environment *environment) {
    free(environment->slab);
    environment->slab = NULL;
}
