#include "em/channel.h"

#include <stdatomic.h>

#define VACUUM_PERMITTIVITY 8.8541878188e-12

bool rf_expect_metres(const rf_scene *scene, rf_error *err) {
    return scene->metre == 1 ||
           rf_fail(err, "%s: has been moved by canon --apply, so it is not in metres; leave out --apply",
                   scene->name);
}

rf_slab *rf_slabs_of(rf_radio *radio, const rf_scene *scene, rf_error *err) {
    rf_slab *slabs = rf_alloc(scene->material.n, sizeof *slabs);
    rf_bytes outside = {0};
    double omega = 2 * RF_PI * radio->frequency;
    bool ok = rf_expect_metres(scene, err);
    for (size_t i = 0; ok && i < scene->material.n; i++) {
        const rf_material *material = &scene->material.at[i];
        double permittivity, conductivity;
        ok = rf_material_check(material, err) || rf_fail_in(err, "%s", scene->name);
        if (!rf_material_at(material, radio->frequency, &permittivity, &conductivity))
            rf_list_name(&outside, material->name);
        slabs[i] = (rf_slab){permittivity - I * (conductivity / (omega * VACUUM_PERMITTIVITY)),
                             material->thickness * omega / RF_LIGHT_SPEED};
    }
    if (ok && outside.n && !atomic_exchange(&radio->warned, true))
        rf_warn("%g GHz is outside the range that ITU-R P.2040 states for %s; its formulas are extrapolated, "
                "unless you give your own values with scenegen --material",
                radio->frequency / 1e9, outside.at);
    free(outside.at);
    if (!ok) free(slabs);
    return ok ? slabs : NULL;
}

/* ITU-R P.2040's single-layer slab: the coefficients for a field across and along the plane of incidence. */
static void reflect(const rf_slab *slab, double cosine, double complex coefficient[2]) {
    double complex root = csqrt(slab->permittivity - (1 - cosine * cosine)),
                   there_and_back = cexp(-2 * I * slab->thickness * root);
    const double complex near[2] = {cosine, slab->permittivity * cosine};
    for (int k = 0; k < 2; k++) {
        double complex face = (near[k] - root) / (near[k] + root);
        coefficient[k] = face * (1 - there_and_back) / (1 - face * face * there_and_back);
    }
}

/* A field as its components along two directions at right angles. */
typedef struct {
    rf_v3 axis[2];
    double complex part[2];
} field;

static double complex along(const field *e, rf_v3 direction) {
    return e->part[0] * rf_dot(e->axis[0], direction) + e->part[1] * rf_dot(e->axis[1], direction);
}

static rf_v3 normal_of(const rf_scene *scene, uint32_t facet) {
    const uint32_t *corner = scene->triangle.at[facet].corner;
    const rf_v3 *v = scene->vertex.at;
    return rf_unit(rf_cross(rf_sub(v[corner[1]], v[corner[0]]), rf_sub(v[corner[2]], v[corner[0]])));
}

double complex rf_path_gain(const rf_radio *radio, const rf_slab *slabs, const rf_batch *batch, size_t link,
                            rf_path path) {
    rf_v3 tx = batch->tx.at[link], rx = batch->rx.at[link],
          in = rf_unit(rf_sub(path.order ? path.point[0] : rx, tx));
    const rf_antenna *antenna = &radio->tx[RF_MIN(batch->transmitter.at[link], radio->transmitters - 1)];
    field e = {{rf_antenna_field(antenna, in), {0, 0, 0}}, {1, 0}};
    for (int k = 0; k < path.order; k++) {
        rf_v3 normal = normal_of(batch->scene, path.facet[k]),
              out = rf_unit(rf_sub(k + 1 < path.order ? path.point[k + 1] : rx, path.point[k]));
        rf_v3 across = rf_cross(in, normal);
        across = rf_norm(across) < 1e-9 ? rf_across(in) : rf_unit(across);
        double complex coefficient[2];
        reflect(&slabs[batch->scene->material_of.at[path.facet[k]]], fabs(rf_dot(in, normal)), coefficient);
        e = (field){{across, rf_cross(across, out)},
                    {coefficient[0] * along(&e, across), coefficient[1] * along(&e, rf_cross(across, in))}};
        in = out;
    }
    return along(&e, rf_antenna_field(&radio->rx, rf_scale(in, -1))) *
           (RF_LIGHT_SPEED / radio->frequency / (4 * RF_PI * rf_path_length(tx, rx, path.order, path.point)));
}

rf_tap rf_tap_of(const rf_radio *radio, const rf_slab *slabs, const rf_batch *batch, size_t link,
                 rf_path path) {
    rf_v3 tx = batch->tx.at[link], rx = batch->rx.at[link];
    const rf_v3 way[2] = {rf_sub(path.order ? path.point[0] : rx, tx),
                          rf_sub(path.order ? path.point[path.order - 1] : tx, rx)};
    rf_tap tap = {.gain = rf_path_gain(radio, slabs, batch, link, path),
                  .length = rf_path_length(tx, rx, path.order, path.point)};
    if (radio->baseband) tap.gain *= rf_carrier(radio->frequency, tap.length);
    tap.delay = tap.length / RF_LIGHT_SPEED;
    for (size_t end = 0; end < 2; end++) {
        double run = sqrt(way[end].x * way[end].x + way[end].y * way[end].y);
        tap.angle[2 * end] = atan2(run, way[end].z);
        tap.angle[2 * end + 1] = run > 1e-12 * fabs(way[end].z) ? atan2(way[end].y, way[end].x) : 0;
    }
    return tap;
}

rf_channel rf_channel_of(const rf_tap *taps, size_t count) {
    double total = 0, mean = 0, variance = 0, rest = 0;
    size_t strongest = 0;
    for (size_t i = 0; i < count; i++) {
        total += rf_power_of(taps[i].gain);
        mean += rf_power_of(taps[i].gain) * (taps[i].delay - taps->delay);
        if (rf_power_of(taps[i].gain) > rf_power_of(taps[strongest].gain)) strongest = i;
    }
    if (!(total > 0)) return (rf_channel){INFINITY, NAN, NAN};
    for (size_t i = 0; i < count; i++) {
        variance += rf_power_of(taps[i].gain) * pow(taps[i].delay - taps->delay - mean / total, 2);
        if (i != strongest) rest += rf_power_of(taps[i].gain);
    }
    return (rf_channel){-rf_decibels(total), sqrt(variance / total),
                        rest > 0 ? rf_decibels(rf_power_of(taps[strongest].gain) / rest) : INFINITY};
}
