#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

#define EARTH_RADIUS (4.0 / 3 * 6371e3) /* metres, with the usual refraction */
#define LEAST_BULGE 0.1                 /* metres: under this a path is short, and the Earth is flat for it */
#define LEAST_HEIGHT 1.0                /* metres over the smooth Earth */
#define SMOOTH_POINTS 16
#define FEW_SCREENS 128
#define LAND_PERMITTIVITY 22.0

/* The longest way across the top of a wall that counts as one edge: its thickness, crossed at 60 degrees. */
static double thin_wall(const rf_environment *environment) {
    return environment->rules.physics.solid_walls ? 2 * RF_THICKEST_WALL : 0;
}

static double bulge_at(double run, double length) {
    return run * (length - run) / (2 * EARTH_RADIUS);
}

/* The one knife edge that stands for a profile. */
typedef struct {
    rf_screen at;
    double v;
} equivalent_edge;

/* Where the two horizons meet; or, on a line of sight, the point that comes nearest to it. */
static equivalent_edge bullington_edge(const rf_screen *ground, size_t count, rf_screen start, rf_screen end,
                                       double wavelength) {
    double from_start = -INFINITY, from_end = -INFINITY, direct = (end.z - start.z) / end.run;
    for (size_t i = 0; i < count; i++) {
        from_start = RF_MAX(from_start, (ground[i].z - start.z) / ground[i].run);
        from_end = RF_MAX(from_end, (ground[i].z - end.z) / (end.run - ground[i].run));
    }
    equivalent_edge edge = {.v = -INFINITY};
    if (from_start > direct && from_start + from_end > 0) {
        edge.at.run = (end.z - start.z + from_end * end.run) / (from_start + from_end);
        edge.at.z = start.z + from_start * edge.at.run;
        edge.v = rf_fresnel_v(start, edge.at, end, wavelength);
        return edge;
    }
    for (size_t i = 0; i < count; i++) {
        double v = rf_fresnel_v(start, ground[i], end, wavelength);
        if (v > edge.v) edge = (equivalent_edge){ground[i], v};
    }
    return edge;
}

/* What the method adds to a knife edge's loss, in dB, since hills are round. */
static double roundness_loss(double knife_edge, double length) {
    return (1 - exp(-knife_edge / 6)) * (10 + 0.02 * length / 1000);
}

static double bullington_loss(equivalent_edge edge, double length) {
    double knife_edge = rf_decibels(rf_knife_edge(edge.v));
    return knife_edge + roundness_loss(knife_edge, length);
}

/* P.1812's first term of diffraction round a sphere, over land. Its units are km, GHz, and metres of height.
 */
static double first_term(double radius, double d, const double height[2], double f) {
    double x = 21.88 * cbrt(f / (radius * radius)) * d;
    double gain = x >= 1.6 ? 11 + 10 * log10(x) - 17.6 * x : -20 * log10(x) - 5.6488 * pow(x, 1.425);
    double admittance =
        0.036 / cbrt(radius * f) * sqrt(LAND_PERMITTIVITY * LAND_PERMITTIVITY / (LAND_PERMITTIVITY - 1));
    for (int end = 0; end < 2; end++) {
        double y = 0.9575 * cbrt(f * f / radius) * height[end];
        double height_gain =
            y > 2 ? 17.6 * sqrt(y - 1.1) - 5 * log10(y - 1.1) - 8 : 20 * log10(y + 0.1 * pow(y, 3));
        gain += fmax(height_gain, 2 + 20 * log10(admittance));
    }
    return -gain;
}

/* P.1812's spherical-Earth loss, in dB. */
static double sphere_loss(double length, const double h[2], double wavelength) {
    double a = EARTH_RADIUS / 1000, d = length / 1000, f = RF_LIGHT_SPEED / wavelength / 1e9;
    double horizon = sqrt(2 * a) * (sqrt(h[0] / 1000) + sqrt(h[1] / 1000));
    if (d >= horizon) return first_term(a, d, h, f);
    double c = (h[0] - h[1]) / (h[0] + h[1]), m = 250 * d * d / (a * (h[0] + h[1]));
    double b = 2 * sqrt((m + 1) / (3 * m)) * cos(RF_PI / 3 + acos(1.5 * c * sqrt(3 * m / pow(m + 1, 3))) / 3);
    double d1 = d * (1 + b) / 2, d2 = d - d1;
    double clearance = ((h[0] - 500 * d1 * d1 / a) * d2 + (h[1] - 500 * d2 * d2 / a) * d1) / d;
    double needed = 17.456 * sqrt(d1 * d2 * wavelength / d);
    if (!(clearance < needed)) return 0;
    double grazing_radius = 500 * pow(d / (sqrt(h[0]) + sqrt(h[1])), 2);
    return (1 - clearance / needed) * fmax(0, first_term(grazing_radius, d, h, f));
}

/* The loss over a smooth Earth at the level of the scene's lowest ground, and how much of that the Bullington
 * method misses. Both fade in as the bulge grows to the lower antenna's height. */
typedef struct {
    double loss, beyond_bullington;
} smooth_earth;

