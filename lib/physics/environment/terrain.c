#include "physics/environment/terrain.h"
#include "physics/environment/p1812.h"
#include "physics/environment/walls.h"

#define LEAST_BULGE                                                                                          \
    0.1 /* metres: under this a leg among roofs and walls is short, and the Earth is flat for it */
#define FEW_SCREENS 128
#define SAMPLES 48              /* of the ground under a leg */
#define WATER_PERMITTIVITY 60.0 /* and more */

static rf_screen end_of(rf_v3 from, rf_v3 to) {
    return (rf_screen){rf_plan_distance(from, to), to.z, 0};
}

/* The screens that are the ground's, or those that are not, on the curved Earth. Returns their count. */
static size_t select_screens(const rf_environment *environment, const rf_screen *screens, size_t count,
                             bool ground, double length, rf_screen *out) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (rf_facet_is(environment, screens[i].side / 3, RF_FACET_GROUND) != ground ||
            screens[i].run >= length)
            continue;
        out[kept] = screens[i];
        out[kept++].z += environment->curved ? rf_bulge_at(screens[i].run, length) : 0;
    }
    return kept;
}

/* The ground between a leg's ends, with no bulge. */
typedef struct {
    rf_screen at[SAMPLES + 1];
    double sea; /* the share of it */
} ground_profile;

static void sample_ground(const rf_environment *environment, rf_v3 from, rf_v3 to, ground_profile *profile) {
    const double length = rf_plan_distance(from, to),
                 highest_for_sea = 1e9; /* Hz; above it, sea is as land */
    rf_scene *scene = environment->scene;
    const bool is_plain = !environment->hilly && environment->frequency > highest_for_sea;
    profile->sea = 0;
    for (int k = 0; k <= SAMPLES; k++) {
        const double share = rf_sample_share(k, SAMPLES);
        const rf_v3 point = rf_step(from, share, rf_sub(to, from));
        const rf_column_span span = is_plain ? (rf_column_span){.facet = RF_ABSENT}
                                             : rf_flagged_span_at(rf_scene_mesh(scene), point.x, point.y,
                                                                  environment->flags, RF_FACET_GROUND);
        const double beyond = environment->hilly && span.facet == RF_ABSENT
                                  ? rf_scene_datum(scene, point.x, point.y)
                                  : environment->level;
        profile->at[k] = (rf_screen){share * length, span.facet == RF_ABSENT ? beyond : span.lowest, 0};
        if (k && span.facet != RF_ABSENT &&
            creal(rf_environment_slab(environment, span.facet)->permittivity) > WATER_PERMITTIVITY)
            profile->sea += share - rf_sample_share(k - 1, SAMPLES);
    }
}

/* Most legs start at one mast, so the ground under the latest start is remembered. */
static double height_of_start(const rf_environment *environment, rf_v3 from) {
    static _Thread_local struct {
        uint64_t scene;
        rf_v3 at;
        double ground;
    } latest;
    if (latest.scene != environment->scene->serial || !rf_same(latest.at, from)) {
        latest.scene = environment->scene->serial;
        latest.at = from;
        latest.ground = rf_scene_datum(environment->scene, from.x, from.y);
    }
    return from.z - latest.ground;
}

/* The leg over a smooth Earth that is as high as the ground at its ends. P.1812's own lies no higher. */
static bool is_clear_of_earth(const rf_environment *environment, rf_v3 from, rf_v3 to, rf_smooth_path *path) {
    *path = (rf_smooth_path){rf_plan_distance(from, to), environment->wavelength,
                             .height = {RF_LEAST_HEIGHT, RF_LEAST_HEIGHT}};
    if (!environment->has_smooth_earth || !(path->length > 0) || rf_clears_smooth_earth(path)) return true;
    path->height[0] = fmax(RF_LEAST_HEIGHT, environment->hilly ? height_of_start(environment, from)
                                                               : from.z - environment->level);
    if (rf_clears_smooth_earth(path)) return true;
    path->height[1] =
        fmax(RF_LEAST_HEIGHT, to.z - (environment->hilly ? rf_scene_datum(environment->scene, to.x, to.y)
                                                         : environment->level));
    return rf_clears_smooth_earth(path);
}

