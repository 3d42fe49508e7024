/* Properties of fields, and of the searches that prune by them, in awkward scenes of lossy materials. */
#include "paths/exact/exact.h"
#include "physics/path/list.h"
#include "tests/unit/unit.h"

#include "scene/generate/families.h"

typedef struct {
    rf_path_list paths;
    RF_VEC(rf_transfer) transfer;
} result;

static void take(void *context, const rf_found *found) {
    result *r = context;
    for (size_t i = 0; i < found->count; i++) rf_list_add(&r->paths, &found->path[i]);
    RF_APPEND(r->transfer, found->transfer, found->count);
}

static result search(rf_scene *scene, rf_rules rules, rf_v3 tx, rf_v3 rx) {
    rf_environment environment;
    rf_tree_cache *tree_cache = rf_tree_cache_new(1, 0);
    _Atomic bool warned = true;
    CHECK_OK(rf_environment_open(&environment, scene, &rules, rules.frequency, &warned, &unit_error));
    rf_space space = rf_space_open(tree_cache, scene, &rules, &environment);
    result r = {.paths = {.tx = tx, .rx = rx}};
    rf_exact_search(&space, &(rf_link_span){1, &(uint64_t){0}, &tx, .rx = &rx}, (rf_exact_options){0},
                    (rf_sink){take, .context = &r});
    rf_space_close(&space);
    rf_environment_close(&environment);
    rf_tree_cache_free(tree_cache);
    return r;
}

static void release(result *r) {
    rf_list_free(&r->paths);
    free(r->transfer.at);
}

static const rf_transfer *find(const result *r, rf_path path, bool reversed) {
    rf_route route = {0};
    for (int k = 0; k < path.order; k++) {
        int from = reversed ? path.order - 1 - k : k;
        rf_route_add(&route, (rf_kind)path.kind[from], 0, 0, path.point[from]);
    }
    rf_path wanted = rf_path_of(&route, path.tx, path.rx);
    for (size_t i = 0; i < r->transfer.n; i++)
        if (rf_path_same((rf_path[]){rf_list_path(&r->paths, i)}, &wanted, 1)) return &r->transfer.at[i];
    return NULL;
}

static rf_scene *made_lossy(rf_scene *scene) {
    static const char *const names[] = {"concrete", "glass", "metal", "wood"};
    for (size_t f = 0; f < scene->triangle.n; f++)
        scene->material_of.at[f] = (uint16_t)rf_scene_material(scene, names[f / 5 % RF_COUNT(names)]);
    return scene;
}

static rf_rules every_kind(rf_rng *rng) {
    rf_rules rules = rf_reflections_only(0, 3);
    rules.diffractions = 2;
    rules.transmissions = 2;
    rules.frequency = pow(10, rf_uniform(rng, 9, 10.5));
    return rules;
}

static void describe(const rf_path *path) {
    for (int k = -1; k <= path->order; k++) {
        rf_v3 p = rf_path_point(path, k);
        bool inner = k >= 0 && k < path->order;
        fprintf(stderr, "%c %.6f %.6f %.6f, facet %d\n", inner ? RF_KIND_LETTERS[path->kind[k]] : '-', p.x,
                p.y, p.z, inner ? (int)path->facet[k] : -1);
    }
}

/* Within 0.01 dB of the path's strongest pair of polarisations. */
static bool is_transposed(const rf_transfer *a, const rf_transfer *b) {
    bool same = true;
    for (int k = 0; k < 4; k++)
        same &= cabs(a->gain.at[k / 2][k % 2] - b->gain.at[k % 2][k / 2]) <=
                1e-3 * sqrt(rf_transfer_peak(a)) + 1e-18;
    return same;
}

void fields_are_reciprocal(char **arguments) {
    const bool is_sturdy = arguments[0] && arguments[1] && !strcmp(arguments[1], "sturdy");
    size_t compared = 0;
    for (uint64_t seed = 0; seed < unit_number(arguments[0], 20); seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 2);
        rf_scene *scene = made_lossy(is_sturdy ? unit_sturdy_scene(&rng) : unit_awkward_scene(&rng));
        rf_rules rules = every_kind(&rng);
        rf_v3 a = unit_point(&rng), b = unit_point(&rng);
        result there = search(scene, rules, a, b), back = search(scene, rules, b, a);
        for (size_t i = 0; i < there.transfer.n; i++, compared++) {
            rf_path path = rf_list_path(&there.paths, i);
            const rf_transfer *twin = find(&back, path, true);
            if (!twin || !is_transposed(&there.transfer.at[i], twin)) describe(&path);
            CHECK(twin, "seed %llu: this path has no way back", (unsigned long long)seed);
            CHECK(is_transposed(&there.transfer.at[i], twin), "seed %llu: its gain back is %g, not %g",
                  (unsigned long long)seed, rf_transfer_peak(twin), rf_transfer_peak(&there.transfer.at[i]));
        }
        release(&there);
        release(&back);
        rf_scene_release(scene);
    }
    CHECK(compared > 1000, "only %zu paths were compared", compared);
}

