#include "place/plan.h"

#include "core/file.h"
#include "core/limits.h"
#include "geom/query.h"

rf_region rf_region_of(const rf_scene *scene) {
    rf_box box = scene->triangle.n ? rf_scene_bounds(scene) : (rf_box){{-50, -50, 0}, {50, 50, 0}};
    return (rf_region){{box.low.x, box.low.y}, {box.high.x, box.high.y}, {2, 50}, {1, 2}, true};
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
    } else if (!(scene = rf_scene_load(r->files ? r->file : &r->scene, RF_MAX(r->files, 1), &r->load, err)))
        return NULL;
    if (!rf_is_generated(r) || r->load.crop || r->load.scale > 0) *region = rf_region_of(scene);
    if (r->has_area) {
        region->low = r->area.low;
        region->high = r->area.high;
    }
    if (r->has_height) region->rx_height[0] = region->rx_height[1] = r->height;
    if (r->has_tx_height) memcpy(region->tx_height, r->tx_height, sizeof r->tx_height);
    if (r->has_rx_height) memcpy(region->rx_height, r->rx_height, sizeof r->rx_height);
    return scene;
}

rf_scene *rf_plan_scene(const rf_plan *plan, uint64_t transmitter, rf_region *region, rf_error *err) {
    *region = plan->region;
    return plan->scene ? rf_scene_retain(plan->scene)
                       : rf_request_scene(plan->request, transmitter, region, err);
}

static bool draw(const rf_request *r, rf_scene *scene, const rf_region *region, const double height[2],
                 rf_datum datum, rf_rng rng, rf_v3 *point, rf_error *err) {
    for (int attempt = 0; attempt < 2000; attempt++) {
        point->x = rf_uniform(&rng, region->low.x, region->high.x);
        point->y = rf_uniform(&rng, region->low.y, region->high.y);
        point->z = rf_uniform(&rng, height[0], height[1]);
        if (!region->outdoors) return true;
        *point = rf_raised(scene, RF_MAX(datum, RF_ABOVE_GROUND), *point);
        if (rf_is_indoors(rf_scene_mesh(scene), *point, NULL) == r->indoors) return true;
    }
    return rf_fail(err,
                   "%s: found no place %s for a random antenna at that height; %s --indoors, change --area, "
                   "--tx-height or --rx-height, or give --tx and --rx",
                   scene->name, r->indoors ? "indoors" : "outdoors", r->indoors ? "leave out" : "add");
}

bool rf_plan_tx(const rf_plan *plan, rf_scene *scene, const rf_region *region, uint64_t link, rf_v3 *tx,
                rf_error *err) {
    uint64_t number = rf_plan_transmitter(plan, link);
    if (plan->listed.n) *tx = plan->listed.at[link].tx;
    else if (plan->tx.n) *tx = plan->tx.at[number % plan->tx.n];
    else
        return draw(plan->request, scene, region, region->tx_height, plan->request->tx_above,
                    rf_rng_for(plan->request->seed, RF_RNG_TX, number), tx, err);
    *tx = rf_raised(scene, plan->tx_above, *tx);
    return true;
}

bool rf_plan_rx(const rf_plan *plan, rf_scene *scene, const rf_region *region, uint64_t link, rf_v3 *rx,
                rf_error *err) {
    if (plan->listed.n) *rx = plan->listed.at[link].rx;
    else if (plan->rx.n) *rx = plan->rx.at[link % plan->rx.n];
    else if (scene->grid.nx) *rx = rf_grid_point(&scene->grid, link % plan->group);
    else { /* given transmitters in one scene share their random receivers */
        uint64_t number = plan->tx.n && plan->scene && !plan->request->receivers ? link % plan->group : link;
        return draw(plan->request, scene, region, region->rx_height, plan->request->rx_above,
                    rf_rng_for(plan->request->seed, RF_RNG_RX, number), rx, err);
    }
    *rx = rf_raised(scene, plan->rx_above, *rx);
    return true;
}

static bool read_links(rf_plan *plan, rf_error *err) {
    const rf_request *r = plan->request;
    rf_source source = {.path = r->links_file, .options = &r->load};
    bool ok =
        rf_read_file(r->links_file, &source.bytes, err) &&
        rf_parse_links(&plan->listed, &source, r->decimal, plan->scene,
                       (rf_link_defaults){plan->tx.n ? plan->tx.at : NULL, r->has_height ? &r->height : NULL},
                       err);
    rf_table places = {.key_size = sizeof(rf_v3)};
    for (size_t i = 0; i < plan->listed.n; i++)
        RF_PUSH(plan->listed_tx, rf_table_add(&places, &plan->listed.at[i].tx));
    plan->links = plan->listed.n;
    plan->transmitters = places.count;
    rf_table_free(&places);
    free(source.bytes.at);
    return ok;
}

static bool gather(const rf_plan *plan, const rf_points *plain, const rf_points *placed, rf_points *all,
                   rf_error *err) {
    RF_APPEND(*all, plain->at, plain->n);
    for (size_t i = 0; i < placed->n; i++) {
        RF_PUSH(*all, placed->at[i]);
        if (!plan->scene)
            return rf_fail(err, "random scenes have no latitude and longitude; use --tx and --rx");
        if (!rf_place_antenna(plan->scene, &all->at[all->n - 1], err)) return false;
    }
    return true;
}

