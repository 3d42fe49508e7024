#include "search/scatter.h"

#include "core/random.h"
#include "search/rooftops.h"

#define DRAWS 32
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

static double area_from(const rf_finder *f, const rf_lit_panel *panel, uint32_t patch) {
    const rf_surfaces *surfaces = f->space->surfaces;
    const rf_patch_way *way = &panel->way[patch];
    rf_v3 offset = rf_sub(way->point, f->paths.rx);
    return rf_dot(offset, offset) < panel->patch[patch].near
               ? seen_area(&surfaces->surface.at[surfaces->surface_of[way->facet]], way, f->paths.rx)
               : panel->patch[patch].area;
}

/* How much more a patch sends to the receiver than a Lambertian one would. */
static double lobe_gain(const rf_finder *f, const rf_lit_panel *panel, uint32_t patch) {
    const rf_patch_way *way = &panel->way[patch];
    rf_v3 out = rf_unit(rf_sub(f->paths.rx, way->point));
    if (rf_dot(out, panel->front) < 0) out = rf_reflected(out, panel->front);
    return RF_PI *
           rf_scattering_density(&rf_medium_slab(f->space->medium, way->facet)->roughness, way->in, out,
                                 panel->front) /
           rf_dot(out, panel->front);
}

void rf_gather_panel(rf_gather *g, const rf_finder *f, const rf_sight *sight, const rf_lit_panel *panel,
                     bool through) {
    if (!panel->count) return;
    double height = rf_dot(panel->front, rf_sub(f->paths.rx, panel->way->point));
    bool behind = height < 0;
    if ((behind && !through) || fabs(height) < RF_SAME_WALL) return;
    size_t first = g->offer.n;
    rf_offer *offer = RF_RESERVE(g->offer, first + panel->count) + first;
    for (uint32_t i = 0; i < panel->count; i++) {
        const rf_patch *patch = &panel->patch[i];
        float x = patch->at[0] - sight->eye[0], y = patch->at[1] - sight->eye[1],
              z = patch->at[2] - sight->eye[2];
        if (rf_sight_hides(sight, x, y, z)) continue;
        float squared = x * x + y * y + z * z,
              area = squared < patch->near ? (float)area_from(f, panel, i) : patch->area;
        *offer =
            (rf_offer){patch->power[behind] * area * (float)fabs(height) / (squared * sqrtf(squared)), i};
        if (!panel->lambertian) offer->power *= (float)lobe_gain(f, panel, i);
        offer += offer->power > 0;
    }
    g->offer.n = (size_t)(offer - g->offer.at);
    if (g->offer.n > first)
        RF_PUSH(g->panel, (rf_seen_panel){panel, (uint32_t)first, (uint32_t)g->offer.n, 1});
}

/* Systematic sampling: evenly spaced marks along the running sum of the powers. */
static void pick(rf_gather *g, rf_rng *rng) {
    double total = 0;
    for (const rf_seen_panel *p = g->panel.at; p < g->panel.at + g->panel.n; p++)
        for (uint32_t i = p->first; i < p->end; i++) total += p->trust * g->offer.at[i].power;
    double step = total / DRAWS, mark = rf_uniform(rng, 0, step);
    g->pick.n = 0;
    for (uint32_t panel = 0; panel < g->panel.n && total > 0; panel++) {
        const rf_seen_panel *p = &g->panel.at[panel];
        for (uint32_t i = p->first; i < p->end; i++) {
            double power = p->trust * g->offer.at[i].power;
            if ((mark -= power) >= 0) continue;
            double marks = ceil(-mark / step);
            mark += marks * step;
            RF_PUSH(g->pick, (rf_pick){panel, i, (float)(marks * step / power)});
        }
    }
}

static bool is_hidden(const rf_finder *f, const rf_patch_way *way) {
    const rf_mesh *mesh = f->space->mesh;
    return rf_rays()->blocker(mesh, way->point, f->paths.rx,
                              &(rf_leg){.start = {RF_SAME_WALL, &mesh->facet[way->facet].plane.normal}}) !=
           RF_ABSENT;
}

/* Drops the picks that are hidden, and returns their share of the draws. */
static double drop_hidden(rf_gather *g, const rf_finder *f) {
    double lost = 0, all = 0;
    size_t kept = 0;
    for (size_t i = 0, end; i < g->pick.n; i = end) {
        rf_seen_panel *panel = &g->panel.at[g->pick.at[i].panel];
        size_t kept_before = kept;
        for (end = i; end < g->pick.n && panel == &g->panel.at[g->pick.at[end].panel]; end++) {
            rf_offer *offer = &g->offer.at[g->pick.at[end].offer];
            double power = g->pick.at[end].weight * panel->trust * offer->power;
            all += power;
            if (!is_hidden(f, &panel->panel->way[offer->patch])) g->pick.at[kept++] = g->pick.at[end];
            else {
                lost += power;
                offer->power = 0;
            }
        }
        if (kept == kept_before) panel->trust *= DOUBT;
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
    for (const rf_pick *p = g->pick.at; p < g->pick.at + g->pick.n; p++) {
        const rf_lit_panel *panel = g->panel.at[p->panel].panel;
        uint32_t patch = g->offer.at[p->offer].patch;
        const rf_patch_way *way = &panel->way[patch];
        rf_route route;
        rf_route_over(&route, f->paths.tx, way->point, panel->roof + way->first_roof, (int)way->roofs);
        rf_route_add(&route, RF_SCATTERING, way->facet, 0, way->point);
        rf_path path = rf_path_of(&route, f->paths.tx, f->paths.rx);
        path.weight = (float)(p->weight * area_from(f, panel, patch));
        path.shadow = way->shadow;
        rf_finder_keep(f, path, NULL);
    }
    g->panel.n = g->offer.n = 0;
}

void rf_gather_free(rf_gather *g) {
    free(g->panel.at);
    free(g->offer.at);
    free(g->pick.at);
}
