#include "networks/estimate/town.h"

#include "paths/modelled/panel_cuts.h"
#include "paths/modelled/patch_light.h"
#include "physics/environment/walls.h"

#define IS_KNOWN (1u << RF_LANES)

/* The shared light has the paths of --preset outdoor, or some of them, off Lambertian walls. */
static bool can_share_light(const rf_rules *rules, const rf_environment *environment) {
    for (size_t i = 0; i < environment->scene->material.n; i++)
        if (environment->slab[i].roughness.pattern != RF_LAMBERTIAN) return false;
    const bool mixes_kinds = rf_may_light_wedges_later(rules, 0, 0) || rf_rules_allow(rules, 0, 2, 0) ||
                             rf_rules_allow(rules, 1, 0, 1);
    return !mixes_kinds && !rules->min_order && rules->max_order && rf_thins_far_patches(rules);
}

static rf_rules without_corners(rf_rules rules) {
    rules.diffractions = RF_MIN(rules.diffractions, 1);
    rules.extras = 0;
    return rules;
}

void rf_town_open(rf_town *town, const rf_band *band) {
    rf_scene *scene = band->job->scene;
    const rf_rules *rules = &band->search.rules;
    *town = (rf_town){.band = band,
                      .cells = &band->job->receivers,
                      .has_corners = rf_search_is_learned(&band->search, scene)};
    town->rules = town->has_corners ? without_corners(*rules) : *rules;
    town->space = rf_space_open(band->tree_cache, scene, &town->rules, &band->environment);
    town->shares_light = !town->has_corners && can_share_light(rules, &band->environment);
    town->scatters = rf_rules_scatter(rules);
    town->panels = rf_scene_panels(scene);
    town->cut = rf_zalloc(town->panels->panel.n, sizeof *town->cut);
}

void rf_town_close(rf_town *town) {
    for (size_t i = 0; i < town->panels->panel.n; i++) rf_panel_patches_free(town->cut[i]);
    free((void *)town->cut);

    rf_space_close(&town->space);
}

typedef struct {
    const rf_space *space;
    rf_v3 normal;
    RF_VEC(rf_lit_patch) patch;
} cutting;

static void keep_patch(void *context, rf_patch patch, double area) {
    cutting *c = context;
    (void)area;
    if (!rf_is_doubled_face(c->space, &patch, c->normal))
        RF_PUSH(c->patch,
                (rf_lit_patch){patch, c->normal, {1, 1}, rf_patch_priority_factor(c->space, &patch)});
}

static rf_panel_patches *cut_panel(const rf_town *town, uint32_t number, const rf_v3 *source) {
    const rf_panel *panel = &town->panels->panel.at[number];
    cutting c = {&town->space, .normal = town->space.surfaces->surface.at[panel->surface].normal};
    rf_cut_panel(
        &(rf_panel_cutter){.space = &town->space, .source = source, .take = keep_patch, .context = &c},
        panel);
    rf_panel_patches *cut = rf_zalloc(1, sizeof *cut + rf_blocks_for(c.patch.n) * sizeof *cut->open);
    cut->patches = rf_patches_new(c.patch.n, 0);
    for (size_t i = 0; i < c.patch.n; i++)
        rf_patches_set(cut->patches, i, &c.patch.at[i], town->panels->bvh.origin);
    free(c.patch.at);
    return cut;
}

rf_panel_patches *rf_town_patches(const rf_town *town, uint32_t panel) {
    rf_panel_patches *cut = atomic_load_explicit(&town->cut[panel], memory_order_acquire), *rival = NULL;
    if (cut) return cut;
    cut = cut_panel(town, panel, NULL);
    if (atomic_compare_exchange_strong(&town->cut[panel], &rival, cut)) return cut;
    rf_panel_patches_free(cut);
    return rival;
}

rf_panel_patches *rf_patches_near(const rf_town *town, uint32_t panel, rf_v3 source) {
    return cut_panel(town, panel, &source);
}

void rf_panel_patches_free(rf_panel_patches *cut) {
    if (cut) free(cut->patches);
    free(cut);
}

unsigned rf_open_patches(const rf_town *town, rf_panel_patches *cut, size_t block, rf_v3 front,
                         rf_sky_memory *sky) {
    const rf_patches *patches = cut->patches;
    const rf_patch_block *lanes = &patches->block[block];
    const bool is_back =
        rf_dot(front, rf_vec(lanes->front[0][0], lanes->front[1][0], lanes->front[2][0])) < 0;
    unsigned open = atomic_load_explicit(&cut->open[block][is_back], memory_order_relaxed);
    if (open) return open & ~IS_KNOWN;
    for (size_t i = block * RF_LANES; i < RF_MIN(patches->count, (block + 1) * RF_LANES); i++)
        open |=
            (unsigned)!rf_is_indoors(town->space.mesh, rf_step(patches->way[i].point, RF_OUTSIDE, front), sky)
            << i % RF_LANES;
    atomic_store_explicit(&cut->open[block][is_back], (uint16_t)(open | IS_KNOWN), memory_order_relaxed);
    return open;
}
