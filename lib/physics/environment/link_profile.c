#include "physics/environment/link_profile.h"

#include "physics/environment/p1812.h"
#include "physics/environment/terrain.h"
#include "physics/environment/way_in.h"

const char *const rf_profile_loss_names[RF_PROFILE_LOSSES] = {"free space", "terrain", "roofs",
                                                              "foliage",    "air",     "entry"};

static rf_profile_point point_at(const rf_environment *environment, rf_v3 tx, rf_v3 rx, double share) {
    rf_scene *scene = environment->scene;
    const rf_v3 at = rf_step(tx, share, rf_sub(rx, tx));
    const double length = rf_plan_distance(tx, rx),
                 bulge = environment->curved ? rf_bulge_at(share * length, length) : 0;
    rf_profile_point p = {share * length,
                          bulge,
                          at.z,
                          sqrt(environment->wavelength * rf_distance(tx, rx) * share * (1 - share)),
                          NAN,
                          NAN,
                          {NAN, NAN}};
    if (scene->triangle.n) {
        const rf_column_span span = rf_span_at(rf_scene_mesh(scene), at.x, at.y);
        p.ground = rf_scene_ground(scene, at.x, at.y) + bulge;
        if (span.top_facet != RF_ABSENT &&
            !(rf_scene_ground_facets(scene)->flags[span.top_facet] & RF_FACET_GROUND))
            p.roof = span.highest + bulge;
    }
    if (scene->foliage.n) rf_foliage_span(scene, (rf_v2){at.x, at.y}, p.foliage);
    for (int k = 0; k < 2; k++) p.foliage[k] += bulge;
    return p;
}

/* As the search has it, from the antenna at which it starts. An antenna indoors looks out of its facade. */
static void find_losses(const rf_environment *environment, rf_v3 tx, rf_v3 rx,
                        double loss[RF_PROFILE_LOSSES]) {
    rf_scene *scene = environment->scene;
    const rf_antenna_place end[2] = {rf_antenna_place_at(scene, tx), rf_antenna_place_at(scene, rx)};
    const bool is_swapped = rf_starts_at_receiver(&end[0], &end[1]);
    rf_v3 from = is_swapped ? rx : tx, to = is_swapped ? tx : rx;
    const rf_way_in way = rf_way_in_of(environment, end);
    rf_crossings walls = {0};
    rf_v3 outside;
    if (way.exists && end[!is_swapped].indoors &&
        rf_find_facade(rf_scene_mesh(scene), to, rf_sub(from, to), SIZE_MAX, &walls, &outside))
        to = outside;
    rf_screens screens = {0};
    rf_profile_between(rf_scene_roof_grid(scene), from, to, &screens);
    const rf_rooftop leg = rf_leg_over(environment, screens.at, screens.n, from, to);
    rf_route route;
    rf_route_over(&route, from, to, leg.edge, leg.count);
    const rf_path straight = {.tx = from, .rx = to}, over = rf_path_of(&route, from, to);
    loss[RF_FREE_SPACE_LOSS] = -rf_decibels(rf_free_space(environment, rf_distance(tx, rx)));
    if (environment->rules.physics.terrain)
        loss[RF_TERRAIN_LOSS] = 0 - rf_decibels(rf_terrain_share(environment, &straight, NULL));
    if (leg.count) loss[RF_ROOF_LOSS] = fmax(0, -rf_decibels(leg.shadow) - loss[RF_TERRAIN_LOSS]);
    if (environment->foliage.rate > 0)
        loss[RF_FOLIAGE_LOSS] =
            rf_foliage_loss(environment->foliage, rf_depth_in_foliage(environment, &over));
    loss[RF_AIR_LOSS] = environment->air_loss[0] * rf_path_length(&over);
    if (way.exists) loss[RF_ENTRY_LOSS] = way.transfer.entry_loss;
    free(screens.at);
    free(walls.at);
}

rf_link_profile *rf_profile_of(const rf_environment *environment, rf_v3 tx, rf_v3 rx) {
    rf_link_profile *profile = rf_zalloc(1, sizeof *profile);
    double least = profile->clearance = INFINITY;
    for (size_t i = 0; i < RF_PROFILE_POINTS; i++) {
        const rf_profile_point p = profile->point[i] =
            point_at(environment, tx, rx, (double)i / (RF_PROFILE_POINTS - 1));
        const double clearance = p.ray - fmax(p.ground, p.roof);
        if (!(p.zone > 0) || !(clearance / p.zone < least)) continue;
        least = clearance / p.zone;
        profile->tightest = i;
        profile->clearance = clearance;
    }
    if (rf_plan_distance(tx, rx) > 0) find_losses(environment, tx, rx, profile->loss);
    else
        profile->loss[RF_FREE_SPACE_LOSS] =
            -rf_decibels(rf_free_space(environment, fmax(rf_distance(tx, rx), RF_SAME_POINT)));
    return profile;
}
