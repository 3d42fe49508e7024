#include "em/field.h"

#include "core/random.h"
#include "em/terrain.h"
#include "em/utd.h"
#include "em/walls.h"
#include "path/check.h"

/* A path on its way to being a transfer. Leg k ends at point k. */
typedef struct {
    const rf_environment *environment;
    const rf_mesh *mesh;
    const rf_path *path;
    rf_v3 way[RF_MAX_POINTS + 1];
    double reach[RF_MAX_POINTS + 1]; /* the length from the transmitter to the end of each leg */
    rf_crossing_rules crossing;
} legs;

/* The field so far, for each of two that were sent. */
typedef struct {
    rf_jones part;
    rf_basis basis;
} wave;

static wave wave_in(rf_basis basis) {
    return (wave){rf_jones_diagonal(1, 1), basis};
}

static rf_jones parts_in(const wave *w, rf_basis basis) {
    return rf_jones_turn(w->part, &w->basis, &basis);
}

static rf_v3 normal_at(const legs *l, int k) {
    return l->mesh->facet[l->path->facet[k]].plane.normal;
}

static void measure(legs *l) {
    for (int k = 0; k <= l->path->order; k++) {
        rf_v3 leg = rf_sub(rf_path_point(l->path, k), rf_path_point(l->path, k - 1));
        double length = rf_norm(leg);
        l->reach[k] = length + (k ? l->reach[k - 1] : 0);
        l->way[k] = rf_in_corner(l->mesh, l->path, k - 1) ? rf_reflected(l->way[k - 1], normal_at(l, k - 1))
                                                          : rf_scale(leg, 1 / length);
    }
}

/* Across the plane of incidence. */
static rf_v3 transverse(rf_v3 in, rf_v3 normal) {
    rf_v3 across = rf_cross(in, normal);
    return rf_dot(across, across) < 1e-18 ? rf_across(in) : rf_unit(across);
}

static void meet_wall(const legs *l, int k, wave *w) {
    const rf_slab *slab = rf_environment_slab(l->environment, l->path->facet[k]);
    rf_v3 in = l->way[k], normal = normal_at(l, k), across = transverse(in, normal);
    bool reflects = l->path->kind[k] == RF_REFLECTION;
    double cosine = fabs(rf_dot(in, normal)), smooth = reflects ? slab->specular : slab->passing;
    double complex coefficient[2] = {1, 1};
    if (reflects) rf_slab_reflect(slab, cosine, coefficient);
    else if (!(l->crossing.free >> k & 1)) {
        rf_slab crossed = *slab;
        if (l->crossing.thickness[k] > 0)
            crossed.thickness = l->crossing.thickness[k] * l->environment->wavenumber;
        rf_slab_transmit(&crossed, cosine, coefficient);
    } else if (!rf_is_shell(l->environment, l->path->facet[k])) smooth = 1;
    w->part = parts_in(w, (rf_basis){{across, rf_cross(across, in)}});
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) w->part.at[i][j] *= coefficient[i] * smooth;
    w->basis = (rf_basis){{across, rf_cross(across, l->way[k + 1])}};
}

void rf_wall_shares(const rf_slab *slab, rf_v3 in, rf_v3 normal, bool through, double share[2]) {
    double complex coefficient[2];
    (through ? rf_slab_transmit : rf_slab_reflect)(slab, fabs(rf_dot(in, normal)), coefficient);
    double across = pow(rf_dot(transverse(in, normal), rf_spherical(in).axis[0]), 2);
    share[0] = across * rf_power_of(coefficient[0]) + (1 - across) * rf_power_of(coefficient[1]);
    share[1] = (1 - across) * rf_power_of(coefficient[0]) + across * rf_power_of(coefficient[1]);
}

/* A square metre of wall scatters the wave, which keeps its zenith and azimuth parts but for the
 * cross-polarisation. Its phase belongs to the patch alone, so the field is continuous along a route. */
