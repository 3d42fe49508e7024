#include "physics/field/field.h"

#include "physics/field/utd.h"

/* A path on its way to being a transfer. Leg k ends at point k. */
typedef struct {
    const rf_field_parameters *parameters;
    const rf_path_record *path;
    rf_v3 way[RF_MAX_POINTS + 1];
    double reach[RF_MAX_POINTS + 1]; /* the length from the transmitter to the end of each leg */
} legs;

/* The field so far, for each of two that were sent. */
typedef struct {
    rf_jones part;
    rf_basis basis;
} wave;

RF_SHARED wave wave_in(rf_basis basis) {
    return (wave){rf_jones_diagonal(1, 1), basis};
}

RF_SHARED rf_jones parts_in(const wave *w, rf_basis basis) {
    return rf_jones_turn(w->part, &w->basis, &basis);
}

/* Point -1 is the transmitter, and point `order` the receiver. */
RF_SHARED rf_v3 point_of(const rf_path_record *path, int k) {
    return k < 0 ? path->tx : k < path->order ? path->at[k].point : path->rx;
}

/* The nearest point before (way -1) or after (way 1) point k at which the path is not merely transmitted. */
RF_SHARED int next_turn(const rf_path_record *path, int k, int way) {
    do k += way;
    while (k >= 0 && k < path->order && path->at[k].kind == RF_TRANSMISSION);
    return k;
}

RF_SHARED const rf_slab *slab_at(const legs *l, int k) {
    return &l->parameters->slab[l->path->at[k].material];
}

RF_SHARED void measure(legs *l) {
    const rf_path_record *path = l->path;
    for (int k = 0; k <= path->order; k++) {
        rf_v3 leg = rf_sub(point_of(path, k), point_of(path, k - 1));
        const bool is_in_corner = k && path->at[k - 1].in_corner;
        l->way[k] = is_in_corner ? rf_reflected(l->way[k - 1], path->at[k - 1].normal)
                                 : rf_scale(leg, 1 / rf_norm(leg));
        l->reach[k] = (is_in_corner ? rf_dot(leg, l->way[k]) : rf_norm(leg)) + (k ? l->reach[k - 1] : 0);
    }
}

/* Across the plane of incidence. */
RF_SHARED rf_v3 transverse(rf_v3 in, rf_v3 normal) {
    rf_v3 across = rf_cross(in, normal);
    return rf_dot(across, across) < 1e-18 ? rf_across(in) : rf_unit(across);
}

RF_SHARED void meet_wall(const legs *l, int k, wave *w) {
    const rf_interaction *wall = &l->path->at[k];
    const rf_slab *slab = slab_at(l, k);
    rf_v3 in = l->way[k], normal = wall->normal, across = transverse(in, normal);
    bool reflects = wall->kind == RF_REFLECTION;
    double cosine = fabs(rf_dot(in, normal)), smooth = reflects ? slab->specular : slab->passing;
    rf_complex coefficient[2] = {1, 1};
    if (reflects) rf_slab_reflect(slab, cosine, coefficient);
    else if (wall->crossing == RF_CROSSES_SLAB) {
        rf_slab crossed = *slab;
        if (wall->thickness > 0) crossed.thickness = wall->thickness * l->parameters->wavenumber;
        rf_slab_transmit(&crossed, cosine, coefficient);
    } else if (wall->crossing == RF_CROSSES_OTHER_FACE) smooth = 1;
    w->part = parts_in(w, (rf_basis){{across, rf_cross(across, in)}});
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) w->part.at[i][j] *= coefficient[i] * smooth;
    w->basis = (rf_basis){{across, rf_cross(across, l->way[k + 1])}};
}

RF_FOR_DEVICE void rf_wall_shares(const rf_slab *slab, rf_v3 in, rf_v3 normal, bool through,
                                  double share[2]) {
    rf_complex coefficient[2];
    (through ? rf_slab_transmit : rf_slab_reflect)(slab, fabs(rf_dot(in, normal)), coefficient);
    double across = pow(rf_dot(transverse(in, normal), rf_spherical(in).axis[0]), 2);
    share[0] = across * rf_power_of(coefficient[0]) + (1 - across) * rf_power_of(coefficient[1]);
    share[1] = (1 - across) * rf_power_of(coefficient[0]) + across * rf_power_of(coefficient[1]);
}

/* A square metre of wall scatters the wave, which keeps its zenith and azimuth parts but for the
 * cross-polarisation.  */
RF_SHARED void scatter(const legs *l, int k, wave *w) {
    const rf_slab *slab = slab_at(l, k);
    const rf_roughness *rough = &slab->roughness;
    rf_v3 in = l->way[k], out = l->way[k + 1], normal = l->path->at[k].normal;
    if (rf_dot(in, normal) > 0) normal = rf_negated(normal);
    bool through = rf_dot(out, normal) < 0;
    double share[2] = {1, 1}, total = l->reach[l->path->order];
    if (l->path->at[k].crossing == RF_CROSSES_SLAB) rf_wall_shares(slab, in, normal, through, share);
    double density = rf_scattering_density(rough, in, through ? rf_reflected(out, normal) : out, normal);
    if (through) density *= RF_SCATTERED_ONWARD;
    double size = rough->coefficient * sqrt(density * -rf_dot(in, normal)) * total /
                  (l->reach[k] * (total - l->reach[k]));
    rf_complex phase = size * rf_phasor(l->path->scattering_phase);
    double kept = sqrt(1 - rough->xpd), crossed = sqrt(rough->xpd);
    rf_complex zenith = phase * sqrt(share[0]), azimuth = phase * sqrt(share[1]);
    rf_jones matrix = {{{kept * zenith, -crossed * azimuth}, {crossed * zenith, kept * azimuth}}};
    *w = (wave){rf_jones_product(matrix, parts_in(w, rf_spherical(in))), rf_spherical(out)};
}