void pruning_loses_nothing(char **arguments) {
    size_t kept = 0, all = 0;
    for (uint64_t seed = 0; seed < unit_number(arguments[0], 20); seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 3);
        rf_scene *scene = made_lossy(unit_awkward_scene(&rng));
        rf_rules rules = every_kind(&rng);
        rf_v3 tx = unit_point(&rng), rx = unit_point(&rng);
        result whole = search(scene, rules, tx, rx);
        rules.within = rf_uniform(&rng, 5, 60);
        result pruned = search(scene, rules, tx, rx);
        for (int k = 0; k < 2; k++) {
            double strongest = 0;
            for (size_t i = 0; i < whole.transfer.n; i++)
                strongest = fmax(strongest, rf_power_of(whole.transfer.at[i].gain.at[k][k]));
            for (size_t i = 0; i < whole.transfer.n; i++) {
                rf_path path = rf_list_path(&whole.paths, i);
                bool lost = rf_power_of(whole.transfer.at[i].gain.at[k][k]) >
                                strongest * rf_from_decibels(-rules.within) &&
                            !find(&pruned, path, false);
                if (lost) describe(&path);
                CHECK(!lost, "seed %llu: --within %g loses this path", (unsigned long long)seed,
                      rules.within);
            }
        }
        kept += pruned.transfer.n;
        all += whole.transfer.n;
        release(&whole);
        release(&pruned);
        rf_scene_release(scene);
    }
    CHECK(kept && kept < all / 2, "pruning kept %zu of %zu paths", kept, all);
}

/* With scattering on, a receiver finds its wedges by its horizon, and without by its exact view. */
void sight_misses_no_wedge(char **arguments) {
    size_t compared = 0;
    for (uint64_t seed = 0; seed < unit_number(arguments[0], 20); seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 4);
        rf_scene *scene = seed % 2 ? made_lossy(unit_awkward_scene(&rng))
                                   : rf_city(RF_LAYOUT_IRREGULAR, 200, &rng, &(rf_region){0});
        for (int link = 0; link < 10; link++) {
            rf_rules rules = {0, 1, .diffractions = 1, .within = INFINITY, .frequency = 3.5e9};
            rf_v3 tx = rf_scale(unit_point(&rng), seed % 2 ? 1 : 4), rx = unit_point(&rng);
            result exact = search(scene, rules, tx, rx);
            rules.scatter = true;
            result seen = search(scene, rules, tx, rx);
            CHECK(seen.transfer.n == exact.transfer.n, "seed %llu: the horizon gives %zu of %zu paths",
                  (unsigned long long)seed, seen.transfer.n, exact.transfer.n);
            compared += exact.transfer.n;
            release(&exact);
            release(&seen);
        }
        rf_scene_release(scene);
    }
    CHECK(compared > 500, "only %zu paths were compared", compared);
}

/* Each pattern scatters all of its share and no more, and a slab gives back no more than it takes. */
void walls_make_no_power(char **arguments) {
    (void)arguments;
    for (uint64_t seed = 0; seed < 60; seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 5);
        double cosine = rf_uniform(&rng, 0.02, 1), sum = 0;
        rf_slab slab = {rf_uniform(&rng, 1, 9) - I * pow(10, rf_uniform(&rng, -4, 3)),
                        rf_uniform(&rng, 0.1, 30),
                        .roughness = {.pattern = (rf_scattering_pattern)(seed % 3),
                                      (double)(1 + rf_below(&rng, 20)),
                                      (double)(1 + rf_below(&rng, 20)),
                                      rf_uniform(&rng, 0, 1)}};
        const int steps = 120;
        for (int up = 0; up < steps; up++)
            for (int around = 0; around < steps; around++) {
                double zenith = RF_PI / 2 * (up + 0.5) / steps, azimuth = 2 * RF_PI * around / steps;
                rf_v3 out = {sin(zenith) * cos(azimuth), sin(zenith) * sin(azimuth), cos(zenith)};
                sum += rf_scattering_density(&slab.roughness, rf_vec(sqrt(1 - cosine * cosine), 0, -cosine),
                                             out, rf_vec(0, 0, 1)) *
                       sin(zenith) * pow(RF_PI / steps, 2);
            }
        CHECK(fabs(sum - 1) < 2e-3, "seed %llu: the pattern adds up to %g", (unsigned long long)seed, sum);
        double complex reflected[2], transmitted[2];
        double most[2];
        rf_slab_reflect(&slab, cosine, reflected);
        rf_slab_transmit(&slab, cosine, transmitted);
        rf_slab_bounds(&slab, cosine, &most[0], &most[1]);
        for (int k = 0; k < 2; k++) {
            CHECK(rf_power_of(reflected[k]) + rf_power_of(transmitted[k]) <= 1 + 1e-12,
                  "seed %llu: the slab makes power", (unsigned long long)seed);
            CHECK(rf_power_of(reflected[k]) <= most[0] * (1 + 1e-9) &&
                      rf_power_of(transmitted[k]) <= most[1] * (1 + 1e-9),
                  "seed %llu: a bound is passed", (unsigned long long)seed);
        }
    }
}
