#include "files/request/link_layout.h"

#include "core/file.h"
#include "core/limits.h"
#include "files/import/link_table.h"
#include "files/import/motion_file.h"
#include "files/request/on_buildings.h"
#include "scene/model/objects.h"
#include "scene/model/roles.h"

rf_scene *rf_layout_scene(const rf_link_layout *layout, uint64_t transmitter, rf_region *region,
                          rf_error *err) {
    *region = layout->region;
    return layout->scene ? rf_scene_retain(layout->scene)
                         : rf_request_scene(layout->request, transmitter, region, err);
}

static bool draw(const rf_request *r, rf_scene *scene, const rf_region *region, const double height[2],
                 rf_datum datum, rf_rng rng, rf_v3 *point, rf_error *err) {
    for (int attempt = 0; attempt < 2000; attempt++) {
        point->x = rf_uniform(&rng, region->low.x, region->high.x);
        point->y = rf_uniform(&rng, region->low.y, region->high.y);
        point->z = rf_uniform(&rng, height[0], height[1]);
        if (!region->outdoors) return true;
        *point = rf_raised(scene, RF_MAX(datum, RF_ABOVE_GROUND), *point);
        if (rf_scene_is_indoors(scene, *point, NULL) == r->indoors) return true;
    }
    return rf_fail(err,
                   "%s: found no place %s for a random antenna at that height; %s --indoors, change --area, "
                   "--tx-height or --rx-height, or give --tx and --rx",
                   scene->name, r->indoors ? "indoors" : "outdoors", r->indoors ? "leave out" : "add");
}

static rf_v3 stated_tx(const rf_link_layout *layout, rf_scene *scene, uint64_t link) {
    uint64_t number = rf_layout_transmitter(layout, link);
    bool own_place = layout->listed.row.n && !layout->listed.at_sites;
    return rf_raised(scene, layout->tx_above,
                     own_place ? layout->listed.row.at[link].tx : layout->tx.at[number % layout->tx.n]);
}

bool rf_layout_tx(const rf_link_layout *layout, rf_scene *scene, const rf_region *region, rf_link *link,
                  rf_error *err) {
    if (!layout->listed.row.n && !layout->tx.n)
        return draw(layout->request, scene, region, region->tx_height, layout->request->tx_above,
                    rf_rng_for(layout->request->seed, RF_RNG_TX, link->transmitter), &link->tx, err);
    link->tx = stated_tx(layout, scene, link->number);
    return true;
}

bool rf_layout_rx(const rf_link_layout *layout, rf_scene *scene, const rf_region *region, rf_link *link,
                  rf_error *err) {
    const rf_links *listed = &layout->listed;
    if (listed->row.n) link->rx = listed->row.at[link->number % listed->row.n].rx;
    else if (layout->rx.n) link->rx = layout->rx.at[link->number % layout->rx.n];
    else if (layout->grid.nx) link->rx = rf_grid_point(&layout->grid, link->number % layout->group);
    else { /* given transmitters in one scene share their random receivers */
        uint64_t number = layout->tx.n && layout->scene && !layout->request->receivers
                              ? link->number % layout->group
                              : link->number;
        return draw(layout->request, scene, region, region->rx_height, layout->request->rx_above,
                    rf_rng_for(layout->request->seed, RF_RNG_RX, number), &link->rx, err);
    }
    if (layout->floor_z) link->rx.z = layout->floor_z[link->number % layout->group];
    else link->rx = rf_raised(scene, layout->rx_above, link->rx);
    if (layout->rx_copy.n) link->rx_copy = layout->rx_copy.at[link->number % layout->rx_copy.n];
    const rf_request *r = layout->request;
    if (r->rx_turn.n) link->rx_turn = r->rx_turn.at[link->number % r->rx_turn.n];
    if (r->rx_velocity.n) link->rx_velocity = r->rx_velocity.at[link->number % r->rx_velocity.n];
    if (listed->motion.n) link->rx_turn = listed->motion.at[link->number % listed->motion.n].turn;
    if (listed->motion.n) link->rx_velocity = listed->motion.at[link->number % listed->motion.n].velocity;
    return true;
}

rf_indices rf_count_copies(const rf_v3 *point, const uint32_t *owner, size_t count) {
    rf_table places = {.key_size = 4 * sizeof(double)};
    rf_indices copy = {0}, seen = {0};
    for (size_t i = 0; i < count; i++) {
        uint32_t place =
            rf_table_add(&places, (const double[]){point[i].x, point[i].y, point[i].z, owner ? owner[i] : 0});
        if (place >= seen.n) RF_PUSH(seen, 0);
        RF_PUSH(copy, seen.at[place]++);
    }
    if (places.count == count) copy.n = 0;
    rf_table_free(&places);
    free(seen.at);
    return copy;
}

