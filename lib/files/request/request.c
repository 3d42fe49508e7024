#include "files/request/request.h"

rf_region rf_region_of(const rf_scene *scene) {
    rf_box box = scene->triangle.n ? rf_scene_bounds(scene) : (rf_box){{-50, -50, 0}, {50, 50, 0}};
    rf_rectangle area =
        scene->has_area ? scene->area : (rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}};
    return (rf_region){area.low, area.high, .tx_height = {2, 50}, .rx_height = {1, 2}, .outdoors = true};
}

rf_sources *rf_request_sources(const rf_request *r) {
    return rf_is_generated(r) ? NULL
                              : rf_sources_new(r->files ? r->file : &r->scene, RF_MAX(r->files, 1), &r->load);
}

static rf_scene *load_with_margin(const rf_request *r, rf_error *err) {
    rf_scene *inner = rf_scene_load(r->files ? r->file : &r->scene, RF_MAX(r->files, 1), &r->load, err);
    if (!inner || !(r->load.margin > 0)) return inner;
    const rf_region region = rf_region_of(inner);
    const rf_rectangle all = rf_rectangle_widened((rf_rectangle){region.low, region.high}, r->load.margin);
    rf_sources *sources = rf_request_sources(r);
    rf_scene *scene = rf_scene_reaching(
        sources, inner, (const rf_v3[]){{all.low.x, all.low.y, 0}, {all.high.x, all.high.y, 0}}, 2, err);
    rf_sources_free(sources);
    rf_scene_release(inner);
    return scene;
}

rf_scene *rf_request_scene(const rf_request *r, uint64_t number, rf_region *region, rf_error *err) {
    rf_rng rng = rf_rng_for(r->seed, RF_RNG_SCENE, number);
    rf_scene *scene;
    if (rf_is_generated(r)) {
        rf_load_options options = r->load;
        options.z_up = true;
        scene = rf_is_family(r, "city") ? rf_city(r->layout, r->size, &rng, region)
                                        : rf_canyon(&r->canyon, r->count ? &rng : NULL, region);
        if (!rf_scene_finish(scene, &options, !r->count, err)) {
            rf_scene_release(scene);
            return NULL;
        }
    } else if (!(scene = load_with_margin(r, err))) return NULL;
    if (!rf_is_generated(r) || r->load.crop || r->load.scale > 0 || scene->has_area)
        *region = rf_region_of(scene);
    if (r->has_area) {
        region->low = r->area.low;
        region->high = r->area.high;
    }
    if (r->has_height) region->rx_height[0] = region->rx_height[1] = r->height;
    if (r->has_tx_height) memcpy(region->tx_height, r->tx_height, sizeof r->tx_height);
    if (r->has_rx_height) memcpy(region->rx_height, r->rx_height, sizeof r->rx_height);
    return scene;
}
