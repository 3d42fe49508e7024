/* Tracing, validation and enumeration on the device. One thread at a time uses it, so the mesh is there
 * once. Work goes in chunks, on the two queues in turn, so that one copies while the other computes. */
#include "core/memory.h"
#include "cuda/stages.h"

#include <pthread.h>

#define CHUNK_PATHS (1u << 18)
#define CHUNK_CANDIDATES (1u << 24) /* well inside the watchdog of a GPU that drives a display */
#define CHUNK_HITS (1u << 16)
#define PATH_BYTES (64 + RF_MAX_POINTS * (sizeof(rf_v3) + sizeof(uint32_t) + 2))

enum { FACETS, VERTICES, TRIANGLES, NODES, ITEMS, MESH_BUFFERS };
enum { TX, RX, LINK, FIRST, ORDER, STATUS, FACET, KIND, SIDE, POINT, HIT, QUEUE_BUFFERS };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    uint64_t key;
    rf_mesh mesh;
    rfc_buffer buffer[MESH_BUFFERS], queue[RFC_QUEUES][QUEUE_BUFFERS];
} held;

static void hold_mesh(const rf_mesh *mesh, uint64_t key, bool with_bvh) {
    rf_mesh *m = &held.mesh;
    if (held.key != key) {
        *m = (rf_mesh){.vertices = mesh->vertices, .facets = mesh->facets, .metre = mesh->metre};
        m->facet = rfc_buffer_fill(0, &held.buffer[FACETS], mesh->facet, mesh->facets * sizeof(rf_facet));
        m->vertex = rfc_buffer_fill(0, &held.buffer[VERTICES], mesh->vertex, mesh->vertices * sizeof(rf_v3));
        m->triangle =
            rfc_buffer_fill(0, &held.buffer[TRIANGLES], mesh->triangle, mesh->facets * sizeof(rf_triangle));
    }
    if (with_bvh && !m->bvh.node) {
        m->bvh = mesh->bvh;
        m->bvh.node =
            rfc_buffer_fill(0, &held.buffer[NODES], mesh->bvh.node, mesh->bvh.nodes * sizeof(rf_node));
        m->bvh.item =
            rfc_buffer_fill(0, &held.buffer[ITEMS], mesh->bvh.item, mesh->bvh.items * sizeof(uint32_t));
    }
    rf_error later;
    held.key = rfc_finish(&later) ? key : 0; /* both queues read it */
}

/* The paths from `first`, as a set of their own that still points into the host's arrays. */
static rf_path_set chunk_of(const rf_path_set *all, size_t first, size_t most) {
    size_t end = RF_MIN(all->paths, first + most), link = all->link[first], bounce = all->first[first];
    return (rf_path_set){all->link[end - 1] - link + 1,
                         end - first,
                         (end < all->paths ? all->first[end] : all->bounces) - bounce,
                         all->tx + link,
                         all->rx + link,
                         all->link + first,
                         all->first + first,
                         all->order + first,
                         all->status + first,
                         all->facet + bounce,
                         all->kind + bounce,
                         all->side + bounce,
                         all->point + bounce};
}

static void send_chunk(int queue, rf_path_set chunk, rf_path_step step) {
    rfc_buffer *b = held.queue[queue];
    uint32_t *link = rf_alloc(chunk.paths, 2 * sizeof *link), *first = link + chunk.paths;
    for (size_t i = 0; i < chunk.paths; i++) {
        link[i] = chunk.link[i] - chunk.link[0];
        first[i] = chunk.first[i] - chunk.first[0];
    }
    chunk.tx = rfc_buffer_fill(queue, &b[TX], chunk.tx, chunk.links * sizeof(rf_v3));
    chunk.rx = rfc_buffer_fill(queue, &b[RX], chunk.rx, chunk.links * sizeof(rf_v3));
    chunk.link = rfc_buffer_fill(queue, &b[LINK], link, chunk.paths * sizeof *link);
    chunk.first = rfc_buffer_fill(queue, &b[FIRST], first, chunk.paths * sizeof *first);
    chunk.order = rfc_buffer_fill(queue, &b[ORDER], chunk.order, chunk.paths);
    chunk.status = rfc_buffer_fill(queue, &b[STATUS], chunk.status, chunk.paths);
    chunk.facet = rfc_buffer_fill(queue, &b[FACET], chunk.facet, chunk.bounces * sizeof(uint32_t));
    chunk.kind = rfc_buffer_fill(queue, &b[KIND], chunk.kind, chunk.bounces);
    chunk.side = rfc_buffer_fill(queue, &b[SIDE], chunk.side, chunk.bounces);
    chunk.point = rfc_buffer_fill(queue, &b[POINT], chunk.point, chunk.bounces * sizeof(rf_v3));
    rfc_launch_paths(queue, &held.mesh, &chunk, step);
    free(link);
}

