#include "physics/field/utd.h"

#include "physics/field/transition.h"

/* Any face reflects with -1 at grazing, but a conductor only within an angle so small that no ray feels
 * it. */
#define CONDUCTOR 1e4 /* the size of its permittivity */
/* The least grazing angle that a conductor is taken at, away from its reflection. */
#define CONDUCTOR_ANGLE 0.05
#define TINY_ANGLE 1e-6 /* radians, under which a ratio of sines takes its limit */
/* Two edges this near, in radians of phase, are half one edge and half two. Past the second they are two. */
#define HALF_MERGED 1.5
#define APART 6.0
#define SLOPE_STEP 1e-4   /* radians, for derivatives */
#define SHADOWS_TRADE 0.5 /* radians between the legs, within which the shadow terms' slopes fade */

enum { SHADOW, FAR_SHADOW, MIRROR_0, MIRROR_1, TERMS };

/* In the source's symbols: the opening is n pi, the legs are at phi' and phi, and beta is their angle to the
 * edge. */
typedef struct {
    double n, phi_in, phi_out, sin_beta, cos_beta;
    int terms;
    double offset[TERMS]; /* the angle from each term's boundary; positive on the lit side */
    double tilt[TERMS];   /* the sine between its ray and the face that ends it */
    rf_jones matrix[TERMS];
} coefficient;

RF_FOR_DEVICE double rf_wedge_angle(const rf_wedge *wedge, double opening, rf_v3 direction) {
    double angle = atan2(rf_dot(rf_wedge_normal(wedge, 0), direction), rf_dot(wedge->face[0], direction));
    if (angle < 0) angle += 2 * RF_PI;
    return angle <= opening ? angle : angle - opening < 2 * RF_PI - angle ? opening : 0;
}

RF_SHARED void set_offsets(double opening, double phi_in, double phi_out, double offset[TERMS]) {
    const double angle[TERMS] = {-fabs(phi_out - phi_in), fabs(phi_out - phi_in), -(phi_out + phi_in),
                                 phi_out + phi_in};
    for (int i = 0; i < TERMS; i++) {
        offset[i] = RF_PI + angle[i];
        offset[i] += offset[i] > opening ? -2 * opening : offset[i] < -opening ? 2 * opening : 0;
    }
}

RF_SHARED coefficient angles_of(const rf_diffraction *d) {
    double opening = rf_wedge_opening(&d->wedge);
    coefficient c = {.n = opening / RF_PI,
                     .phi_in = rf_wedge_angle(&d->wedge, opening, rf_negated(d->in)),
                     .phi_out = rf_wedge_angle(&d->wedge, opening, d->out),
                     .cos_beta = rf_dot(rf_add(d->in, d->out), d->wedge.along) / 2,
                     .terms = TERMS};
    c.sin_beta = sqrt(fmax(1 - c.cos_beta * c.cos_beta, TINY_ANGLE * TINY_ANGLE));
    return c;
}

/* A face's two coefficients as a matrix in the edge's basis, for a ray at the angle psi from the face.
 * `cross` is the sign and share of the off-diagonal part, and `flip` is -1 for a reflection. */
RF_SHARED rf_jones in_edge_basis(const coefficient *c, const rf_complex face[2], double psi, double cross,
                                 double flip) {
    double x = cos(psi), y = c->cos_beta * sin(psi), size = x * x + y * y;
    double straight = size > 0 ? x * x / size : 1;
    rf_complex mixed = size > 0 ? (face[1] - flip * face[0]) * (cross * x * y / size) : 0;
    return (rf_jones){{{face[0] * straight + flip * face[1] * (1 - straight), flip * mixed},
                       {mixed, face[1] * straight + flip * face[0] * (1 - straight)}}};
}

RF_SHARED bool conducts(const rf_slab *slab) {
    return rf_power_of(slab->permittivity) > CONDUCTOR * CONDUCTOR;
}

RF_SHARED void reflect_at(const rf_slab *slab, double cosine, rf_complex face[2]) {
    rf_slab_reflect(slab, fmax(cosine, RF_LEAST_COSINE), face);
    face[0] *= slab->specular;
    face[1] *= slab->specular;
}

