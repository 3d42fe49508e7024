#include "physics/environment/transfer.h"

#include "core/random.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"
#include "physics/path/check.h"

/* Where a rooftop leg would end if no mirror turned it. */
static rf_v3 unfolded_end(const rf_path *path, int roofs) {
    const rf_v3 stop = rf_path_point(path, roofs);
    if (rf_path_has(path, roofs, RF_SCATTERING)) return stop;
    double rest = 0;
    for (int k = roofs; k < path->order; k++) rest += rf_distance(path->point[k], rf_path_point(path, k + 1));
    return rf_step(stop, rest, rf_unit(rf_sub(stop, path->point[roofs - 1])));
}

/* A search gives a rooftop leg's shadow at its own frequency. At another, it is worked out again. */
static double shadow_of(const rf_environment *environment, const rf_path *path, rf_fan *fan, bool is_known) {
    if (!rf_path_has(path, 0, RF_ROOFTOP))
        return environment->rules.physics.terrain ? rf_terrain_share(environment, path, fan) : 1;
    if (is_known) return path->shadow;
    const int roofs = rf_path_count(path, RF_ROOFTOP);
    const rf_v3 end = unfolded_end(path, roofs);
    rf_screens screens = {0};
    rf_profile_between(rf_scene_roof_grid(environment->scene), path->tx, rf_path_point(path, roofs),
                       &screens);
    rf_rooftop leg = rf_leg_over(environment, screens.at, screens.n, path->tx, end);
    free(screens.at);
    return leg.shadow;
}

static rf_wedge_record record_wedge(const rf_environment *environment, const rf_path *path, int k,
                                    const rf_wedge *known) {
    rf_scene *scene = environment->scene;
    rf_wedge_record record;
    uint32_t across;
    if (known) record.wedge = *known;
    else
        rf_wedge_at(rf_scene_mesh(scene), path->point[k],
                    rf_side_of(rf_scene_facets(scene), path->facet[k], path->side[k]).along, &record.wedge,
                    &across);
    for (int face = 0; face < 2; face++) {
        const uint32_t facet = record.wedge.facet[face];
        record.material[face] = scene->material_of.at[facet == RF_ABSENT ? path->facet[k] : facet];
    }
    const int walls = rf_wedge_is_thin(&record.wedge) ? 1 : 2;
    record.pierced =
        !rf_is_shell(environment, path->facet[k]) &&
        rf_rules_allow(&environment->rules, rf_path_count(path, RF_REFLECTION),
                       rf_path_count(path, RF_DIFFRACTION) - 1, rf_path_count(path, RF_TRANSMISSION) + walls);
    return record;
}

/* It belongs to the patch alone, so the field is continuous along a route. */
static double scattering_phase(const rf_environment *environment, rf_v3 patch) {
    rf_rng rng = rf_rng_for(rf_hash(environment->rules.seed, &patch, sizeof patch), RF_RNG_PHASE, 0);
    return rf_uniform(&rng, 0, 2 * RF_PI);
}

static rf_interaction interaction_at(const rf_environment *environment, const rf_mesh *mesh,
                                     const rf_path *path, int k, const rf_crossing_rules *crossing) {
    const rf_scene *scene = environment->scene;
    const uint32_t facet = path->facet[k];
    rf_interaction at = {.point = path->point[k], .kind = path->kind[k]};
    if (environment->moves && scene->object_of.n)
        at.velocity = rf_velocity_at(&scene->object.at[scene->object_of.at[facet]], at.point);
    if (at.kind == RF_ROOFTOP) return at;
    at.normal = mesh->facet[facet].plane.normal;
    at.thickness = crossing->thickness[k];
    at.material = scene->material_of.at[facet];
    at.in_corner = rf_in_corner(mesh, path, k);
    if (crossing->free >> k & 1)
        at.crossing = rf_is_shell(environment, facet) ? RF_CROSSES_SHELL : RF_CROSSES_OTHER_FACE;
    return at;
}

static void record_path(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge,
                        rf_fan *fan, bool shadow_is_known, rf_path_record *record) {
    const rf_mesh *mesh = rf_scene_facets(environment->scene);
    const rf_crossing_rules crossing = rf_crossing_rules_of(environment, path);
    record->tx = path->tx;
    record->rx = path->rx;
    record->order = path->order;
    record->is_stopped = crossing.stopped;
    record->weight = path->weight;
    record->entry_loss = crossing.entry_loss;
    record->indoor_legs = crossing.indoor_legs;
    record->shadow = record->foliage_depth = record->scattering_phase = 0;
    for (int k = 0, wedges = 0; k < path->order; k++) {
        record->at[k] = interaction_at(environment, mesh, path, k, &crossing);
        if (path->kind[k] == RF_SCATTERING)
            record->scattering_phase = scattering_phase(environment, path->point[k]);
        if (path->kind[k] != RF_DIFFRACTION) continue;
        record->wedge[wedges] = record_wedge(environment, path, k, wedge ? &wedge[wedges] : NULL);
        wedges++;
    }
    if (record->is_stopped) return;
    record->shadow = shadow_of(environment, path, fan, shadow_is_known);
    if (environment->foliage.rate > 0) record->foliage_depth = rf_depth_in_foliage(environment, path);
}

static rf_transfer field_in(const rf_environment *environment, const rf_path_record *record) {
    const rf_field_parameters parameters = rf_field_parameters_of(environment);
    return rf_field_of(record, &parameters);
}

void rf_record_path(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge,
                    rf_path_record *record) {
    const bool at_own_frequency = environment->frequency == rf_rules_frequency(&environment->rules);
    record_path(environment, path, wedge, NULL, at_own_frequency && !isnan(path->shadow), record);
}

rf_transfer rf_path_transfer(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge) {
    rf_path_record record;
    rf_record_path(environment, path, wedge, &record);
    return field_in(environment, &record);
}

rf_transfer rf_transfer_with_shadow(const rf_environment *environment, const rf_path *path,
                                    const rf_wedge *wedge, rf_fan *fan) {
    rf_path_record record;
    record_path(environment, path, wedge, fan, true, &record);
    return field_in(environment, &record);
}
