#include "paths/modelled/surroundings.h"

#include "paths/modelled/in_sight.h"
#include "paths/modelled/patch_light.h"
#include "paths/modelled/rooftops.h"

rf_surroundings rf_surroundings_of(const rf_space *space, rf_tree *tree, rf_v3 tx) {
    const rf_rules *rules = space->rules;
    return (rf_surroundings){.over_roofs = rules->rooftop && !rf_is_indoors(space->mesh, tx, NULL),
                             .lighting = rf_rules_scatter(rules) ? rf_lighting_of(space, tree) : NULL};
}

static rf_visible_walls *visible_walls_from(rf_surroundings *a, rf_v3 rx) {
    rf_visible_walls *visible = &a->visible;
    if (!rf_same(visible->at, rx)) *visible = (rf_visible_walls){rx, .wall = visible->wall};
    return visible;
}

static bool is_indoors(rf_surroundings *a, const rf_finder *f) {
    rf_visible_walls *visible = visible_walls_from(a, f->paths.rx);
    if (!visible->has_sky) visible->indoors = rf_is_indoors(f->space->mesh, f->paths.rx, &a->sky);
    visible->has_sky = true;
    return visible->indoors;
}

void rf_look_ahead(rf_surroundings *a, rf_finder *f, bool hidden) {
    a->has_profile = false;
    if (a->over_roofs || (a->lighting && f->space->rules->transmissions)) a->indoors = is_indoors(a, f);
    if (!a->over_roofs) return;
    a->has_profile = hidden && !a->indoors;
    if (hidden) (a->indoors ? rf_find_into_building : rf_find_over_roofs)(f, &a->screens);
}

static void look_at_patches(rf_surroundings *a, const rf_finder *f, rf_patch_set set, bool through,
                            float least_run) {
    rf_weigh_in_sight(&a->gather, f, &a->sight, rf_patches_in_view(a->lighting, f->space, set),
                      (rf_patch_filter){through, {least_run, INFINITY}}, &a->leaves);
}

static bool bounces_after_roofs(const rf_surroundings *a, const rf_rules *rules) {
    return a->over_roofs && !a->indoors && rf_reflects_after_roofs(rules);
}

void rf_look_down(rf_surroundings *a, rf_finder *f) {
    if (bounces_after_roofs(a, f->space->rules))
        rf_find_off_ground(f, rf_mirror_under(f->space, f->paths.rx, &f->walls), &a->screens, a->has_profile);
}

static void look_at_wall(rf_surroundings *a, rf_finder *f, uint32_t number, const float tx[2], bool bounces) {
    const rf_panel *panel = &a->sight.panels->panel.at[number];
    const rf_wall_sides sides = rf_sides_of(&panel->occluder, tx, a->sight.eye);
    bool through = sides.away[0] * sides.away[1] <= 0 && a->lighting &&
                   rf_may_glow(f->space, panel->surface, a->indoors);
    if (sides.away[0] * sides.away[1] < 0 && !through) return;
    if (bounces && rf_may_reflect(&sides)) rf_find_off_wall(f, &a->sight, panel, &a->screens);
    const rf_patches *patches = a->lighting ? rf_wall_patches(a->lighting, f->space, number) : NULL;
    if (patches && patches->count)
        rf_gather_blocks(&a->gather, f, &a->sight, patches, 0, rf_blocks_for(patches->count),
                         (rf_patch_filter){through, RF_EVERYWHERE});
}

/* Returns whether there are more in sight than the rules' near walls. */
static bool look_at_near_walls(rf_surroundings *a, rf_finder *f, bool bounces) {
    const rf_sight_kernels *code = RF_ISA_PICK(rf_sight_code);
    const rf_panels *panels = rf_scene_panels(f->space->scene);
    rf_v3 local = rf_sub(f->paths.tx, panels->bvh.origin);
    const float tx[2] = {(float)local.x, (float)local.y};
    const size_t most = f->space->rules->near_walls ? (size_t)f->space->rules->near_walls : SIZE_MAX;
    const bool enclosed = a->over_roofs && a->indoors;
    rf_visible_walls *visible = visible_walls_from(a, f->paths.rx);
    const bool is_known = visible->has_walls && visible->enclosed == enclosed;
    code->start(&a->sight, panels, f->paths.rx, enclosed);
    if (!is_known) visible->wall.n = 0;
    for (size_t seen = 0;; seen++) {
        if (is_known) code->repeat(&a->sight, visible->wall.at[seen]);
        else RF_PUSH(visible->wall, code->next(&a->sight));
        if (seen == most || visible->wall.at[seen] == RF_ABSENT) break;
        look_at_wall(a, f, visible->wall.at[seen], tx, bounces);
    }
    if (is_known) a->sight.passed = visible->passed;
    visible->has_walls = true;
    visible->enclosed = enclosed;
    visible->passed = a->sight.passed;
    return visible->wall.at[visible->wall.n - 1] != RF_ABSENT;
}

void rf_look_around(rf_surroundings *a, rf_finder *f) {
    bool bounces = bounces_after_roofs(a, f->space->rules);
    if (!bounces && !a->lighting && !a->wedges) return;
    bool sees_far_walls = look_at_near_walls(a, f, bounces);
    if (a->lighting && sees_far_walls) {
        rf_gather_keep_within(&a->gather, &a->sight, a->sight.passed);
        look_at_patches(a, f, RF_WALL_PATCHES, false, a->sight.passed);
    }
    if (a->lighting) look_at_patches(a, f, RF_LEVEL_PATCHES, a->indoors && f->space->rules->transmissions, 0);
    if (a->wedges) rf_find_wedges_in_sight(f, &a->sight, a->wedges, NULL, &a->leaves, &a->occluders);
}

void rf_surroundings_free(rf_surroundings *a) {
    free(a->visible.wall.at);
    free(a->screens.at);
    free(a->leaves.at);
    free(a->sight.waiting.at);
    rf_gather_free(&a->gather);
}