/* The grazing angle of whichever leg is nearer the face. */
RF_SHARED double nearer_angle(const coefficient *c, int face) {
    return face ? c->n * RF_PI - fmax(c->phi_in, c->phi_out) : fmin(c->phi_in, c->phi_out);
}

RF_SHARED rf_jones reflection(const coefficient *c, const rf_slab *slab, int face) {
    double psi = fmin(nearer_angle(c, face), RF_PI / 2), cosine = c->sin_beta * sin(psi);
    if (conducts(slab))
        cosine =
            fmax(cosine, psi > 0 ? fmin(CONDUCTOR_ANGLE, fabs(c->offset[MIRROR_0 + face])) : CONDUCTOR_ANGLE);
    rf_complex coefficients[2];
    reflect_at(slab, cosine, coefficients);
    /* The polarisations mix one way if the nearer leg comes in, and the other way if it goes out. */
    double cross = rf_clamp(sin((c->phi_in - c->phi_out) / 2) / fmax(cos(psi), TINY_ANGLE), -1, 1);
    return in_edge_basis(c, coefficients, psi, cross, -1);
}

RF_SHARED rf_jones transmission(const coefficient *c, const rf_slab *slab, int face) {
    double psi = nearer_angle(c, face);
    rf_complex coefficients[2];
    rf_slab_transmit(slab, c->sin_beta * fabs(sin(psi)), coefficients);
    return rf_jones_scale(in_edge_basis(c, coefficients, psi, face ? 1 : -1, 1), slab->passing);
}

/* The wave through the walls does not end at the shadow boundary, so only the rest is made up for (Burnside
 * and Burgener, 1983). That fades toward the source, where the order of the faces would change. */
RF_SHARED rf_jones shadow_matrix(const coefficient *c, const rf_diffraction *d) {
    rf_jones whole = rf_jones_diagonal(1, 1);
    if (!d->pierced) return whole;
    rf_jones through = transmission(c, d->slab[0], 0);
    if (!rf_wedge_is_thin(&d->wedge)) {
        rf_jones other = transmission(c, d->slab[1], 1);
        through =
            c->phi_in < c->phi_out ? rf_jones_product(other, through) : rf_jones_product(through, other);
    }
    return rf_jones_step(whole, -pow(sin((c->phi_out - c->phi_in) / 2), 2), through);
}

/* The far term has both faces' matrices, as in Holm (2000), so that a wave along a lossy face vanishes. The
 * face that is nearer the source comes first. */
RF_SHARED void set_terms(coefficient *c, const rf_diffraction *d) {
    double opening = c->n * RF_PI;
    set_offsets(opening, c->phi_in, c->phi_out, c->offset);
    for (int face = 0; face < 2; face++) {
        c->matrix[MIRROR_0 + face] = reflection(c, d->slab[face], face);
        c->tilt[MIRROR_0 + face] = fabs(sin(nearer_angle(c, face)));
    }
    c->tilt[SHADOW] = c->tilt[FAR_SHADOW] = fmax(c->tilt[MIRROR_0], c->tilt[MIRROR_1]);
    c->matrix[SHADOW] = shadow_matrix(c, d);
    double forward = c->phi_out * (opening - c->phi_in), backward = c->phi_in * (opening - c->phi_out);
    double share = forward + backward > 0 ? forward / (forward + backward) : 0.5;
    c->matrix[FAR_SHADOW] =
        rf_jones_step(rf_jones_scale(rf_jones_product(c->matrix[MIRROR_1], c->matrix[MIRROR_0]), share),
                      1 - share, rf_jones_product(c->matrix[MIRROR_0], c->matrix[MIRROR_1]));
}

/* cot(offset / 2n) F(k L a), with a = 2 sin^2(offset / 2). `lit` settles its sign on the boundary. */
RF_SHARED rf_complex term_at(double n, double offset, double kl, bool lit) {
    double sine = fabs(sin(offset / 2)), root = sqrt(2 * kl);
    double ratio = fabs(offset) > TINY_ANGLE ? sine / tan(fabs(offset) / (2 * n)) : n;
    return (lit ? ratio : -ratio) * root * rf_transition(root * sine);
}