static void scatter(const legs *l, int k, wave *w) {
    const rf_slab *slab = rf_environment_slab(l->environment, l->path->facet[k]);
    const rf_roughness *rough = &slab->roughness;
    rf_v3 in = l->way[k], out = l->way[k + 1], normal = normal_at(l, k);
    if (rf_dot(in, normal) > 0) normal = rf_negated(normal);
    bool through = rf_dot(out, normal) < 0;
    double share[2] = {1, 1}, total = l->reach[l->path->order];
    if (!(l->crossing.free >> k & 1)) rf_wall_shares(slab, in, normal, through, share);
    double density = rf_scattering_density(rough, in, through ? rf_reflected(out, normal) : out, normal);
    if (through) density *= RF_SCATTERED_ONWARD;
    double size = rough->coefficient * sqrt(density * -rf_dot(in, normal)) * total /
                  (l->reach[k] * (total - l->reach[k]));
    rf_rng rng =
        rf_rng_for(rf_hash(l->environment->rules.seed, &l->path->point[k], sizeof(rf_v3)), RF_RNG_PHASE, 0);
    double complex phase = size * rf_phasor(rf_uniform(&rng, 0, 2 * RF_PI));
    double kept = sqrt(1 - rough->xpd), crossed = sqrt(rough->xpd);
    double complex zenith = phase * sqrt(share[0]), azimuth = phase * sqrt(share[1]);
    rf_jones matrix = {{{kept * zenith, -crossed * azimuth}, {crossed * zenith, kept * azimuth}}};
    *w = (wave){rf_jones_product(matrix, parts_in(w, rf_spherical(in))), rf_spherical(out)};
}

static rf_diffraction diffraction_at(const legs *l, int k, const rf_wedge *known) {
    const rf_path *path = l->path;
    rf_diffraction d = {.in = l->way[k], .out = l->way[k + 1]};
    uint32_t across;
    if (known) d.wedge = *known;
    else
        rf_wedge_at(rf_scene_mesh(l->environment->scene), path->point[k],
                    rf_side_of(l->mesh, path->facet[k], path->side[k]).along, &d.wedge, &across);
    for (int end = 0; end < 2; end++) {
        d.slab[end] = rf_environment_slab(
            l->environment, d.wedge.facet[end] == RF_ABSENT ? path->facet[k] : d.wedge.facet[end]);
        d.grazing[end] =
            RF_SAME_WALL /
            rf_distance(path->point[k], rf_path_point(path, rf_path_next_turn(path, k, 2 * end - 1)));
    }
    d.pierced = !rf_is_shell(l->environment, path->facet[k]) &&
                rf_rules_allow(&l->environment->rules, rf_path_count(path, RF_REFLECTION),
                               rf_path_count(path, RF_DIFFRACTION) - 1,
                               rf_path_count(path, RF_TRANSMISSION) + (rf_wedge_is_thin(&d.wedge) ? 1 : 2));
    return d;
}

/* Takes the wave over the wedge at point k, and over a later one if there is one. Returns the last of
 * them. */
static int diffract(const legs *l, int k, const rf_wedge *known, wave *w) {
    int last = l->path->order - 1;
    while (l->path->kind[last] != RF_DIFFRACTION) last--;
    rf_diffraction at[2] = {diffraction_at(l, k, known)};
    double total = l->reach[l->path->order];
    rf_jones matrix;
    if (last == k) {
        at[1] = at[0];
        matrix = rf_diffract_once(at, (const double[]){l->reach[k], total - l->reach[k]},
                                  l->environment->wavenumber);
    } else {
        at[1] = diffraction_at(l, last, known ? known + 1 : NULL);
        wave between = wave_in(rf_edge_basis(&at[0].wedge, at[0].out));
        rf_v3 hard = between.basis.axis[1];
        for (int i = k + 1; i < last; i++) {
            meet_wall(l, i, &between);
            if (l->path->kind[i] == RF_REFLECTION) hard = rf_reflected(hard, normal_at(l, i));
        }
        rf_basis second = rf_edge_basis(&at[1].wedge, at[1].in);
        matrix = rf_diffract_twice(
            at, parts_in(&between, second), rf_dot(hard, second.axis[1]),
            rf_path_next_turn(l->path, k, 1) == last,
            (const double[]){l->reach[k], l->reach[last] - l->reach[k], total - l->reach[last]},
            l->environment->wavenumber);
    }
    *w = (wave){rf_jones_product(matrix, parts_in(w, rf_edge_basis(&at[0].wedge, at[0].in))),
                rf_edge_basis(&at[1].wedge, at[1].out)};
    return last;
}