static bool read_links(rf_link_layout *layout, const rf_site_index *sites, rf_error *err) {
    const rf_request *r = layout->request;
    if (!sites && layout->tx.n > 1)
        return rf_fail(err, "a table of receivers takes one transmitter, or --sites");
    rf_source_file source = {.path = r->links_file, .options = &r->load};
    rf_link_defaults defaults = {layout->tx.n && !sites ? layout->tx.at : NULL,
                                 r->has_height ? &r->height : NULL, sites};
    bool ok = rf_read_file(r->links_file, &source.bytes, err) &&
              rf_parse_links(&layout->listed, &source, r->decimal, layout->scene, defaults, err);
    free(source.bytes.at);
    rf_points rx = {0};
    rf_indices owner = {0};
    RF_EACH(const rf_listed_link, row, layout->listed.row) {
        RF_PUSH(rx, row->rx);
        RF_PUSH(owner, row->transmitter);
        if (row->transmitter != RF_ABSENT)
            layout->transmitters = RF_MAX(layout->transmitters, row->transmitter + 1ull);
    }
    layout->rx_copy = rf_count_copies(rx.at, owner.at, rx.n);
    layout->links = rx.n;
    if (layout->listed.unpaired) {
        layout->group = rx.n;
        layout->transmitters = layout->tx.n;
        layout->links *= layout->transmitters;
    }
    free(rx.at);
    free(owner.at);
    return ok;
}

/* A site's record holds its final place. */
static bool read_sites(rf_link_layout *layout, rf_site_index *index, rf_error *err) {
    const rf_request *r = layout->request;
    if (!layout->scene)
        return rf_fail(
            err,
            "sites stand in one scene, and --count makes random ones of this; give --rx, --grid or a file");
    if (layout->tx.n) return rf_fail(err, "give transmitters or --sites, but not both");

    const rf_site_reading how = {.decimal = r->decimal,
                                 .conventions = rf_request_conventions(r, layout->scene)};
    bool ok = rf_read_sites(&layout->scene->sites, layout->scene, r->sites_file, how, index, err);
    RF_EACH(const rf_site, site, layout->scene->sites.site) RF_PUSH(layout->tx, site->at);
    layout->tx_above = RF_ABOVE_ZERO;
    return ok;
}

static bool gather(const rf_link_layout *layout, const rf_points *plain, const rf_points *placed,
                   rf_points *all, rf_error *err) {
    RF_APPEND(*all, plain->at, plain->n);
    for (size_t i = 0; i < placed->n; i++) {
        RF_PUSH(*all, placed->at[i]);
        if (!layout->scene)
            return rf_fail(err, "random scenes have no latitude and longitude; use --tx and --rx");
        if (!rf_place_antenna(layout->scene, &all->at[all->n - 1], err)) return false;
    }
    return true;
}

static bool read_tables(rf_link_layout *layout, rf_error *err) {
    const rf_request *r = layout->request;
    rf_site_index sites = {0};
    bool ok = (!r->sites_file || read_sites(layout, &sites, err)) &&
              (!r->links_file || read_links(layout, r->sites_file ? &sites : NULL, err));
    rf_site_index_free(&sites);
    return ok;
}

static void move_receivers_outdoors(rf_link_layout *layout) {
    size_t moved = 0, stuck = 0;
    double farthest = 0;
    for (size_t i = 0; i < layout->rx.n + layout->listed.row.n; i++) {
        rf_listed_link *row = i < layout->rx.n ? NULL : &layout->listed.row.at[i - layout->rx.n];
        if (row && row->transmitter == RF_ABSENT) continue;
        const double distance =
            rf_move_outdoors(layout->scene, layout->rx_above, row ? &row->rx : &layout->rx.at[i]);
        stuck += isinf(distance) != 0;
        moved += distance > 0 && !isinf(distance);
        if (!isinf(distance)) farthest = fmax(farthest, distance);
    }
    if (moved)
        rf_warn("--outdoors: %zu receivers were moved out of buildings, by up to %.1f m", moved, farthest);
    if (stuck)
        rf_warn("--outdoors: %zu receivers have no way out, and stay indoors or under the ground", stuck);
}