/* A ray that passes within RF_EPSILON of a face's rim is stopped, and none reflects there. So a boundary lies
 * that far to the lit side, and a receiver exactly on it is in shadow. */
RF_SHARED bool is_lit(const coefficient *c, int term, double distance) {
    return c->offset[term] * distance / c->sin_beta > RF_EPSILON * fmax(c->tilt[term], RF_PARALLEL);
}

RF_SHARED rf_complex prefactor(double n, double wavenumber) {
    return -(1 - I) / (4 * n * sqrt(RF_PI * wavenumber)); /* -exp(-j pi / 4) / (2 n sqrt(2 pi k)) */
}

/* With all of its terms but the one that is `left_out`, which may be TERMS for none. */
RF_SHARED rf_jones one_wedge(const rf_diffraction *at, const double length[2], double wavenumber,
                             int left_out) {
    coefficient c = angles_of(at);
    set_terms(&c, at);
    double distance = length[0] * length[1] / (length[0] + length[1]) * c.sin_beta * c.sin_beta;
    rf_jones sum = rf_jones_diagonal(0, 0);
    for (int i = 0; i < TERMS; i++)
        if (i != left_out)
            sum = rf_jones_step(
                sum, term_at(c.n, c.offset[i], wavenumber * distance, is_lit(&c, i, distance)), c.matrix[i]);
    return rf_jones_scale(sum, prefactor(c.n, wavenumber) / sqrt(distance));
}

RF_FOR_DEVICE rf_jones rf_diffract_once(const rf_diffraction *at, const double length[2], double wavenumber) {
    return one_wedge(at, length, wavenumber, TERMS);
}

RF_FOR_DEVICE double rf_diffraction_bound(double opening, double angle_in, double angle_out, double sine,
                                          const double length[2], double wavenumber) {
    double offset[TERMS], sum = 0;
    double scale =
        1 / (sine * sqrt(2 * RF_PI * wavenumber * length[0] * length[1] / (length[0] + length[1])));
    set_offsets(opening, angle_in, angle_out, offset);
    /* |F| is under 1, and cot x under 1 / x. The shadow's matrix may be as large as 2. */
    for (int i = 0; i < TERMS; i++) sum += (i == SHADOW ? 2 : 1) * fmin(0.5, scale / fabs(offset[i]));
    return sum;
}

/* Two wedges, with one transition function for each pair of terms. man/theory.md derives this form. */
typedef struct {
    coefficient edge[2];
    double distance[2]; /* each wedge's L, with the ray held at the other wedge */
    double coupling;    /* w: how a shift across one edge goes with one across the other, from -1 to 1 */
    double wavenumber;
} pair;

/* Times the transition function, `value` gives the term, and `slope` its change with the angle. */
typedef struct {
    rf_fresnel_term fresnel;
    double value, slope;
} pair_term;

RF_SHARED pair_term term_of(const pair *p, int k, int term) {
    const coefficient *c = &p->edge[k];
    double size = fabs(c->offset[term]), root = sqrt(2 * p->wavenumber * p->distance[k]);
    double sine = fabs(sin(size / 2)), x = root * sine;
    double ratio = size > TINY_ANGLE ? sine / sin(size / (2 * c->n)) : c->n;
    double sign = is_lit(c, term, p->distance[k]) ? 1 : -1;
    return (pair_term){.fresnel = {x, rf_transition(x)},
                       .value = sign * root * ratio * cos(size / (2 * c->n)),
                       .slope = root * ratio * ratio / c->n};
}

/* The pair's field, and its slope diffraction if both offsets grow as the leg between them is shifted. */
RF_SHARED rf_pair_transition terms_together(const pair *p, const pair_term *first, const pair_term *second) {
    rf_pair_transition t = rf_transition_of_pair(first->fresnel, second->fresnel, fabs(p->coupling));
    return (rf_pair_transition){.even = t.even * (first->value * second->value),
                                .odd = t.odd * (first->slope * second->slope)};
}