RF_SHARED rf_diffraction diffraction_at(const legs *l, int k, const rf_wedge_record *wedge) {
    rf_diffraction d;
    d.wedge = wedge->wedge;
    d.in = l->way[k];
    d.out = l->way[k + 1];
    d.pierced = wedge->pierced;
    for (int end = 0; end < 2; end++) {
        const rf_v3 turn = point_of(l->path, next_turn(l->path, k, 2 * end - 1));
        d.slab[end] = &l->parameters->slab[wedge->material[end]];
        d.grazing[end] = RF_SAME_WALL / rf_distance(l->path->at[k].point, turn);
    }
    return d;
}

/* Takes the wave over the wedge at point k, and over a later one if there is one. Returns the last of
 * them. */
RF_SHARED int diffract(const legs *l, int k, wave *w) {
    int last = l->path->order - 1;
    while (l->path->at[last].kind != RF_DIFFRACTION) last--;
    rf_diffraction at[2] = {diffraction_at(l, k, &l->path->wedge[0])};
    double total = l->reach[l->path->order];
    rf_jones matrix;
    if (last == k) {
        at[1] = at[0];
        const double length[2] = {l->reach[k], total - l->reach[k]};
        matrix = rf_diffract_once(at, length, l->parameters->wavenumber);
    } else {
        at[1] = diffraction_at(l, last, &l->path->wedge[1]);
        wave between = wave_in(rf_edge_basis(&at[0].wedge, at[0].out));
        rf_v3 hard = between.basis.axis[1];
        for (int i = k + 1; i < last; i++) {
            meet_wall(l, i, &between);
            if (l->path->at[i].kind == RF_REFLECTION) hard = rf_reflected(hard, l->path->at[i].normal);
        }
        rf_basis second = rf_edge_basis(&at[1].wedge, at[1].in);
        const double length[3] = {l->reach[k], l->reach[last] - l->reach[k], total - l->reach[last]};
        matrix = rf_diffract_twice(at, parts_in(&between, second), rf_dot(hard, second.axis[1]),
                                   next_turn(l->path, k, 1) == last, length, l->parameters->wavenumber);
    }
    *w = (wave){rf_jones_product(matrix, parts_in(w, rf_edge_basis(&at[0].wedge, at[0].in))),
                rf_edge_basis(&at[1].wedge, at[1].out)};
    return last;
}

/* Foliage, entry, air and rain. Half of the rain's loss goes by each antenna's polarisation. */
RF_SHARED void absorb(const legs *l, rf_transfer *t) {
    const double depth = l->path->foliage_depth;
    t->foliage_loss = depth > 0 ? (float)rf_foliage_loss(l->parameters->foliage, depth) : 0;
    t->entry_loss = (float)l->path->entry_loss;
    const double nepers = M_LN10 / 20, *air = l->parameters->air_loss;
    double loss = t->foliage_loss + t->entry_loss + air[0] * t->length;
    if (loss > 0) t->gain = rf_jones_scale(t->gain, exp(-nepers * loss));
    if (air[1] == air[0]) return;
    double horizontal = exp(-nepers * (air[1] - air[0]) * t->length / 2);
    for (int k = 0; k < 2; k++) {
        t->gain.at[k][1] *= horizontal;
        t->gain.at[1][k] *= horizontal;
    }
}

/* Each point that moves shortens the path at the rate v . (out - in). */
RF_SHARED double shortening_of(const legs *l) {
    double rate = 0;
    for (int k = 0; k < l->path->order; k++)
        rate += rf_dot(l->path->at[k].velocity, rf_sub(l->way[k + 1], l->way[k]));
    return rate;
}

RF_FOR_DEVICE rf_transfer rf_field_of(const rf_path_record *path, const rf_field_parameters *parameters) {
    legs l;
    l.parameters = parameters;
    l.path = path;
    measure(&l);
    rf_transfer t = {.leaving = l.way[0],
                     .arriving = rf_negated(l.way[path->order]),
                     .length = l.reach[path->order],
                     .is_stopped = path->is_stopped};
    if (t.is_stopped) return t;
    /* A rooftop leg stays in its vertical plane, so the wave keeps its zenith and azimuth parts. */
    int k = 0;
    while (k < path->order && path->at[k].kind == RF_ROOFTOP) k++;
    wave w = wave_in(rf_spherical(l.way[k]));
    for (; k < path->order; k++) {
        if (path->at[k].kind == RF_DIFFRACTION) k = diffract(&l, k, &w);
        else if (path->at[k].kind == RF_SCATTERING) scatter(&l, k, &w);
        else meet_wall(&l, k, &w);
    }
    double size = parameters->wavelength / (4 * RF_PI * t.length) * sqrt(path->weight * path->shadow);
    t.gain = rf_jones_scale(parts_in(&w, rf_spherical(t.arriving)), size);
    absorb(&l, &t);
    t.shortening = shortening_of(&l);
    return t;
}