static bool propose_sites(rf_link_layout *layout, const rf_setting *setting, rf_error *err) {
    const rf_request *r = layout->request;
    if (!r->roofs && !(r->ceilings > 0)) return true;
    if (layout->tx.n || !layout->scene || (r->roofs && r->ceilings > 0))
        return rf_fail(err, "--roofs and --ceilings each give all the transmitters of one scene; join other "
                            "sites with cat, after pathmap");
    if (r->roofs ? !rf_propose_roofs(setting, r->roofs, &layout->tx, err)
                 : !rf_propose_ceilings(setting, r->ceilings, &layout->tx, err))
        return false;
    const double access_point = 20, millimetres = 1000; /* dBm */
    for (size_t i = 0; i < layout->tx.n; i++) {
        rf_v3 *at = &layout->tx.at[i];
        *at = rf_vec(round(at->x * millimetres) / millimetres, round(at->y * millimetres) / millimetres,
                     round(at->z * millimetres) / millimetres);
        const rf_site site = {rf_format("%s-%zu", r->roofs ? "roof" : "ap", i + 1), *at,
                              .power = r->roofs ? NAN : access_point};
        RF_PUSH(layout->scene->sites.site, site);
    }
    layout->tx_above = RF_ABOVE_ZERO;
    return true;
}

static bool lay_receivers(rf_link_layout *layout, const rf_setting *setting, rf_error *err) {
    if (layout->request->facades > 0)
        return rf_line_facades(setting, layout->request->facades, &layout->rx, err);
    rf_laid_grid laid = {.z = NULL};
    const bool ok = rf_lay_grid(setting, &laid, &layout->rx_above, err);
    layout->grid = laid.grid;
    layout->floor_z = laid.z;
    return ok;
}

static bool lay_links(rf_link_layout *layout, bool on_grid, rf_error *err) {
    const rf_request *r = layout->request;
    if (!gather(layout, &r->tx, &r->tx_geo, &layout->tx, err) ||
        !gather(layout, &r->rx, &r->rx_geo, &layout->rx, err) || !read_tables(layout, err))
        return false;
    const rf_setting setting = {r, layout->scene, .region = layout->region};
    if (!propose_sites(layout, &setting, err)) return false;
    if (r->outdoors && layout->scene) move_receivers_outdoors(layout);
    if (r->links_file) return true;
    if (!r->paired) layout->rx_copy = rf_count_copies(layout->rx.at, NULL, layout->rx.n);
    if (r->paired) {
        if (layout->tx.n != layout->rx.n)
            return rf_fail(err, "--paired needs as many transmitters as receivers");
        layout->links = layout->rx.n;
    } else if (r->count) {
        bool shared = layout->tx.n && layout->scene;
        layout->group = r->receivers ? r->receivers
                        : shared     ? (r->count + layout->tx.n - 1) / layout->tx.n
                                     : RF_MAX(layout->rx.n, 1);
        layout->links = r->count;
    } else {
        if (on_grid && !layout->tx.n) {
            RF_PUSH(layout->tx, rf_default_tx(&setting));
            layout->tx_above = RF_ABOVE_ZERO;
        }
        if (on_grid && !layout->rx.n && !lay_receivers(layout, &setting, err)) return false;
        uint64_t receivers = layout->rx.n + rf_grid_cells(&layout->grid);
        layout->group = RF_MAX(receivers, 1);
        layout->links = layout->tx.n * receivers;
    }
    layout->transmitters = (layout->links + layout->group - 1) / layout->group;
    return layout->links <= RF_MAX_LINKS ||
           rf_fail(err, "that is past the limit of %llu links; raise --grid", RF_MAX_LINKS);
}

static bool read_motion(rf_link_layout *layout, rf_error *err) {
    if (!layout->scene)
        return rf_fail(
            err,
            "objects move in one scene, and --count makes random ones of this; give --rx, --grid or a file");
    layout->motion.scene = rf_scene_with_objects(layout->scene);
    rf_source_file source = {.path = layout->request->motion_file};
    bool ok = rf_read_file(source.path, &source.bytes, err) &&
              rf_parse_motion(&layout->motion, &source, layout->request->decimal, err);
    free(source.bytes.at);
    return ok;
}

static rf_link_layout empty_layout(const rf_request *r) {
    return (rf_link_layout){.request = r, .group = 1, .tx_above = r->tx_above, .rx_above = r->rx_above};
}

static void forget_links(rf_link_layout *layout) {
    free(layout->tx.at);
    free(layout->rx.at);
    rf_links_free(&layout->listed);
    free(layout->rx_copy.at);
    free(layout->floor_z);
}

