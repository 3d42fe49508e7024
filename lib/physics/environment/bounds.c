#include "physics/environment/bounds.h"

#define SAMPLES 4    /* in each step */
#define BETWEEN 1.05 /* covers what a smooth bound can gain between samples */

static rf_bound_table table_of(const rf_slab *slab) {
    rf_bound_table table = {{0}, {0}};
    for (int step = 0; step < RF_BOUND_STEPS; step++)
        for (int k = 0; k <= SAMPLES; k++) {
            double reflected, transmitted;
            rf_slab_bounds(slab, fmax(RF_LEAST_COSINE, (step + (double)k / SAMPLES) / RF_BOUND_STEPS),
                           &reflected, &transmitted);
            table.reflected[step] = fmaxf(table.reflected[step], (float)(fmin(1, BETWEEN * reflected) *
                                                                         slab->specular * slab->specular));
            table.transmitted[step] = fmaxf(table.transmitted[step], (float)fmin(1, BETWEEN * transmitted));
        }
    for (int step = 1, back = RF_BOUND_STEPS - 2; step < RF_BOUND_STEPS; step++, back--) {
        table.transmitted[step] = fmaxf(table.transmitted[step], table.transmitted[step - 1]);
        table.reflected[back] = fmaxf(table.reflected[back], table.reflected[back + 1]);
    }
    return table;
}

/* The least depth of the wall behind a surface, along its normal; 0 unless it is all one face of one
 * material. */
static double depth_behind(const rf_environment *environment, const rf_surface *surface) {
    rf_scene *scene = environment->scene;
    const uint32_t *facet = rf_scene_surfaces(scene)->facet + surface->first;
    double least = 0;
    for (uint32_t k = 0; k < surface->count; k++) {
        const double depth = rf_scene_interiors(scene)->depth[facet[k]] *
                             rf_dot(surface->normal, rf_scene_facets(scene)->facet[facet[k]].plane.normal);
        if (depth == 0 || depth * least < 0 ||
            scene->material_of.at[facet[k]] != scene->material_of.at[facet[0]])
            return 0;
        if (!k || fabs(depth) < fabs(least)) least = depth;
    }
    return least;
}

/* Each face of a solid wall takes half of its slab's loss. `known` tables are there already. */
static void bound_solid_walls(rf_wall_bounds *bounds, const rf_environment *environment, size_t known) {
    const rf_surfaces *surfaces = rf_scene_surfaces(environment->scene);
    rf_table kinds = {.key_size = 2 * sizeof(double)};
    bounds->inside = rf_zalloc(surfaces->surface.n, sizeof *bounds->inside);
    for (size_t s = 0; s < surfaces->surface.n; s++) {
        const double depth = depth_behind(environment, &surfaces->surface.at[s]),
                     centimetres = floor(100 * fabs(depth));
        if (depth == 0) continue;
        const uint32_t facet = surfaces->facet[surfaces->surface.at[s].first];
        const size_t before = kinds.count;
        const size_t number =
            known +
            rf_table_add(&kinds, (const double[]){environment->scene->material_of.at[facet], centimetres});
        if (kinds.count > before) {
            rf_slab slab = *rf_environment_slab(environment, facet);
            slab.thickness = centimetres / 100 * environment->wavenumber;
            const rf_bound_table whole = table_of(&slab);
            bounds->table = rf_realloc(bounds->table, number + 1, sizeof *bounds->table);
            bounds->table[number] = bounds->table[bounds->table_of[s]];
            for (int step = 0; step < RF_BOUND_STEPS; step++)
                bounds->table[number].transmitted[step] = sqrtf(whole.transmitted[step]);
        }
        bounds->table_of[s] = (uint32_t)number;
        bounds->inside[s] = depth > 0 ? 1 : -1;
    }
    rf_table_free(&kinds);
}

void rf_wall_bounds_build(rf_wall_bounds *bounds, const rf_environment *environment) {
    rf_scene *scene = environment->scene;
    const rf_surfaces *surfaces = rf_scene_surfaces(scene);
    size_t mixed = scene->material.n;
    *bounds = (rf_wall_bounds){rf_zalloc(2 * (mixed + 1), sizeof(rf_bound_table)),
                               .table_of = rf_alloc(surfaces->surface.n, sizeof(uint32_t))};
    rf_bound_table *any = &bounds->table[mixed];
    for (size_t i = 0; i < mixed; i++) {
        bounds->table[i] = table_of(&environment->slab[i]);
        for (int step = 0; step < RF_BOUND_STEPS; step++) {
            any->reflected[step] = fmaxf(any->reflected[step], bounds->table[i].reflected[step]);
            any->transmitted[step] = fmaxf(any->transmitted[step], bounds->table[i].transmitted[step]);
        }
    }
    /* A party wall, and one face of a solid wall, let everything through. */
    for (size_t i = 0; i <= mixed; i++) {
        bounds->table[mixed + 1 + i] = bounds->table[i];
        for (int step = 0; step < RF_BOUND_STEPS; step++) bounds->table[mixed + 1 + i].transmitted[step] = 1;
    }
    for (size_t s = 0; s < surfaces->surface.n; s++) {
        const rf_surface *surface = &surfaces->surface.at[s];
        const uint32_t *facet = surfaces->facet + surface->first;
        bounds->table_of[s] = scene->material_of.at[facet[0]];
        for (uint32_t k = 1; k < surface->count; k++)
            if (scene->material_of.at[facet[k]] != bounds->table_of[s]) bounds->table_of[s] = (uint32_t)mixed;
        bool may_be_free = false;
        for (uint32_t k = 0; k < surface->count; k++)
            may_be_free |= rf_is_shell(environment, facet[k]) || rf_is_solid(environment, facet[k]);
        if (may_be_free) bounds->table_of[s] += (uint32_t)mixed + 1;
    }
    if (environment->body) bound_solid_walls(bounds, environment, 2 * (mixed + 1));
}

void rf_wall_bounds_free(rf_wall_bounds *bounds) {
    free(bounds->table);
    free(bounds->table_of);
    free(bounds->inside);
}
