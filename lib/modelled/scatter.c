#include "modelled/scatter.h"

#include "core/random.h"
#include "modelled/rooftops.h"

#define DRAWS 24
#define MOST_ROUNDS 4
#define FEW_HIDDEN 0.13 /* a round that loses more of its draws than this only teaches the next */
#define DOUBT 0.25f     /* of the patches beside a hidden one */

/* The area that would give a near patch's solid angle if it were a point. */
static double seen_area(const rf_surface *surface, const rf_patch_way *way, rf_v3 rx) {
    rf_v3 offset = rf_sub(way->point, rx);
    rf_v2 at = rf_surface_flatten(surface, offset);
    double height = fabs(rf_dot(surface->normal, offset)), distance = rf_norm(offset), real = 1,
           imaginary = 0;
    for (int corner = 0; corner < 4; corner++) { /* four arc tangents add up as the angles of a product do */
        double x = way->half[0] + (corner & 1 ? at.x : -at.x), y = way->half[1] + (corner & 2 ? at.y : -at.y);
        double a = height * sqrt(x * x + y * y + height * height), b = x * y, before = real;
        real = real * a - imaginary * b;
        imaginary = before * b + imaginary * a;
    }
    double solid = atan2(imaginary, real);
    return (solid < 0 ? solid + 2 * RF_PI : solid) * distance * distance * distance / height;
}

static double area_of(const rf_patch_way *way) {
    return 4.0 * way->half[0] * way->half[1];
}

static double near_area(const rf_finder *f, const rf_patch_way *way) {
    const rf_surfaces *surfaces = f->space->surfaces;
    return seen_area(&surfaces->surface.at[surfaces->surface_of[way->facet]], way, f->paths.rx);
}

/* How much more a patch sends to the receiver than a Lambertian one would. */
static double lobe_gain(const rf_finder *f, const rf_patch_way *way) {
    rf_v3 out = rf_unit(rf_sub(f->paths.rx, way->point)),
          front = f->space->mesh->facet[way->facet].plane.normal;
    if (rf_dot(way->in, front) > 0) front = rf_negated(front);
    if (rf_dot(out, front) < 0) out = rf_reflected(out, front);
    return RF_PI *
           rf_scattering_density(&rf_medium_slab(f->space->medium, way->facet)->roughness, way->in, out,
                                 front) /
           rf_dot(out, front);
}

static const rf_patch_way *way_of(const rf_offer *offer, size_t lane) {
    return &offer->patches->way[(size_t)offer->block * RF_LANES + lane];
}

static void add_up(rf_offer *offer) {
    offer->sum = 0;
    for (int lane = 0; lane < RF_LANES; lane++) offer->sum += offer->power[lane];
}

void rf_gather_blocks(rf_gather *g, const rf_finder *f, const rf_sight *sight, const rf_patches *patches,
                      size_t first, size_t end, bool through) {
    RF_RESERVE(g->offer, g->offer.n + end - first);
    if (!g->code) g->code = RF_ISA_PICK(rf_gather_code);
    for (size_t block = first; block < end; block++) {
        rf_offer *offer = &g->offer.at[g->offer.n];
        offer->near = g->code->weigh(sight, &patches->block[block], through, offer);
        offer->seen = 0;
        offer->patches = patches;
        offer->block = (uint32_t)block;
        g->offer.n += offer->sum > 0;
        if (!(offer->sum > 0) || (!offer->near && patches->lambertian)) continue;
        for (size_t lane = 0; lane < RF_LANES; lane++) {
            if (offer->near >> lane & 1)
                offer->power[lane] *=
                    (float)(near_area(f, way_of(offer, lane)) / area_of(way_of(offer, lane)));
            if (!patches->lambertian && offer->power[lane] > 0)
                offer->power[lane] *= (float)lobe_gain(f, way_of(offer, lane));
        }
        add_up(offer);
    }
}

