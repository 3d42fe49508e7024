#include "learning/nn/cpu_device.h"
#include "learning/searcher/searcher.h"
#include "paths/trace/brute.h"
#include "paths/trace/trace.h"
#include "scene/geom/query.h"
#include "tests/unit/unit.h"

static rf_batch *paths_of(rf_scene *scene, const rf_rules *rules, rf_v3 tx, const rf_v3 *rx, size_t links,
                          bool brute, bool swapped) {
    rf_device cpu = rf_cpu_device();
    rf_tree_cache *tree_cache = rf_tree_cache_new(1, 0);
    rf_batch *batch = rf_batch_new(scene);
    for (size_t i = 0; i < links; i++)
        rf_batch_add_link(batch, i, 0, swapped ? rx[i] : tx, swapped ? tx : rx[i]);
    if (brute) CHECK_OK(rf_brute_search(&(rf_brute){*rules, .device = &cpu}, batch, &unit_error));
    else
        CHECK_OK(rf_search_batches(&(rf_searcher){{*rules, .force = true}, .tree_cache = tree_cache}, &batch,
                                   1, &unit_error));
    if (swapped) rf_batch_reverse(batch);
    CHECK_OK(rf_batch_trace(batch, RF_VALIDATED, &cpu, &unit_error));
    rf_batch_drop_invalid(batch, true);
    rf_tree_cache_free(tree_cache);
    return batch;
}

static void check_contains(const rf_batch *all, const rf_batch *some, uint64_t seed, const char *complaint) {
    for (rf_cursor at = {0}, start = {0}; at.link < some->link.n; at.link++) {
        for (size_t left = some->count.at[at.link]; left; left--) {
            rf_path path = rf_batch_next(some, &at);
            rf_cursor other = start;
            bool found = false;
            for (size_t n = all->count.at[at.link]; n; n--) {
                rf_path candidate = rf_batch_next(all, &other);
                found |= rf_path_same(&candidate, &path, 1);
            }
            for (int k = -1; !found && k <= path.order; k++) {
                rf_v3 p = rf_path_point(&path, k);
                bool inner = k >= 0 && k < path.order;
                fprintf(stderr, "%.9f %.9f %.9f, %c on facet %d\n", p.x, p.y, p.z,
                        inner ? RF_KIND_LETTERS[path.kind[k]] : '-', inner ? (int)path.facet[k] : -1);
            }
            CHECK(found, "seed %llu, link %zu: %s this path", (unsigned long long)seed, at.link, complaint);
        }
        for (size_t n = all->count.at[at.link]; n; n--) rf_batch_next(all, &start);
    }
}

/* Half of the scenes have antennas on a lattice too, so that paths run through edges and corners. A third
 * are turned and moved far, so that nothing is exact. One receiver is searched directly, 12 by beams, and 20
 * get a tree of their own. */
static void compare(char **arguments, rf_rules rules, size_t most_links, bool swapped) {
    size_t paths = 0;
    uint64_t count = unit_number(arguments[0], 100),
             first = unit_number(arguments[0] ? arguments[1] : NULL, 0);
    for (uint64_t seed = first; seed < first + count; seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 0);
        unit_change change = seed % 3 ? (unit_change){.scale = 1}
                                      : (unit_change){1, rf_uniform(&rng, 0, 6), {5000, -3000, 100}, 0};
        /* Wedges and walls are promised only with a millimetre to spare, which slivers and the lattice do not
         * leave. */
        bool spare = rf_rules_have_kinds(&rules);
        rf_scene *plain = (spare ? unit_sturdy_scene : unit_awkward_scene)(&rng),
                 *scene = unit_changed_scene(plain, &change);
        rf_v3 point[21];
        for (size_t i = 0; i < RF_COUNT(point); i++) {
            rf_v3 p = unit_point(&rng);
            point[i] = unit_move(&change, seed % 2 || spare ? p : rf_vec(round(p.x), round(p.y), ceil(p.z)));
        }
        size_t links = RF_MIN(most_links, seed % 5 == 0 ? 20u : seed % 5 == 1 ? 1u : 12u);
        rf_batch *beams = paths_of(scene, &rules, point[0], point + 1, links, false, swapped),
                 *truth = paths_of(scene, &rules, point[0], point + 1, links, !swapped, false);
        check_contains(beams, truth, seed, "the beams lack");
        check_contains(truth, beams, seed, "only the beams have");
        paths += truth->order.n;
        rf_batch_free(beams);
        rf_batch_free(truth);
        rf_scene_release(scene);
        rf_scene_release(plain);
    }
    CHECK(paths > 3 * count, "only %zu paths were compared", paths);
}

void beams_match_brute_force(char **arguments) {
    compare(arguments, rf_reflections_only(0, 3), 20, false);
}

/* The arguments are the order, the diffractions and the transmissions, and then as above. */
static rf_rules rules_of(char **arguments) {
    rf_rules rules = rf_reflections_only(0, (int)unit_number(arguments[0], 0));
    rules.diffractions = (int)unit_number(arguments[1], 0);
    rules.transmissions = (int)unit_number(arguments[2], 0);
    return rules;
}

void kinds_match_brute_force(char **arguments) {
    rf_rules rules = rules_of(arguments);
    compare(arguments + 3, rules, rules.max_order > 2 ? 1 : 4, false);
}

void swapping_reverses_paths(char **arguments) {
    compare(arguments, rf_reflections_only(0, 3), 20, true);
}

/* Rays aimed exactly at the edges and the hub of a fan of triangles, near the origin and far from it. */
void seams_do_not_leak(char **arguments) {
    (void)arguments;
    for (uint64_t seed = 0; seed < 200; seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 1);
        rf_v3 hub = rf_add(unit_point(&rng), seed % 2 ? rf_vec(500000, 5400000, 0) : rf_vec(0, 0, 0)),
              normal = rf_unit(unit_point(&rng)), u = rf_across(normal);
        rf_scene *scene = rf_scene_new("fan");
        RF_PUSH(scene->vertex, hub);
        for (uint32_t k = 0; k < 9; k++) {
            RF_PUSH(scene->vertex, rf_step(rf_step(rf_step(hub, 9 * cos(k * 0.698), u), 9 * sin(k * 0.698),
                                                   rf_cross(normal, u)),
                                           rf_uniform(&rng, -0.5, 0.5), normal));
            rf_scene_add_triangle(scene, 0, 1 + k, 1 + (k + 1) % 9, rf_scene_material(scene, "wood"));
        }
        for (size_t ray = 0; ray < 90; ray++) {
            rf_v3 target = rf_step(hub, ray < 9 ? 0 : rf_uniform(&rng, 0, 0.9),
                                   rf_sub(scene->vertex.at[1 + ray % 9], hub)),
                  way = rf_step(unit_point(&rng), 60, normal);
            CHECK(rf_is_hidden(rf_scene_mesh(scene), rf_add(target, way), rf_sub(target, way)),
                  "seed %llu: ray %zu leaks", (unsigned long long)seed, ray);
            CHECK(!rf_is_hidden(rf_scene_mesh(scene), rf_add(target, way), rf_step(target, 1e-4, way)),
                  "seed %llu: ray %zu stops short, but is blocked", (unsigned long long)seed, ray);
        }
        rf_scene_release(scene);
    }
}
