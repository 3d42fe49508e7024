#include "learning/train/links.h"

#include "core/random.h"
#include "learning/nn/cpu_device.h"
#include "paths/exact/batches.h"
#include "paths/trace/trace.h"

void rf_link_set_free(rf_link_set *set) {
    for (size_t i = 0; i < set->scene.n; i++) rf_scene_release(set->scene.at[i].scene);
    for (size_t i = 0; i < set->truth.n; i++) rf_batch_free(set->truth.at[i]);
    for (size_t i = 0; i < set->solved.n; i++) rf_batch_free(set->solved.at[i]);
    free((void *)set->solved.at);
    free(set->scene.at);
    free(set->link.at);
    free(set->run_end.at);
    free((void *)set->truth.at);
    free(set->source);
}

rf_scene *rf_link_set_scene(const rf_link_set *set, size_t link) {
    const rf_held_scene *held = &set->scene.at[set->link.at[link].scene];
    return held->runs > 1 || set->scene.n < 32 ? rf_scene_retain(held->scene) : rf_scene_copy(held->scene);
}

void rf_link_set_paths(const rf_link_set *set, int order, size_t count, rf_candidates *out) {
    rf_tree_cache *tree_cache = rf_tree_cache_new(RF_TREE_CACHE_MEGABYTES, 0);
    for (uint32_t link = 0; link < set->link.n && out->n < count; link++) {
        rf_scene *scene = rf_link_set_scene(set, link);
        rf_batch *batch = rf_batch_new(scene);
        rf_batch_add_link(batch, link, 0, set->link.at[link].tx, set->link.at[link].rx);
        rf_find_reflections(tree_cache, batch, (rf_rules[]){rf_reflections_only(order, order)});
        for (size_t i = 0; i < batch->order.n && out->n < count; i++) {
            RF_PUSH(*out, (rf_candidate){.link = link, .order = (uint32_t)order, .draws = 1});
            memcpy(out->at[out->n - 1].facet, batch->facet.at + i * (size_t)order,
                   (size_t)order * sizeof(uint32_t));
        }
        rf_batch_free(batch);
        rf_scene_release(scene);
    }
    rf_tree_cache_free(tree_cache);
}