/* Among roofs and walls the ground reflects no grazing ray. There it counts only as the Earth bulges to the
 * lower antenna's height. */
static double share_of_bulge(const rf_environment *environment, const rf_smooth_path *path) {
    const double bulge = environment->curved ? rf_bulge_at(path->length / 2, path->length) : 0;
    return rf_clamp((bulge - LEAST_BULGE) / fmin(path->height[0], path->height[1]), 0, 1);
}

/* P.1812's delta-Bullington loss, in its parts. */
typedef struct {
    double bullington; /* over the samples and the creases */
    double of_sphere;  /* what that misses */
    double angle;
} open_country;

/* `crease` has the ground's screens with their bulge, and room for the samples. */
static open_country open_country_of(const rf_environment *environment, rf_v3 from, rf_v3 to,
                                    rf_smooth_path *path, rf_screen *crease, size_t count) {
    ground_profile profile;
    sample_ground(environment, from, to, &profile);
    const double curved = environment->curved;
    for (int k = 1; k < SAMPLES; k++) {
        crease[count + (size_t)k - 1] = profile.at[k];
        crease[count + (size_t)k - 1].z += curved * rf_bulge_at(profile.at[k].run, path->length);
    }
    const rf_equivalent_edge edge = rf_bullington_edge(crease, count + SAMPLES - 1, (rf_screen){.z = from.z},
                                                       (rf_screen){path->length, to.z, 0}, path->wavelength);
    for (size_t i = 0; i < count; i++) crease[i].z -= curved * rf_bulge_at(crease[i].run, path->length);
    rf_effective_heights(profile.at, SAMPLES + 1, crease, count, (const double[]){from.z, to.z},
                         path->height);
    path->sea = profile.sea;
    const double sphere = rf_sphere_loss(path);
    return (open_country){
        rf_bullington_loss(edge, path->length),
        sphere > 0 ? fmax(0, sphere - rf_smooth_bullington_loss(path, environment->curved)) : 0, edge.angle};
}

/* With no roofs this is P.1812's median loss. */
static double loss_over(const rf_environment *environment, const rf_screen *screens, size_t count, rf_v3 from,
                        rf_v3 to, bool with_roofs) {
    const rf_screen start = {.z = from.z}, end = end_of(from, to);
    rf_screen few[FEW_SCREENS + SAMPLES],
        *some = count < FEW_SCREENS ? few : rf_alloc(count + SAMPLES, sizeof *some);
    some[0] = start;
    size_t n = select_screens(environment, screens, count, true, end.run, some);
    const rf_equivalent_edge hills = rf_bullington_edge(some, n, start, end, environment->wavelength);
    n = with_roofs ? select_screens(environment, screens, count, false, end.run, some) : 0;
    const rf_obstacle_loss obstacles = rf_over_hills_and_roofs(
        hills, some, n, from.z, end, rf_thin_wall(environment), environment->wavelength);
    double loss = obstacles.loss, angle = hills.angle;
    if (n && environment->curved) {
        n += rf_knife_edge(hills.v) > 1;
        angle = fmax(angle, rf_bullington_edge(some, n, start, end, environment->wavelength).angle);
    }
    rf_smooth_path path;
    const double negligible = 0.01;
    const double share =
        is_clear_of_earth(environment, from, to, &path)
            ? 0
            : fmax(share_of_bulge(environment, &path), rf_from_decibels(-obstacles.of_roofs));
    if (share > negligible) {
        n = select_screens(environment, screens, count, true, end.run, some);
        const open_country open = open_country_of(environment, from, to, &path, some, n);
        loss += share * (fmax(0, open.bullington - loss) + open.of_sphere);
        angle = fmax(angle, open.angle);
    }
    if (some != few) free(some);
    return environment->curved ? rf_with_troposcatter(loss, angle, end.run, environment->wavelength) : loss;
}