/* How a term's offset changes with the angle of the leg between the wedges. The two shadows trade places
 * where the legs are at one angle, so their signs turn smoothly there. */
RF_SHARED double offset_rate(const coefficient *c, int k, int term) {
    if (term == MIRROR_0 || term == MIRROR_1) return term == MIRROR_0 ? -1 : 1;
    double ahead = k ? c->phi_in - c->phi_out : c->phi_out - c->phi_in;
    double side = rf_clamp(ahead / SHADOWS_TRADE, -1, 1);
    return term == SHADOW ? -side : side;
}

RF_SHARED rf_jones sum_in_free_space(const pair *p, rf_jones between) {
    pair_term terms[2][TERMS];
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < TERMS; i++) {
            terms[k][i] = term_of(p, k, i);
            terms[k][i].slope *= offset_rate(&p->edge[k], k, i);
        }
    double sense = p->coupling < 0 ? -1 : 1;
    rf_jones sum = rf_jones_diagonal(0, 0);
    for (int i = 0; i < TERMS; i++) {
        rf_jones second = rf_jones_diagonal(0, 0);
        for (int j = 0; j < TERMS; j++) {
            rf_pair_transition t = terms_together(p, &terms[0][i], &terms[1][j]);
            second = rf_jones_step(second, t.even + sense * t.odd, p->edge[1].matrix[j]);
        }
        sum =
            rf_jones_step(sum, 1, rf_jones_product(second, rf_jones_product(between, p->edge[0].matrix[i])));
    }
    return sum;
}

/* A face along which a wave runs: its coefficients at grazing, and how they change with the angle. */
typedef struct {
    rf_complex reflected[2], rate[2];
} face_at_grazing;

RF_SHARED face_at_grazing grazing_face(const rf_slab *slab) {
    face_at_grazing f = {0};
    double least = conducts(slab) ? CONDUCTOR_ANGLE : RF_LEAST_COSINE;
    rf_complex higher[2];
    reflect_at(slab, least, f.reflected);
    reflect_at(slab, least + SLOPE_STEP, higher);
    for (int k = 0; k < 2 && !conducts(slab); k++) f.rate[k] = (higher[k] - f.reflected[k]) / SLOPE_STEP;
    return f;
}

/* What a lossy face adds to a term's slope, since its R changes with the angle. The term over its derivative
 * is -n sin(offset / n). That is 0 on the boundary, where no ray would make up for a step. */
RF_SHARED rf_complex lossy_slope(const coefficient *c, int term, rf_complex rate) {
    return -c->n * sin(c->offset[term] / c->n) * c->sin_beta * rate;
}

/* A face too short to be felt as lossy carries no more than a conductor. `room` is the power of that field.
 */
RF_SHARED rf_complex held_within(rf_complex field, double room) {
    return room > 0 ? field * sqrt(room / (room + rf_power_of(field))) : 0;
}

/* Along a face, the incident and reflected waves are one, and an edge has two terms. Both wedges have the
 * common face as face 0. A wave that vanishes on it is carried by the slope term. */
RF_SHARED rf_jones sum_along_face(const pair *p, const rf_diffraction at[2]) {
    const face_at_grazing face[2] = {grazing_face(at[0].slab[0]), grazing_face(at[1].slab[0])};
    const pair_term terms[2][2] = {{term_of(p, 0, MIRROR_0), term_of(p, 0, MIRROR_1)},
                                   {term_of(p, 1, MIRROR_0), term_of(p, 1, MIRROR_1)}};
    rf_jones sum = rf_jones_diagonal(0, 0);
    for (int n = 0; n < 4; n++) {
        const int term[2] = {MIRROR_0 + n / 2, MIRROR_0 + n % 2};
        rf_pair_transition t = terms_together(p, &terms[0][n / 2], &terms[1][n % 2]);
        double room = pow(2 * (cabs(t.even) - cabs(t.odd)), 2);
        rf_complex carried[2];
        for (int i = 0; i < 2; i++) {
            rf_complex level = 1, lossy = 1;
            for (int k = 0; k < 2; k++) {
                level *= 1 - face[k].reflected[i];
                lossy *= 1 - face[k].reflected[i] + lossy_slope(&p->edge[k], term[k], face[k].rate[i]);
            }
            carried[i] = t.even * (1 + (face[0].reflected[i] + face[1].reflected[i]) / 2) +
                         t.odd * level / 2 + held_within(t.odd * (lossy - level) / 2, room);
        }
        rf_jones along = rf_jones_diagonal(carried[0], carried[1]);
        if (term[0] == MIRROR_1) along = rf_jones_product(along, p->edge[0].matrix[MIRROR_1]);
        if (term[1] == MIRROR_1) along = rf_jones_product(p->edge[1].matrix[MIRROR_1], along);
        sum = rf_jones_step(sum, 1, along);
    }
    return sum;
}