/* In plan. The caller frees them. */
static rf_points places_of_antennas(const rf_link_layout *layout) {
    rf_points all = {0};
    RF_APPEND(all, layout->tx.at, layout->tx.n);
    if (!(layout->request->facades > 0)) RF_APPEND(all, layout->rx.at, layout->rx.n);
    RF_EACH(const rf_listed_link, row, layout->listed.row) {
        if (row->transmitter != RF_ABSENT) RF_PUSH(all, row->rx);
        if (row->transmitter != RF_ABSENT && !layout->tx.n) RF_PUSH(all, row->tx);
    }
    return all;
}

/* If antennas stand outside the scene, it is widened, and they are placed again on its new ground. */
static bool lay_links_on_ground(rf_link_layout *layout, rf_sources *sources, bool on_grid, rf_error *err) {
    if (!lay_links(layout, on_grid, err)) return false;
    if (!layout->scene) return true;
    const rf_points places = places_of_antennas(layout);
    rf_scene *wider = rf_scene_reaching(sources, layout->scene, places.at, places.n, err);
    bool ok = wider != NULL;
    if (ok && wider != layout->scene) {
        rf_link_layout again = empty_layout(layout->request);
        again.region = layout->region;
        again.scene = rf_request_has_sites(layout->request) ? rf_scene_copy(wider) : rf_scene_retain(wider);
        rf_scene_release(layout->scene);
        forget_links(layout);
        *layout = again;
        rf_watch silent = rf_silent_watch(), *outer = rf_watch_swap(&silent);
        ok = lay_links(layout, on_grid, err);
        rf_watch_swap(outer);
    }
    const rf_request *r = layout->request;
    if (ok && (r->sites_file || r->tx_above || r->rx_above || layout->scene->placed))
        rf_warn_of_antennas_outside(layout->scene, places.at, places.n);
    rf_scene_release(wider);
    free(places.at);
    return ok;
}

bool rf_layout_make(rf_link_layout *layout, const rf_request *r, rf_error *err) {
    *layout = empty_layout(r);
    if (!(r->count && rf_is_generated(r)) && !(layout->scene = rf_request_scene(r, 0, &layout->region, err)))
        return false;
    if (layout->scene) layout->scene->links = RF_MAX(r->count, 1);
    rf_sources *sources = rf_request_sources(r);
    const bool ok = lay_links_on_ground(layout, sources, true, err);
    rf_sources_free(sources);
    if (!ok) return false;
    if (layout->grid.nx) layout->scene->grid = layout->grid;
    if (layout->scene) layout->scene->sites.conventions = rf_request_conventions(r, layout->scene);
    return !r->motion_file || read_motion(layout, err);
}

bool rf_layout_make_in(rf_link_layout *layout, const rf_setting *setting, bool on_grid, rf_error *err) {
    *layout = empty_layout(setting->request);
    layout->region = setting->region;
    layout->scene = rf_request_has_sites(layout->request) ? rf_scene_copy(setting->scene)
                                                          : rf_scene_retain(setting->scene);
    return lay_links_on_ground(layout, setting->sources, on_grid, err);
}

void rf_layout_free(rf_link_layout *layout) {
    rf_motion_free(&layout->motion);
    rf_scene_release(layout->scene);
    forget_links(layout);
}

