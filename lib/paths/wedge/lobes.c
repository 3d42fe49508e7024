#include "paths/wedge/lobes.h"

#include "paths/wedge/keller_fan.h"

rf_boundary rf_boundary_of(const rf_space *space, const rf_wedge *wedge, int face, rf_v3 in) {
    const rf_v3 normal = rf_wedge_normal(wedge, face);
    const double cosine = -rf_dot(in, normal);
    if (!(cosine > 0)) return (rf_boundary){in, 1, false};
    const uint32_t surface = space->surfaces->surface_of[wedge->facet[face]];
    return (rf_boundary){rf_reflected(in, normal),
                         (float)rf_wall_bound(&space->bounds, surface, false, cosine), true};
}

static bool has_one_material(const rf_space *space, const rf_wedge *wedge) {
    const uint16_t *material = space->scene->material_of.at;
    return material[wedge->facet[0]] == material[wedge->facet[1]];
}

rf_lobes rf_lobes_of(const rf_space *space, const rf_lit_wedges *wedges, const rf_lit_segment *segment) {
    const rf_lit_wedge *lit = &wedges->lit.at[segment->lit];
    const rf_image_source *source = &wedges->source.at[lit->source];
    const rf_edge *edge = &rf_scene_edges(space->scene)->edge.at[lit->edge];
    const rf_v3 foot = rf_step(segment->centre, segment->offset, segment->along);
    const double away = segment->away + RF_SAME_POINT;
    const rf_v3 in = rf_scale(rf_sub(foot, source->image), 1 / away);
    const double nearest = RF_MAX(fabsf(segment->offset) - segment->half, 0),
                 farthest = fabsf(segment->offset) + segment->half;
    rf_lobes lobes = {.length = (float)sqrt(away * away + nearest * nearest),
                      .sine = (float)(away / sqrt(away * away + farthest * farthest)),
                      .apart = 1,
                      .fresnel = (float)(space->environment->wavelength / (4 * RF_PI * RF_PI))};
    /* The ray that meets the edge most aslant is the one that a face reflects best. */
    const double cosine = sqrt(1 - (double)lobes.sine * lobes.sine);
    const rf_v3 aslant = rf_step(rf_scale(in, lobes.sine), cosine, segment->along);
    int lit_faces = 0;
    for (int face = 0; face < RF_LOBES; face++) {
        const rf_boundary boundary = rf_boundary_of(space, &edge->wedge, face, aslant);
        const rf_v3 ahead = rf_scale(rf_step(boundary.way, -cosine, segment->along), 1 / lobes.sine);
        lobes.lobe[face].share = (1 - lit->unheard) * source->gain * boundary.share;
        rf_set_floats(lobes.lobe[face].ahead, ahead);
        rf_set_floats(lobes.lobe[face].normal, rf_cross(segment->along, ahead));
        lit_faces += boundary.is_reflected;
    }
    /* The two reflections off a slight crease nearly make up for each other. */
    if (lit_faces == RF_LOBES && has_one_material(space, &edge->wedge))
        lobes.apart = (float)fmin(1, 4 * (edge->opening - RF_PI) * (edge->opening - RF_PI));
    return lobes;
}

static float dot(const float a[3], rf_v3 b) {
    return a[0] * (float)b.x + a[1] * (float)b.y + a[2] * (float)b.z;
}

/* The other segment reaches from `gap` by `reach` each way. */
static float share_toward(const rf_lobes *lobes, rf_v3 gap, rf_v3 reach, float near, float far) {
    float share = 0;
    for (const rf_lobe *lobe = lobes->lobe; lobe < lobes->lobe + RF_LOBES; lobe++) {
        const rf_lobe_target to = {fabsf(dot(lobe->normal, gap)) - fabsf(dot(lobe->normal, reach)),
                                   dot(lobe->ahead, gap) + fabsf(dot(lobe->ahead, reach)), near, far};
        const float own = rf_lobe_share(lobes, lobe, to);
        share = RF_MAX(share, own);
    }
    return share;
}

bool rf_lobes_may_bring(const rf_lobes *const lobes[2], const rf_lit_segment *const segment[2],
                        const rf_surface *mirror, double power) {
    const rf_v3 gap = rf_sub(segment[1]->centre, segment[0]->centre);
    const float distance = (float)rf_norm(gap), halves = segment[0]->half + segment[1]->half;
    const float near = RF_MAX(distance - halves, (float)RF_SAME_POINT), far = distance + halves;
    /* Free space leaves (wavelength / (4 pi length))^2. */
    const float field = (float)RF_PI * lobes[0]->fresnel / (lobes[0]->length + near + lobes[1]->length);
    const double first =
        field * field * share_toward(lobes[0], gap, rf_scale(segment[1]->along, segment[1]->half), near, far);
    if (first * RF_ON_BOUNDARY < power) return false;
    rf_v3 back = rf_negated(gap), reach = rf_scale(segment[0]->along, segment[0]->half);
    if (mirror) {
        back = rf_reflected(back, mirror->normal);
        reach = rf_reflected(reach, mirror->normal);
    }
    return first * share_toward(lobes[1], back, reach, near, far) >= power;
}