/* Makes a face the wedge's face 0. Both of its bases change sign, so its matrices stay as they are. */
RF_SHARED rf_diffraction with_first(rf_diffraction d, int face) {
    if (!face) return d;
    const rf_wedge *w = &d.wedge;
    return (rf_diffraction){{rf_negated(w->along), {w->face[1], w->face[0]}, {w->facet[1], w->facet[0]}},
                            {d.slab[1], d.slab[0]},
                            d.in,
                            d.out,
                            d.pierced,
                            {d.grazing[0], d.grazing[1]}};
}

/* A bit for each face that the leg between the wedges runs along. */
RF_SHARED unsigned faces_under(const rf_diffraction *d, int k) {
    unsigned faces = 0;
    for (int face = 0; face < 2; face++)
        faces |=
            (unsigned)rf_wedge_runs_along(&d->wedge, face, k ? rf_negated(d->in) : d->out, d->grazing[!k])
            << face;
    return faces;
}

RF_SHARED bool has_face(unsigned faces, int face) {
    return faces >> face & 1;
}

RF_SHARED void set_edge(pair *p, int k, const rf_diffraction *d, bool along_face) {
    p->edge[k] = angles_of(d);
    if (along_face) *(k ? &p->edge[k].phi_in : &p->edge[k].phi_out) = 0;
    set_terms(&p->edge[k], d);
}

/* The two edges of a face that is far narrower than the wavelength diffract as one wedge, whose faces are
 * their other two. This is what that wedge gives beyond the paths over one edge alone, which the search also
 * finds. Both have the narrow face as face 0. Its own reflection cancels the terms that make up for it. */
RF_SHARED rf_jones merged_wedge(const rf_diffraction at[2], const double s[3], double wavenumber) {
    rf_v3 between = rf_scale(at[0].out, s[1]), up = rf_wedge_normal(&at[0].wedge, 0);
    rf_v3 first_to_rx = rf_step(between, s[2], at[1].out), tx_to_second = rf_step(between, s[0], at[0].in);
    rf_diffraction alone[2] = {at[0], at[1]};
    alone[0].out = rf_unit(first_to_rx);
    alone[1].in = rf_unit(tx_to_second);
    const double length[2][2] = {{s[0], rf_norm(first_to_rx)}, {rf_norm(tx_to_second), s[2]}};
    const bool found[2] = {rf_dot(first_to_rx, up) > RF_EPSILON, rf_dot(tx_to_second, up) < -RF_EPSILON};
    rf_complex phase[2];
    for (int k = 0; k < 2; k++)
        phase[k] = rf_phasor(wavenumber * (s[0] + s[1] + s[2] - length[k][0] - length[k][1]));
    int cutting = found[1] && !found[0]; /* the edge that ends the line of sight */
    rf_diffraction merged = alone[cutting];
    merged.wedge = (rf_wedge){at[0].wedge.along,
                              {at[1].wedge.face[1], at[0].wedge.face[1]},
                              {at[1].wedge.facet[1], at[0].wedge.facet[1]}};
    merged.slab[0] = at[1].slab[1];
    merged.slab[1] = at[0].slab[1];
    bool both = found[0] && found[1]; /* and then the pair is found in both orders */
    rf_jones rest = rf_jones_scale(one_wedge(&merged, length[cutting], wavenumber, TERMS), phase[cutting]);
    for (int k = 0; k < 2; k++)
        if (found[k])
            rest = rf_jones_step(rest, -phase[k],
                                 one_wedge(&alone[k], length[k], wavenumber, both ? MIRROR_0 : TERMS));
    return rf_jones_scale(rest, both ? 0.5 : 1);
}