bool rf_plan_make(rf_plan *plan, const rf_request *r, rf_error *err) {
    *plan = (rf_plan){.request = r, .group = 1, .tx_above = r->tx_above, .rx_above = r->rx_above};
    if (!(r->count && rf_is_generated(r)) && !(plan->scene = rf_request_scene(r, 0, &plan->region, err)))
        return false;
    if (plan->scene) plan->scene->links = RF_MAX(r->count, 1);

    if (!gather(plan, &r->tx, &r->tx_geo, &plan->tx, err) ||
        !gather(plan, &r->rx, &r->rx_geo, &plan->rx, err))
        return false;
    if (r->links_file) return read_links(plan, err);
    if (r->count) {
        bool shared = plan->tx.n && plan->scene;
        plan->group = r->receivers ? r->receivers
                      : shared     ? (r->count + plan->tx.n - 1) / plan->tx.n
                                   : RF_MAX(plan->rx.n, 1);
        plan->links = r->count;
    } else {
        if (!plan->tx.n) {
            RF_PUSH(plan->tx, rf_default_tx(plan));
            plan->tx_above = RF_ABOVE_ZERO;
        }
        plan->group = plan->rx.n;
        if (!plan->rx.n && !rf_lay_grid(plan, &plan->scene->grid, err)) return false;
        plan->links = plan->tx.n * plan->group;
    }
    plan->transmitters = (plan->links + plan->group - 1) / plan->group;
    return plan->links <= RF_MAX_LINKS ||
           rf_fail(err, "that is past the limit of %llu links; raise --grid", RF_MAX_LINKS);
}

void rf_plan_free(rf_plan *plan) {
    rf_scene_release(plan->scene);
    free(plan->tx.at);
    free(plan->rx.at);
    free(plan->listed.at);
    free(plan->listed_tx.at);
}

uint64_t rf_plan_hash(const rf_plan *plan) {
    const rf_request *r = plan->request;
    rf_grid grid = plan->scene ? plan->scene->grid : (rf_grid){0};
    const double settings[] = {(double)plan->links,
                               (double)plan->group,
                               rf_is_family(r, "city"),
                               r->layout,
                               r->size,
                               r->indoors,
                               r->canyon.whole_scene,
                               r->canyon.remove_facets,
                               r->canyon.ground,
                               r->canyon.fill[0],
                               r->canyon.fill[1],
                               r->height,
                               r->tx_height[0],
                               r->tx_height[1],
                               r->rx_height[0],
                               r->rx_height[1],
                               r->area.low.x,
                               r->area.low.y,
                               r->area.high.x,
                               r->area.high.y,
                               grid.step};
    uint64_t hash =
        rf_hash(r->seed + (plan->scene ? rf_scene_hash(plan->scene) : 0), settings, sizeof settings);
    if (plan->tx_above || plan->rx_above)
        hash = rf_hash(hash, (const int[]){(int)plan->tx_above, (int)plan->rx_above}, 2 * sizeof(int));
    hash = rf_hash(hash, plan->tx.at, plan->tx.n * sizeof(rf_v3));
    hash = rf_hash(hash, plan->rx.at, plan->rx.n * sizeof(rf_v3));
    return rf_hash(hash, plan->listed.at, plan->listed.n * sizeof(rf_link)) >>
           11; /* exact as a JSON number */
}

void rf_plan_warn(const rf_plan *plan) {
    const rf_request *r = plan->request;
    rf_scene *scene = plan->scene;
    if (!scene) return;
    rf_table places = {.key_size = sizeof(rf_v3)};
    for (size_t i = 0; (r->tx.n || r->tx_geo.n) && i < plan->tx.n; i++)
        rf_table_add(&places, (rf_v3[]){rf_raised(scene, plan->tx_above, plan->tx.at[i])});
    for (size_t i = 0; i < plan->rx.n; i++)
        rf_table_add(&places, (rf_v3[]){rf_raised(scene, plan->rx_above, plan->rx.at[i])});
    for (size_t i = 0; i < plan->listed.n; i++) {
        rf_table_add(&places, (rf_v3[]){rf_raised(scene, plan->tx_above, plan->listed.at[i].tx)});
        rf_table_add(&places, (rf_v3[]){rf_raised(scene, plan->rx_above, plan->listed.at[i].rx)});
    }
    size_t on_wall = 0, indoors = 0;
    for (size_t i = 0; i < places.count; i++) {
        rf_v3 point;
        memcpy(&point, places.keys.at + i * sizeof point, sizeof point);
        if (rf_is_on_facet(rf_scene_mesh(plan->scene), point)) on_wall++;
        else indoors += rf_is_indoors(rf_scene_mesh(plan->scene), point, NULL);
    }
    if (on_wall + indoors)
        rf_warn("%zu of %zu antennas %s not in the open: %zu on a wall or other surface, which then neither "
                "blocks nor reflects for it, and %zu inside a "
                "building or under the ground; move them if that is not meant",
                on_wall + indoors, places.count, on_wall + indoors == 1 ? "is" : "are", on_wall, indoors);
    rf_table_free(&places);
}