bool rf_has_terrain(const rf_environment *environment, rf_v3 from, rf_v3 to) {
    const double length = rf_plan_distance(from, to);
    return environment->hilly || (environment->curved && rf_bulge_at(length / 2, length) > LEAST_BULGE) ||
           !is_clear_of_earth(environment, from, to, &(rf_smooth_path){0});
}

rf_rooftop rf_leg_over(const rf_environment *environment, const rf_screen *screens, size_t count, rf_v3 from,
                       rf_v3 to) {
    if (!rf_has_terrain(environment, from, to))
        return rf_rooftop_over(screens, count, from.z, end_of(from, to), rf_thin_wall(environment),
                               environment->wavelength);
    rf_rooftop leg = rf_rooftop_edges(screens, count, from.z, end_of(from, to), environment->wavelength);
    if (leg.count)
        leg.shadow = (float)rf_from_decibels(-loss_over(environment, screens, count, from, to, true));
    return leg;
}

bool rf_is_straight(const rf_environment *environment, const rf_path *path) {
    for (int k = 0; k < path->order; k++)
        if (path->kind[k] != RF_TRANSMISSION &&
            !(path->kind[k] == RF_REFLECTION && rf_facet_is(environment, path->facet[k], RF_FACET_GROUND)))
            return false;
    return true;
}

rf_fan *rf_fan_for_legs(const rf_environment *environment, rf_v3 centre) {
    const rf_fan_ground ground = {.flags =
                                      environment->hilly || environment->curved ? environment->flags : NULL,
                                  .ground = RF_FACET_GROUND,
                                  .curvature = environment->curved ? 1 / RF_EARTH_RADIUS : 0};
    return rf_fan_new(rf_scene_facets(environment->scene), rf_scene_roof_grid(environment->scene), centre,
                      ground);
}

/* For a leg of a path that turns. */
static double curve_loss(const rf_environment *environment, rf_v3 from, rf_v3 to) {
    const double length = rf_plan_distance(from, to);
    rf_smooth_path path;
    if (!environment->curved || rf_bulge_at(length / 2, length) <= LEAST_BULGE ||
        is_clear_of_earth(environment, from, to, &path))
        return 0;
    rf_screen room[SAMPLES];
    if (environment->hilly) open_country_of(environment, from, to, &path, room, 0);
    return share_of_bulge(environment, &path) * rf_sphere_loss(&path);
}

double rf_curve_share(const rf_environment *environment, rf_v3 from, rf_v3 to) {
    const double loss = curve_loss(environment, from, to);
    return loss > 0 ? rf_from_decibels(-loss) : 1;
}

static double straight_loss(const rf_environment *environment, const rf_path *path, rf_fan *fan) {
    if (!rf_has_terrain(environment, path->tx, path->rx)) return 0;
    rf_screens screens = {0};
    if (environment->hilly && fan) rf_fan_profile(fan, path->rx, &screens);
    else if (environment->hilly)
        rf_profile_between(rf_scene_ground_grid(environment->scene), path->tx, path->rx, &screens);
    const double loss = loss_over(environment, screens.at, screens.n, path->tx, path->rx, false);
    free(screens.at);
    return rf_path_count(path, RF_REFLECTION) ? rf_loss_of_bounce(loss) : loss;
}

double rf_terrain_share(const rf_environment *environment, const rf_path *path, rf_fan *fan) {
    double loss = 0;
    if (rf_is_straight(environment, path)) loss = straight_loss(environment, path, fan);
    else
        for (int k = 0; environment->curved && k <= path->order; k++)
            loss += curve_loss(environment, rf_path_point(path, k - 1), rf_path_point(path, k));
    return loss > 0 ? rf_from_decibels(-loss) : 1;
}