/* How far two wedges with a common face 0 are one: from 1 for a thin panel to 0. */
RF_SHARED double merged_share(const rf_diffraction at[2], double spacing, double wavenumber) {
    double width = wavenumber * spacing * rf_norm(rf_cross(at[0].out, at[0].wedge.along));
    if (width >= APART || fabs(rf_dot(at[0].wedge.along, at[1].wedge.along)) < 1 - RF_PARALLEL) return 0;
    double opening = rf_wedge_opening(&at[0].wedge) + rf_wedge_opening(&at[1].wedge) - RF_PI;
    return opening > 2 * RF_PI + RF_PARALLEL
               ? 0
               : (1 - pow(width / APART, 4)) / (1 + pow(width / HALF_MERGED, 4));
}

/* `scale` turns a product of two terms into a field. */
RF_SHARED rf_jones sum_of_pair(pair *p, const rf_diffraction at[2], rf_jones between, bool straight,
                               const double length[3], rf_complex scale) {
    const unsigned faces[2] = {straight ? faces_under(&at[0], 0) : 0, straight ? faces_under(&at[1], 1) : 0};
    rf_jones sum = rf_jones_diagonal(0, 0);
    bool common = false;
    for (int n = 0; n < 4; n++) { /* a thin wall has a wave on each side */
        const int first_face = n / 2, second_face = n % 2;
        if (!has_face(faces[0], first_face) || !has_face(faces[1], second_face)) continue;
        const rf_diffraction turned[2] = {with_first(at[0], first_face), with_first(at[1], second_face)};
        if (rf_dot(rf_wedge_normal(&turned[0].wedge, 0), rf_wedge_normal(&turned[1].wedge, 0)) < 0) continue;
        common = true;
        for (int k = 0; k < 2; k++) set_edge(p, k, &turned[k], true);
        double merged = merged_share(turned, length[1], p->wavenumber);
        sum = rf_jones_step(sum, (1 - merged) * scale, sum_along_face(p, turned));
        if (merged > 0) sum = rf_jones_step(sum, merged, merged_wedge(turned, length, p->wavenumber));
    }
    /* Across a common face `between` is diagonal: the signs of the bases, and any wall that the leg
     * crosses. */
    if (common) return rf_jones_scale(sum, (between.at[0][0] + between.at[1][1]) / 2);
    for (int k = 0; k < 2; k++) {
        rf_diffraction turned = with_first(at[k], faces[k] == 2);
        set_edge(p, k, &turned, faces[k] != 0);
    }
    return rf_jones_scale(sum_in_free_space(p, between), scale);
}

RF_FOR_DEVICE rf_jones rf_diffract_twice(const rf_diffraction at[2], rf_jones between, double twist,
                                         bool straight, const double s[3], double wavenumber) {
    pair p = {.edge = {angles_of(&at[0]), angles_of(&at[1])}, .wavenumber = wavenumber};
    double total = s[0] + s[1] + s[2];
    /* The angles at the second wedge are those of the leg turned round, and so is its hard direction. */
    p.coupling = -rf_clamp(twist, -1, 1) * sqrt(s[0] * s[2] / ((s[0] + s[1]) * (s[1] + s[2])));
    const double alone[2] = {s[0] * (s[1] + s[2]) / total * pow(p.edge[0].sin_beta, 2),
                             s[2] * (s[0] + s[1]) / total * pow(p.edge[1].sin_beta, 2)};
    for (int k = 0; k < 2; k++) p.distance[k] = alone[k] * (1 - p.coupling * p.coupling);
    rf_complex scale = prefactor(p.edge[0].n, wavenumber) * prefactor(p.edge[1].n, wavenumber) /
                       sqrt(p.distance[0] * alone[1]);
    return sum_of_pair(&p, at, between, straight, s, scale);
}