static smooth_earth smooth_earth_of(const rf_environment *environment, double start_z, rf_screen end) {
    double bulge = bulge_at(end.run / 2, end.run);
    if (!environment->curved || bulge <= LEAST_BULGE) return (smooth_earth){0, 0};
    const rf_ground_facets *ground = rf_scene_ground_facets(environment->scene);
    double level = rf_ground_exists(ground) ? ground->lowest : rf_scene_floor(environment->scene);
    const double height[2] = {fmax(start_z - level, LEAST_HEIGHT), fmax(end.z - level, LEAST_HEIGHT)};
    double loss = sphere_loss(end.run, height, environment->wavelength);
    if (!(loss > 0)) return (smooth_earth){0, 0};
    rf_screen surface[SMOOTH_POINTS];
    for (int i = 0; i < SMOOTH_POINTS; i++) {
        double run = end.run * (i + 0.5) / SMOOTH_POINTS;
        surface[i] = (rf_screen){run, bulge_at(run, end.run), 0};
    }
    equivalent_edge edge = bullington_edge(surface, SMOOTH_POINTS, (rf_screen){.z = height[0]},
                                           (rf_screen){end.run, height[1], 0}, environment->wavelength);
    double share = fmin(1, (bulge - LEAST_BULGE) / fmin(height[0], height[1]));
    return (smooth_earth){share * loss, share * fmax(0, loss - bullington_loss(edge, end.run))};
}

static bool has_terrain(const rf_environment *environment, double length) {
    return environment->hilly || (environment->curved && bulge_at(length / 2, length) > LEAST_BULGE);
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
        out[kept++].z += environment->curved ? bulge_at(screens[i].run, length) : 0;
    }
    return kept;
}

static double loss_of_roofs(const rf_environment *environment, const rf_screen *screens, size_t count,
                            double start_z, rf_screen end) {
    return -rf_decibels(
        rf_rooftop_over(screens, count, start_z, end, thin_wall(environment), environment->wavelength)
            .shadow);
}

/* The hills join the roofs as one more edge, and are round as far as that edge adds to the loss. With no
 * roofs this is the Bullington method itself. */
static double loss_over(const rf_environment *environment, const rf_screen *screens, size_t count,
                        double start_z, rf_screen end, bool with_roofs) {
    rf_screen few[FEW_SCREENS], *some = count < FEW_SCREENS ? few : rf_alloc(count + 1, sizeof *some);
    size_t n = select_screens(environment, screens, count, true, end.run, some);
    equivalent_edge hills = bullington_edge(some, n, (rf_screen){.z = start_z}, end, environment->wavelength);
    double loss = bullington_loss(hills, end.run);
    n = with_roofs ? select_screens(environment, screens, count, false, end.run, some) : 0;
    double roofs = n ? loss_of_roofs(environment, some, n, start_z, end) : 0, both = roofs;
    if (n && loss > 0) {
        size_t at = n;
        for (; at && some[at - 1].run > hills.at.run; at--) some[at] = some[at - 1];
        some[at] = hills.at;
        both = fmax(roofs, loss_of_roofs(environment, some, n + 1, start_z, end));
    }
    if (some != few) free(some);
    loss = fmax(loss, both + roundness_loss(both - roofs, end.run));
    smooth_earth smooth = smooth_earth_of(environment, start_z, end);
    return fmax(loss + smooth.beyond_bullington, smooth.loss);
}

rf_rooftop rf_leg_over(const rf_environment *environment, const rf_screen *screens, size_t count,
                       double start_z, rf_screen end) {
    if (!has_terrain(environment, end.run))
        return rf_rooftop_over(screens, count, start_z, end, thin_wall(environment), environment->wavelength);
    rf_rooftop leg = rf_rooftop_edges(screens, count, start_z, end, environment->wavelength);
    if (leg.count)
        leg.shadow = (float)rf_from_decibels(-loss_over(environment, screens, count, start_z, end, true));
    return leg;
}

/* Whether it turns only by bouncing off the ground. */
static bool is_straight(const rf_environment *environment, const rf_path *path) {
    for (int k = 0; k < path->order; k++)
        if (path->kind[k] != RF_TRANSMISSION &&
            !(path->kind[k] == RF_REFLECTION && rf_facet_is(environment, path->facet[k], RF_FACET_GROUND)))
            return false;
    return true;
}

static rf_screen end_of(rf_v3 from, rf_v3 to) {
    return (rf_screen){rf_plan_distance(from, to), to.z, 0};
}

rf_fan *rf_fan_for_legs(const rf_environment *environment, rf_v3 centre) {
    const rf_fan_ground ground = {.flags =
                                      environment->hilly || environment->curved ? environment->flags : NULL,
                                  .ground = RF_FACET_GROUND,
                                  .curvature = environment->curved ? 1 / EARTH_RADIUS : 0};
    return rf_fan_new(rf_scene_facets(environment->scene), rf_scene_roof_grid(environment->scene), centre,
                      ground);
}

double rf_curve_share(const rf_environment *environment, rf_v3 from, rf_v3 to) {
    const double loss = environment->curved ? smooth_earth_of(environment, from.z, end_of(from, to)).loss : 0;
    return loss > 0 ? rf_from_decibels(-loss) : 1;
}

double rf_terrain_share(const rf_environment *environment, const rf_path *path, rf_fan *fan) {
    double loss = 0;
    if (is_straight(environment, path)) {
        rf_screen end = end_of(path->tx, path->rx);
        if (!has_terrain(environment, end.run)) return 1;
        rf_screens screens = {0};
        if (environment->hilly && fan) rf_fan_profile(fan, path->rx, &screens);
        else if (environment->hilly)
            rf_profile_between(rf_scene_ground_grid(environment->scene), path->tx, path->rx, &screens);
        loss = loss_over(environment, screens.at, screens.n, path->tx.z, end, false);
        free(screens.at);
    } else
        for (int k = 0; environment->curved && k <= path->order; k++) {
            rf_v3 from = rf_path_point(path, k - 1);
            loss += smooth_earth_of(environment, from.z, end_of(from, rf_path_point(path, k))).loss;
        }
    return loss > 0 ? rf_from_decibels(-loss) : 1;
}