/* A search gives a rooftop leg's shadow at its own frequency. At another, it is worked out again. */
static double shadow_of(const legs *l) {
    const rf_path *path = l->path;
    int roofs = rf_path_count(path, RF_ROOFTOP);
    if (!isnan(path->shadow) && l->environment->frequency == rf_rules_frequency(&l->environment->rules))
        return path->shadow;
    rf_v3 stop = rf_path_point(path, roofs);
    rf_v3 end = rf_path_has(path, roofs, RF_SCATTERING)
                    ? stop
                    : rf_step(stop, l->reach[path->order] - l->reach[roofs], l->way[roofs]);
    rf_screens screens = {0};
    rf_profile_between(rf_scene_roof_grid(l->environment->scene), path->tx, stop, &screens);
    rf_rooftop leg = rf_leg_over(l->environment, screens.at, screens.n, path->tx.z,
                                 (rf_screen){rf_plan_distance(path->tx, end), end.z, 0});
    free(screens.at);
    return leg.shadow;
}

/* Each point that moves shortens the path at the rate v . (out - in). */
static double shortening_of(const legs *l) {
    const rf_scene *scene = l->environment->scene;
    double rate = 0;
    for (int k = 0; scene->object_of.n && k < l->path->order; k++)
        rate += rf_dot(scene->object.at[scene->object_of.at[l->path->facet[k]]].velocity,
                       rf_sub(l->way[k + 1], l->way[k]));
    return rate;
}

/* Foliage, entry, air and rain. Half of the rain's loss goes by each antenna's polarisation. */
static void absorb(const legs *l, rf_transfer *t) {
    const rf_environment *environment = l->environment;
    double depth = environment->foliage.rate > 0 ? rf_foliage_depth(environment->scene, l->path) : 0;
    t->foliage_loss = depth > 0 ? (float)rf_foliage_loss(environment->foliage, depth) : 0;
    t->entry_loss = (float)l->crossing.entry_loss;
    const double nepers = M_LN10 / 20, *air = environment->air_loss;
    double loss = t->foliage_loss + t->entry_loss + air[0] * t->length;
    if (loss > 0) t->gain = rf_jones_scale(t->gain, exp(-nepers * loss));
    if (air[1] == air[0]) return;
    double horizontal = exp(-nepers * (air[1] - air[0]) * t->length / 2);
    for (int k = 0; k < 2; k++) {
        t->gain.at[k][1] *= horizontal;
        t->gain.at[1][k] *= horizontal;
    }
}

static rf_transfer transfer_of(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge,
                               bool shadow_known) {
    legs l;
    l.environment = environment;
    l.mesh = rf_scene_facets(environment->scene);
    l.path = path;
    l.crossing = rf_crossing_rules_of(environment, path);
    measure(&l);
    rf_transfer t = {
        .leaving = l.way[0], .arriving = rf_negated(l.way[path->order]), .length = l.reach[path->order]};
    if ((t.is_stopped = l.crossing.stopped)) return t;
    /* A rooftop leg comes first and stays in its vertical plane, so the wave keeps its zenith and azimuth
     * parts. */
    int k = 0;
    while (rf_path_has(path, k, RF_ROOFTOP)) k++;
    double shadow = k                                    ? (shadow_known ? path->shadow : shadow_of(&l))
                    : environment->rules.physics.terrain ? rf_terrain_share(environment, path)
                                                         : 1;
    wave w = wave_in(rf_spherical(l.way[k]));
    for (; k < path->order; k++) {
        if (path->kind[k] == RF_DIFFRACTION) k = diffract(&l, k, wedge, &w);
        else if (path->kind[k] == RF_SCATTERING) scatter(&l, k, &w);
        else meet_wall(&l, k, &w);
    }
    double size = environment->wavelength / (4 * RF_PI * t.length) * sqrt(path->weight * shadow);
    t.gain = rf_jones_scale(parts_in(&w, rf_spherical(t.arriving)), size);
    absorb(&l, &t);
    if (environment->moves) t.shortening = shortening_of(&l);
    return t;
}

rf_transfer rf_path_transfer(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge) {
    return transfer_of(environment, path, wedge, false);
}

rf_transfer rf_transfer_with_shadow(const rf_environment *environment, const rf_path *path) {
    return transfer_of(environment, path, NULL, true);
}
