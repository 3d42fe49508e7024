/* The C tests are cases of one program: `unit NAME [ARGUMENT...]`. A failed check ends it with status 1. */
#ifndef RF_TESTS_UNIT_H
#define RF_TESTS_UNIT_H

#include "core/random.h"
#include "files/stream/batch.h"
#include "physics/path/device.h"
#include "scene/model/scene.h"

#include <stdio.h>

#define CHECK(condition, ...) ((condition) ? (void)0 : unit_fail(__FILE__, __LINE__, __VA_ARGS__))
#define CHECK_OK(call) CHECK(call, "%s", unit_error.text)

_Noreturn void unit_fail(const char *file, int line, const char *format, ...) RF_PRINTF(3);
extern rf_error unit_error;

#define UNIT_CASES(X)                                                                                        \
    X(beams_match_brute_force)                                                                               \
    X(kinds_match_brute_force)                                                                               \
    X(swapping_reverses_paths)                                                                               \
    X(fields_are_reciprocal)                                                                                 \
    X(pruning_loses_nothing)                                                                                 \
    X(sight_misses_no_wedge)                                                                                 \
    X(fans_keep_the_skyline)                                                                                 \
    X(walls_make_no_power)                                                                                   \
    X(seams_do_not_leak)                                                                                     \
    X(products_match_plain_loops)                                                                            \
    X(paper_gradients)                                                                                       \
    X(guided_gradients)                                                                                      \
    X(optimiser_matches_optax)                                                                               \
    X(published_flows)                                                                                       \
    X(paper_invariance)                                                                                      \
    X(guided_invariance)                                                                                     \
    X(device_matches_cpu)                                                                                    \
    X(replay_findings)
#define UNIT_DECLARE(name) void name(char **arguments);
UNIT_CASES(UNIT_DECLARE)

/* Boxes on a coarse lattice, so that they touch, overlap and share walls, with T-junctions, slivers and
 * flipped triangles. */
rf_scene *unit_awkward_scene(rf_rng *rng);
/* Likewise, without facets so thin that a seam cannot be told from the edge beside it. */
rf_scene *unit_sturdy_scene(rf_rng *rng);
rf_v3 unit_point(rf_rng *rng);
/* The scene with each vertex scaled, turned about z and moved, and its facets in a new order. */
typedef struct {
    double scale, angle;
    rf_v3 shift;
    size_t rotation; /* facet f comes from facet (f + rotation) % count */
} unit_change;
rf_v3 unit_move(const unit_change *change, rf_v3 point);
rf_scene *unit_changed_scene(const rf_scene *scene, const unit_change *change);

static inline uint64_t unit_number(const char *argument, uint64_t fallback) {
    return argument ? strtoull(argument, NULL, 10) : fallback;
}

#endif