static void fetch_chunk(int queue, rf_path_set chunk, rf_path_step step) {
    rfc_download(queue, chunk.status, held.queue[queue][STATUS].at, chunk.paths);
    if (step == RF_TRACE)
        rfc_download(queue, chunk.point, held.queue[queue][POINT].at, chunk.bounces * sizeof(rf_v3));
}

static bool release_device(rf_error *err) {
    bool ok = rfc_finish(err);
    pthread_mutex_unlock(&lock);
    return ok;
}

bool rfc_step_paths(const rf_mesh *mesh, uint64_t key, const rf_path_set *set, rf_path_step step,
                    rf_error *err) {
    pthread_mutex_lock(&lock);
    hold_mesh(mesh, key, step == RF_CHECK);
    size_t size = rfc_batch_size(PATH_BYTES, CHUNK_PATHS), chunks = (set->paths + size - 1) / size;
    for (size_t i = 0; i <= chunks && rfc_ok(); i++) {
        if (i < chunks) send_chunk((int)(i % RFC_QUEUES), chunk_of(set, i * size, size), step);
        if (i) fetch_chunk((int)((i - 1) % RFC_QUEUES), chunk_of(set, (i - 1) * size, size), step);
    }
    return release_device(err);
}

static rfc_sweep start_sweep(int queue, const rf_enumeration *job, uint64_t first, uint64_t most,
                             uint32_t room) {
    rfc_sweep sweep = {job->tx,
                       job->rx,
                       job->order,
                       (uint32_t)RF_MIN(most, job->count - first),
                       room,
                       first,
                       rfc_buffer_reserve(&held.queue[queue][HIT], (room + 1) * sizeof(uint32_t))};
    rfc_upload(queue, sweep.hit, &(uint32_t){0}, sizeof(uint32_t));
    rfc_launch_sweep(queue, &held.mesh, &sweep);
    return sweep;
}

static void finish_sweep(int queue, const rf_enumeration *job, rfc_sweep sweep) {
    uint32_t count;
    rfc_download(queue, &count, sweep.hit, sizeof count);
    if (count > sweep.room) { /* more hits than room, so each half is swept again */
        finish_sweep(queue, job, start_sweep(queue, job, sweep.first, sweep.count / 2, sweep.room));
        finish_sweep(queue, job,
                     start_sweep(queue, job, sweep.first + sweep.count / 2, sweep.count - sweep.count / 2,
                                 sweep.room));
        return;
    }
    uint32_t *hit = rf_alloc(count, sizeof *hit);
    rf_route route;
    rfc_download(queue, hit, sweep.hit + 1, count * sizeof *hit);
    for (uint32_t i = 0; i < count; i++) {
        rf_candidate_at(sweep.first + hit[i], held.mesh.facets, job->order, &route);
        job->sink(job->context, route.facet, job->order);
    }
    free(hit);
}

bool rfc_enumerate(const rf_mesh *mesh, uint64_t key, const rf_enumeration *job, rf_error *err) {
    pthread_mutex_lock(&lock);
    hold_mesh(mesh, key, false);
    uint32_t room = (uint32_t)rfc_batch_size(PATH_BYTES, CHUNK_HITS);
    uint64_t size = RF_MIN(CHUNK_CANDIDATES, 1024 * (uint64_t)room), chunks = (job->count + size - 1) / size;
    rfc_sweep sweep[RFC_QUEUES];
    for (uint64_t i = 0; i <= chunks && rfc_ok(); i++) {
        if (i < chunks) sweep[i % RFC_QUEUES] = start_sweep((int)(i % RFC_QUEUES), job, i * size, size, room);
        if (i) finish_sweep((int)((i - 1) % RFC_QUEUES), job, sweep[(i - 1) % RFC_QUEUES]);
        if (chunks > 64) rf_progress("candidates", (double)(i * size), (double)job->count);
    }
    return release_device(err);
}
