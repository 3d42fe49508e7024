#include "paths/modelled/scatter.h"

#include "paths/modelled/rooftops.h"

#define MOST_ROUNDS 4
#define RAYS_A_DRAW 4    /* about how many a round may send, where most patches turn out to be hidden */
#define SETTLED 0.97     /* a round that would lower the threshold by less than this is the last */
#define FADE 0.5         /* a patch counts in full from 1 + FADE times the threshold */
#define LEAST_SHARE 0.01 /* of the threshold, for which even the strongest patches stand in */

/* The area that would give a near patch's solid angle if it were a point. */
static double seen_area(const rf_surface *surface, const rf_patch *way, rf_v3 rx) {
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

static double near_area(const rf_finder *f, const rf_patch *way) {
    const rf_surfaces *surfaces = f->space->surfaces;
    return seen_area(&surfaces->surface.at[surfaces->surface_of[way->facet]], way, f->paths.rx);
}

/* How much more a patch sends to the receiver than a Lambertian one would. */
static double lobe_gain(const rf_finder *f, const rf_patch *way) {
    rf_v3 out = rf_unit(rf_sub(f->paths.rx, way->point)),
          front = f->space->mesh->facet[way->facet].plane.normal;
    if (rf_dot(way->in, front) > 0) front = rf_negated(front);
    if (rf_dot(out, front) < 0) out = rf_reflected(out, front);
    return RF_PI *
           rf_scattering_density(&rf_environment_slab(f->space->environment, way->facet)->roughness, way->in,
                                 out, front) /
           rf_dot(out, front);
}

static void add_up(rf_patch_weights *weights) {
    const float *priority_factor = weights->patches->block[weights->block].priority_factor;
    weights->sum = weights->priority = 0;
    for (int lane = 0; lane < RF_LANES; lane++) {
        weights->sum += weights->power[lane];
        weights->priority = RF_MAX(weights->priority, weights->power[lane] * priority_factor[lane]);
    }
}

void rf_gather_blocks(rf_gather *g, const rf_finder *f, const rf_sight *sight, const rf_patches *patches,
                      size_t first, size_t end, rf_patch_filter filter) {
    RF_RESERVE(g->weights, g->weights.n + end - first);
    if (!g->code) g->code = RF_ISA_PICK(rf_gather_code);
    for (size_t block = first; block < end; block++) {
        rf_patch_weights *weights = &g->weights.at[g->weights.n];
        weights->near = g->code->weigh(sight, &patches->block[block], filter, weights);
        weights->tested = weights->hidden = 0;
        weights->patches = patches;
        weights->block = (uint32_t)block;
        g->weights.n += weights->sum > 0;
        if (!(weights->sum > 0) || (!weights->near && patches->lambertian)) continue;
        for (size_t lane = 0; lane < RF_LANES; lane++) {
            if (weights->near >> lane & 1)
                weights->power[lane] *= (float)(near_area(f, rf_weighed_patch(weights, lane)) /
                                                rf_patch_area(rf_weighed_patch(weights, lane)));
            if (!patches->lambertian && weights->power[lane] > 0)
                weights->power[lane] *= (float)lobe_gain(f, rf_weighed_patch(weights, lane));
        }
        add_up(weights);
    }
}

void rf_gather_keep_within(rf_gather *g, const rf_sight *sight, float run) {
    RF_EACH(rf_patch_weights, weights, g->weights) {
        const rf_patch_block *block = &weights->patches->block[weights->block];
        for (int lane = 0; lane < RF_LANES; lane++) {
            float x = block->at[0][lane] - sight->eye[0], y = block->at[1][lane] - sight->eye[1];
            if (x * x + y * y >= run * run) weights->power[lane] = 0;
        }
        add_up(weights);
    }
}

bool rf_patch_is_hidden(const rf_mesh *mesh, const rf_patch *patch, rf_v3 rx, uint32_t *occluder) {
    const rf_leg leg = {.start = {RF_SAME_WALL, &mesh->facet[patch->facet].plane.normal}};
    return rf_leg_is_cut_off(mesh, patch->point, rx, &leg, occluder);
}

static bool is_hidden(rf_gather *g, const rf_finder *f, const rf_patch *patch) {
    return g->is_hidden ? g->is_hidden(g->context, patch)
                        : rf_patch_is_hidden(f->space->mesh, patch, f->paths.rx, &g->occluder);
}

/* Sums over the patches that a round has drawn: all of them, and those that turned out to be in sight. */
typedef struct {
    double count, own, others;
} drawn;

static void draw_from(rf_gather *g, const rf_finder *f, uint32_t index, double threshold, drawn *all,
                      drawn *seen) {
    rf_patch_weights *weights = &g->weights.at[index];
    const float *priority_factor = weights->patches->block[weights->block].priority_factor;
    const float least = (float)(threshold * (1 - RF_FLOAT_TEST));
    unsigned likely = 0; /* a bit for each lane that may pass the threshold */
    for (uint32_t lane = 0; lane < RF_LANES; lane++)
        likely |= (unsigned)(weights->power[lane] * priority_factor[lane] > least) << lane;
    for (; likely; likely &= likely - 1) {
        const uint32_t lane = rf_first_lane(likely);
        const double power = weights->power[lane],
                     fade = (power * priority_factor[lane] / threshold - 1) / FADE;
        const double presence = RF_MIN(fade, 1);
        if (!(presence > 0)) continue;
        if (!(weights->tested >> lane & 1))
            weights->hidden |= (unsigned)is_hidden(g, f, rf_weighed_patch(weights, lane)) << lane;
        weights->tested |= 1u << lane;
        double stands_for = RF_MAX(power, (1 + FADE / 2) * threshold) + LEAST_SHARE * threshold;
        rf_pick pick = {index, lane, .own = presence * power, .others = presence * (stands_for - power)};
        *all = (drawn){all->count + presence, all->own + pick.own, all->others + pick.others};
        if (weights->hidden >> lane & 1) continue;
        *seen = (drawn){seen->count + presence, seen->own + pick.own, seen->others + pick.others};
        RF_PUSH(g->pick, pick);
    }
}

/* The patches that were not drawn are taken to be in sight as often as those that stand for them. */
void rf_gather_pick(rf_gather *g, const rf_finder *f, double draws) {
    double total = 0, factor = 0;
    RF_EACH(const rf_patch_weights, weights, g->weights) total += weights->sum;
    double threshold = total / draws;
    g->pick.n = 0;
    for (int round = 0; round < MOST_ROUNDS && total > 0; round++) {
        drawn all = {0}, seen = {0};
        g->pick.n = 0;
        for (uint32_t i = 0; i < g->weights.n; i++)
            if (g->weights.at[i].priority > threshold) draw_from(g, f, i, threshold, &all, &seen);
        factor = all.others > 0 ? fmax(0, total - all.own) / all.others : 0;
        double in_sight = seen.own + factor * seen.others;
        double next = fmax(in_sight / draws, threshold * fmax(all.count, 1) / (RAYS_A_DRAW * draws));
        if (next > SETTLED * threshold) break;
        threshold = next;
    }
    RF_EACH(rf_pick, pick, g->pick) pick->power = pick->own + factor * pick->others;
}

double rf_picked_area(const rf_gather *g, const rf_finder *f, const rf_pick *pick) {
    const rf_patch_weights *weights = &g->weights.at[pick->weights];
    const rf_patch *way = rf_weighed_patch(weights, pick->lane);
    const double patches = pick->power / weights->power[pick->lane];
    return patches * (weights->near >> pick->lane & 1 ? near_area(f, way) : rf_patch_area(way));
}

void rf_gather_draw(rf_gather *g, rf_finder *f) {
    rf_gather_pick(g, f, RF_LINK_DRAWS);
    rf_finder_settle(f);
    RF_EACH(const rf_pick, p, g->pick) {
        const rf_patch_weights *weights = &g->weights.at[p->weights];
        const rf_patch *way = rf_weighed_patch(weights, p->lane);
        rf_route route;
        rf_route_over(&route, f->paths.tx, way->point, weights->patches->roof + way->first_roof,
                      (int)way->roofs);
        rf_route_add(&route, RF_SCATTERING, way->facet, 0, way->point);
        rf_path path = rf_path_of(&route, f->paths.tx, f->paths.rx);
        path.weight = (float)rf_picked_area(g, f, p);
        path.shadow = way->shadow;
        rf_finder_keep(f, path, NULL);
    }
    g->weights.n = 0;
}

void rf_gather_free(rf_gather *g) {
    free(g->weights.at);
    free(g->pick.at);
}