/* Systematic sampling: evenly spaced marks along the running sum of the powers. */
static void pick(rf_gather *g, rf_rng *rng) {
    double total = 0;
    for (size_t i = 0; i < g->offer.n; i++) total += g->offer.at[i].sum;
    double step = total / DRAWS, mark = rf_uniform(rng, 0, step);
    g->pick.n = 0;
    for (uint32_t i = 0; i < g->offer.n && total > 0; i++) {
        const rf_offer *offer = &g->offer.at[i];
        if (mark >= offer->sum) {
            mark -= offer->sum;
            continue;
        }
        for (uint32_t lane = 0; lane < RF_LANES; lane++) {
            if ((mark -= offer->power[lane]) >= 0) continue;
            double marks = ceil(-mark / step);
            mark += marks * step;
            RF_PUSH(g->pick, (rf_pick){i, lane, (float)(marks * step / offer->power[lane])});
        }
    }
}

static bool is_hidden(rf_gather *g, const rf_finder *f, const rf_patch_way *way) {
    const rf_mesh *mesh = f->space->mesh;
    const rf_leg leg = {.start = {RF_SAME_WALL, &mesh->facet[way->facet].plane.normal}};
    if (rf_facet_blocks(mesh, g->occluder, way->point, f->paths.rx, &leg)) return true;
    uint32_t occluder = rf_rays()->blocker(mesh, way->point, f->paths.rx, &leg);
    if (occluder != RF_ABSENT) g->occluder = occluder;
    return occluder != RF_ABSENT;
}

/* Drops the picks that are hidden, and returns their share of the draws. */
static double drop_hidden(rf_gather *g, const rf_finder *f) {
    double lost = 0, all = 0;
    size_t kept = 0;
    for (size_t i = 0, end; i < g->pick.n; i = end) {
        rf_offer *offer = &g->offer.at[g->pick.at[i].offer];
        size_t kept_before = kept;
        for (end = i; end < g->pick.n && offer == &g->offer.at[g->pick.at[end].offer]; end++) {
            uint32_t lane = g->pick.at[end].lane;
            double power = g->pick.at[end].weight * offer->power[lane];
            all += power;
            if ((offer->seen >> lane & 1) || !is_hidden(g, f, way_of(offer, lane))) {
                offer->seen |= 1u << lane;
                g->pick.at[kept++] = g->pick.at[end];
            } else {
                lost += power;
                offer->power[lane] = 0;
            }
        }
        for (int lane = 0; kept == kept_before && lane < RF_LANES; lane++)
            offer->power[lane] *= offer->seen >> lane & 1 ? 1 : DOUBT;
        add_up(offer);
    }
    g->pick.n = kept;
    return all > 0 ? lost / all : 0;
}

void rf_gather_draw(rf_gather *g, rf_finder *f) {
    rf_rng rng = rf_rng_for(f->space->rules->seed, RF_RNG_SCATTER, f->number);
    int round = 0;
    do pick(g, &rng);
    while (drop_hidden(g, f) > FEW_HIDDEN && ++round < MOST_ROUNDS);

    rf_finder_settle(f);
    RF_EACH(const rf_pick, p, g->pick) {
        const rf_offer *offer = &g->offer.at[p->offer];
        const rf_patch_way *way = way_of(offer, p->lane);
        rf_route route;
        rf_route_over(&route, f->paths.tx, way->point, offer->patches->roof + way->first_roof,
                      (int)way->roofs);
        rf_route_add(&route, RF_SCATTERING, way->facet, 0, way->point);
        rf_path path = rf_path_of(&route, f->paths.tx, f->paths.rx);
        path.weight = (float)(p->weight * (offer->near >> p->lane & 1 ? near_area(f, way) : area_of(way)));
        path.shadow = way->shadow;
        rf_finder_keep(f, path, NULL);
    }
    g->offer.n = 0;
}

void rf_gather_free(rf_gather *g) {
    free(g->offer.at);
    free(g->pick.at);
}