uint64_t rf_layout_hash(const rf_link_layout *layout) {
    const rf_request *r = layout->request;
    rf_grid grid = layout->scene ? layout->scene->grid : (rf_grid){0};
    const double settings[] = {(double)layout->links,
                               (double)layout->group,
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
        rf_hash(r->seed + (layout->scene ? rf_scene_hash(layout->scene) : 0), settings, sizeof settings);
    if (layout->tx_above || layout->rx_above)
        hash = rf_hash(hash, (const int[]){(int)layout->tx_above, (int)layout->rx_above}, 2 * sizeof(int));
    if (grid.layers) hash = rf_hash(hash + grid.on_floors, grid.height, sizeof grid.height);
    hash = rf_hash(hash, layout->tx.at, layout->tx.n * sizeof(rf_v3));
    hash = rf_hash(hash, layout->rx.at, layout->rx.n * sizeof(rf_v3));
    RF_EACH(const rf_listed_link, row, layout->listed.row)
        hash = rf_hash(hash, (const rf_v3[]){row->tx, row->rx}, 2 * sizeof(rf_v3));
    return hash >> 11; /* exact as a JSON number */
}

/* The distinct places of the antennas that the user gave. */
static rf_table given_places(const rf_link_layout *layout) {
    const rf_request *r = layout->request;
    rf_table places = {.key_size = sizeof(rf_v3)};
    for (size_t i = 0; (r->tx.n || r->tx_geo.n || r->sites_file) && i < layout->tx.n; i++)
        rf_table_add(&places, (rf_v3[]){rf_raised(layout->scene, layout->tx_above, layout->tx.at[i])});
    RF_EACH(const rf_v3, rx, layout->rx)
        rf_table_add(&places, (rf_v3[]){rf_raised(layout->scene, layout->rx_above, *rx)});
    for (size_t i = 0; i < layout->listed.row.n; i++) {
        if (rf_layout_transmitter(layout, i) == RF_NO_TRANSMITTER) continue;
        rf_table_add(&places, (rf_v3[]){stated_tx(layout, layout->scene, i)});
        rf_table_add(&places,
                     (rf_v3[]){rf_raised(layout->scene, layout->rx_above, layout->listed.row.at[i].rx)});
    }
    return places;
}

/* An antenna in a room is where it was meant to be. One in a hollow building, or under the ground, seldom is.
 */
static bool is_shut_in(rf_scene *scene, rf_v3 point) {
    if (rf_is_underground(scene, point)) return true;
    if (!rf_scene_is_indoors(scene, point, NULL)) return false;
    uint32_t roof = rf_span_at(rf_scene_mesh(scene), point.x, point.y).top_facet;
    if (roof == RF_ABSENT) return true;
    rf_box all = rf_scene_bounds(scene);
    rf_v3 middle = rf_scale(rf_add(all.low, all.high), 0.5);
    bool one_room =
        rf_scene_is_indoors(
            scene, rf_vec(0.9 * all.low.x + 0.1 * middle.x, 0.9 * all.low.y + 0.1 * middle.y, point.z),
            NULL) &&
        rf_scene_is_indoors(
            scene, rf_vec(0.9 * all.high.x + 0.1 * middle.x, 0.9 * all.high.y + 0.1 * middle.y, point.z),
            NULL);
    return !one_room && (rf_scene_interiors(scene)->flags[roof] & RF_FACET_SHELL);
}

static bool is_far_outside(rf_box bounds, rf_v3 point) {
    const double far = 1e4, widths = 10;
    return rf_plan_distance(point, rf_lower(rf_upper(point, bounds.low), bounds.high)) >
           fmax(far, widths * rf_plan_distance(bounds.low, bounds.high));
}

static void warn_of_buried_grid(const rf_link_layout *layout) {
    const uint64_t samples = 101,
                   few = 10; /* a prime, so that they fall in many columns; and one in so many */
    const rf_grid *grid = &layout->grid;
    const uint64_t cells = (uint64_t)grid->nx * grid->ny;
    uint64_t buried = 0;
    for (uint64_t i = 0; cells && !grid->draped && i < samples; i++)
        buried += rf_is_underground(layout->scene, rf_grid_point(grid, i * cells / samples));
    if (buried > samples / few)
        rf_warn("about %.0f %% of the grid is under the ground, since its --height is counted from z = 0; "
                "add --rx-above ground",
                100 * (double)buried / (double)samples);
}

void rf_layout_warn(const rf_link_layout *layout) {
    rf_scene *scene = layout->scene;
    if (!scene || !scene->triangle.n) return;
    warn_of_buried_grid(layout);
    rf_table places = given_places(layout);
    rf_box bounds = rf_scene_bounds(scene);
    size_t on_wall = 0, indoors = 0, outside = 0;
    for (size_t i = 0; i < places.count; i++) {
        rf_v3 point;
        memcpy(&point, places.keys.at + i * sizeof point, sizeof point);
        outside += scene->placed && is_far_outside(bounds, point);
        if (rf_is_on_facet(rf_scene_mesh(scene), point)) on_wall++;
        else indoors += is_shut_in(scene, point);
    }
    if (on_wall + indoors)
        rf_warn("%zu of %zu antennas %s not in the open: %zu on a wall or other surface, which then neither "
                "blocks nor reflects for it, and %zu inside a building or under the ground; move them if "
                "that is not meant",
                on_wall + indoors, places.count, on_wall + indoors == 1 ? "is" : "are", on_wall, indoors);
    if (outside)
        rf_warn("%zu of %zu antennas are far outside the scene; check their coordinates, and its --origin",
                outside, places.count);
    if ((layout->tx_above || layout->rx_above || layout->request->sites_file) &&
        !rf_ground_exists(rf_scene_ground_facets(scene)) && scene->object.n)
        rf_warn("%s: has no ground, so heights are counted from the foot of the nearest building; add its "
                "terrain",
                scene->name);
    rf_table_free(&places);
}
