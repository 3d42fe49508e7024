#include "learning/nn/cpu_device.h"

#include "core/memory.h"
#include "core/pool.h"

#define PATHS_A_TASK 1024
#define BLOCK 16

typedef struct {
    const rf_mesh *mesh;
    const rf_path_set *set;
    rf_path_step step;
} path_loop;

__attribute__((flatten)) static void step_some(void *context, size_t task) {
    const path_loop *loop = context;
    for (size_t i = task * PATHS_A_TASK; i < RF_MIN(loop->set->paths, (task + 1) * PATHS_A_TASK); i++)
        rf_path_set_step(loop->mesh, loop->set, loop->step, i);
}

static bool step_paths(const rf_mesh *mesh, uint64_t key, const rf_path_set *set, rf_path_step step,
                       rf_error *err) {
    (void)key, (void)err;
    rf_parallel((set->paths + PATHS_A_TASK - 1) / PATHS_A_TASK, step_some, &(path_loop){mesh, set, step});
    return true;
}

/* A block of facets' four planes each, about the receiver: [plane][x, y, z, height of the receiver]. */
typedef struct {
    double plane[4][4][BLOCK];
} block;

typedef struct {
    const rf_mesh *mesh;
    const rf_enumeration *job;
    block *blocks;
    _Atomic size_t done;
} enumeration;

/* Rules out most last bounces for a block at once. An edge's plane is square to its facet, so the bounce's
 * height above it is a blend of the source's and the receiver's. */
static inline bool may_meet(const block *restrict b, rf_v3 source, double margin, int64_t *restrict maybe) {
    int64_t any = 0;
    for (int i = 0; i < BLOCK; i++) {
        double h[4], to = b->plane[0][3][i];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            h[k] = b->plane[k][0][i] * source.x + b->plane[k][1][i] * source.y +
                   b->plane[k][2][i] * source.z + b->plane[k][3][i];
        double near = fabs(to), far = fabs(h[0]), least = -margin * (near + far);
        maybe[i] = (h[0] * to > 0) & (near * h[1] + far * b->plane[1][3][i] >= least) &
                   (near * h[2] + far * b->plane[2][3][i] >= least) &
                   (near * h[3] + far * b->plane[3][3][i] >= least);
        any |= maybe[i];
    }
    return any;
}

static void try_last(const enumeration *e, uint32_t *facets, rf_v3 *image, rf_v3 source) {
    int last = e->job->order - 1;
    for (uint32_t first = 0; first < e->mesh->facets; first += BLOCK) {
        int64_t maybe[BLOCK];
        if (!may_meet(&e->blocks[first / BLOCK], rf_sub(source, e->job->rx), 4 * RF_EPSILON * e->mesh->metre,
                      maybe))
            continue;
        uint32_t mask = 0;
        for (uint32_t i = 0; i < BLOCK; i++) mask |= (uint32_t)maybe[i] << i;
        for (; mask; mask &= mask - 1) {
            rf_v3 points[RF_MAX_ORDER];
            facets[last] = first + rf_first_lane(mask);
            if (last && facets[last] == facets[last - 1]) continue;
            image[last] = rf_mirror(&e->mesh->facet[facets[last]].plane, source);
            static const uint8_t reflections[RF_MAX_ORDER];
            rf_path path = {.order = last + 1, .facet = facets, .kind = reflections};
            if (rf_path_unfold(e->mesh, &path, 0, path.order, image, e->job->rx, points))
                e->job->sink(e->job->context, facets, last + 1);
        }
    }
}

/* Goes on from a prefix whose last facet is at `depth`. Candidates with one prefix share its images. */
static void extend(const enumeration *e, uint32_t *facets, rf_v3 *image, int depth) {
    image[depth] = rf_mirror(&e->mesh->facet[facets[depth]].plane, depth ? image[depth - 1] : e->job->tx);
    if (depth + 2 >= e->job->order) {
        try_last(e, facets, image, image[depth]);
        return;
    }
    for (uint32_t next = 0; next < e->mesh->facets; next++)
        if ((facets[depth + 1] = next) != facets[depth]) extend(e, facets, image, depth + 1);
}

static void from_first_facet(void *context, size_t first) {
    enumeration *e = context;
    uint32_t facets[RF_MAX_ORDER] = {(uint32_t)first};
    rf_v3 image[RF_MAX_ORDER];
    extend(e, facets, image, 0);
    if (e->job->count > 1000000000) rf_progress("first facets", (double)++e->done, e->mesh->facets);
}

static bool enumerate(const rf_mesh *mesh, uint64_t key, const rf_enumeration *job, rf_error *err) {
    (void)key, (void)err;
    enumeration e = {mesh, job, rf_zalloc(mesh->facets / BLOCK + 1, sizeof(block)), 0};
    for (uint32_t f = 0; f < mesh->facets; f++)
        for (int k = 0; k < 4; k++) {
            const rf_plane *plane = k ? &mesh->facet[f].edge[k - 1] : &mesh->facet[f].plane;
            double values[4] = {plane->normal.x, plane->normal.y, plane->normal.z, rf_height(plane, job->rx)};
            for (int j = 0; j < 4; j++) e.blocks[f / BLOCK].plane[k][j][f % BLOCK] = values[j];
        }
    if (job->order == 1) try_last(&e, (uint32_t[1]){0}, (rf_v3[1]){{0, 0, 0}}, job->tx);
    else if (job->count > 1000000) rf_parallel(mesh->facets, from_first_facet, &e);
    else
        for (size_t first = 0; first < mesh->facets; first++) from_first_facet(&e, first);
    free(e.blocks);
    return true;
}

const rf_device RF_ISA_NAME(rf_cpu_loops) = {NULL, step_paths, enumerate};
