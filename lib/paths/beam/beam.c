#include "paths/beam/beam.h"

#include "core/sort.h"
#include "paths/beam/visible.h"
#include "scene/geom/hull.h"
#include "scene/geom/query.h"

#include <pthread.h>

/* A state whose lit pieces fill this share of their hull takes the hull as its one window. The rays that
 * this adds cost less than the pieces would. */
#define FULL_ENOUGH 0.9
#define RECENT 4 /* how many earlier windows a piece tries to merge with */
#define OUTLINES_A_TASK 256

typedef struct {
    uint32_t first, count;
    double area;
} window;

typedef struct {
    rf_pieces lit;
    RF_VEC(uint64_t) order;
    RF_VEC(rf_v2) points, hull;
    RF_VEC(window) windows; /* their corners are in lit.corner */
    RF_VEC(rf_beam) children;
} workspace;

static pthread_key_t workspace_key;

static void free_pieces(rf_pieces *lit) {
    free(lit->piece.at);
    free(lit->corner.at);
    free(lit->scratch.at);
}

static void free_workspace(void *memory) {
    workspace *w = memory;
    free_pieces(&w->lit);
    free(w->order.at);
    free(w->points.at);
    free(w->hull.at);
    free(w->windows.at);
    free(w->children.at);
    free(w);
}

static void make_key(void) {
    pthread_key_create(&workspace_key, free_workspace);
}

static workspace *thread_workspace(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_key);
    workspace *w = pthread_getspecific(workspace_key);
    if (!w) pthread_setspecific(workspace_key, w = rf_zalloc(1, sizeof *w));
    w->lit.piece.n = w->lit.corner.n = w->windows.n = w->children.n = 0;
    return w;
}

/* By surface, and then as they were found, which keeps neighbours together. */
static void sort_pieces(workspace *w, size_t surfaces) {
    size_t count = w->lit.piece.n;
    uint64_t *key = RF_RESERVE(w->order, 2 * count);
    w->order.n = count;
    for (size_t i = 0; i < count; i++) {
        uint64_t value = (uint64_t)w->lit.piece.at[i].surface << 32 | i;
        size_t k = i;
        for (; count <= 64 && k && key[k - 1] > value; k--) key[k] = key[k - 1];
        key[k] = value;
    }
    if (count > 64) rf_radix_sort(key, key + count, count, surfaces);
}

/* Makes one window of several, if they fill enough of their hull. */
static bool unite(workspace *w, const window *parts, size_t count, double share, double tolerance,
                  window *united) {
    double area = 0;
    w->points.n = 0;
    for (size_t i = 0; i < count; i++) {
        RF_APPEND(w->points, w->lit.corner.at + parts[i].first, parts[i].count);
        area += parts[i].area;
    }
    if (count > 2 && area < share * rf_hull_thin(w->points.at, &w->points.n)) return false;
    RF_RESERVE(w->hull, w->points.n + 1);
    size_t size = rf_hull(w->points.at, w->points.n, tolerance, w->hull.at);
    if (!size || size > RF_WINDOW_CORNERS || area < share * rf_polygon_area(w->hull.at, size)) return false;
    *united = (window){(uint32_t)w->lit.corner.n, (uint32_t)size, area};
    RF_APPEND(w->lit.corner, w->hull.at, size);
    return true;
}

/* Two windows whose union is convex share a corner. */
static bool touch(const rf_v2 *corner, window a, window b, double tolerance) {
    for (const rf_v2 *p = corner + a.first; p < corner + a.first + a.count; p++)
        for (const rf_v2 *q = corner + b.first; q < corner + b.first + b.count; q++)
            if (fabs(p->x - q->x) + fabs(p->y - q->y) <= tolerance) return true;
    return false;
}

/* Merges the windows from `first` on into fewer. Apart from taking the hull of them all, this leaves the
 * region as it is, so a state does not depend on how the walk happened to cut it. */
static void merge_windows(workspace *w, size_t first, double epsilon) {
    window *all = w->windows.at + first;
    size_t count = w->windows.n - first, kept = 0;
    if (count == 1) return;
    if (unite(w, all, count, FULL_ENOUGH, RF_HULL_SLACK * epsilon, all)) kept = 1;
    else
        for (size_t i = 0; i < count; i++) {
            window pair[2] = {all[i], all[i]};
            for (size_t back = 1; back <= RF_MIN(kept, (size_t)RECENT) && count > 2; back++) {
                pair[1] = all[kept - back];
                if (!touch(w->lit.corner.at, pair[0], pair[1], epsilon) ||
                    !unite(w, pair, 2, 1 - RF_SAME_AREA, RF_HULL_SLACK * epsilon, pair))
                    continue;
                memmove(all + kept - back, all + kept - back + 1, (back - 1) * sizeof *all);
                kept--;
                back = 0;
            }
            all[kept++] = pair[0];
        }
    w->windows.n = first + kept;
}

static void gather_children(workspace *w, const rf_surfaces *surfaces, const rf_beam *beam) {
    sort_pieces(w, surfaces->surface.n);
    for (size_t i = 0; i < w->order.n;) {
        uint32_t surface = (uint32_t)(w->order.at[i] >> 32);
        size_t first = w->windows.n;
        for (; i < w->order.n && w->order.at[i] >> 32 == surface; i++) {
            const rf_piece *piece = &w->lit.piece.at[(uint32_t)w->order.at[i]];
            RF_PUSH(w->windows, (window){piece->first, piece->count,
                                         rf_polygon_area(w->lit.corner.at + piece->first, piece->count)});
        }
        merge_windows(w, first, surfaces->epsilon);
        RF_PUSH(w->children,
                (rf_beam){.image = rf_surface_mirror(&surfaces->surface.at[surface], beam->image),
                          .parent = beam,
                          .windows = (uint32_t)(w->windows.n - first),
                          .surface = surface,
                          .order = (uint8_t)(beam->order + 1)});
    }
}

static void set_bounds(rf_beam *child, size_t corners, double epsilon) {
    rf_box box = rf_box_empty();
    for (size_t k = 0; k < corners; k++) rf_box_grow(&box, rf_vec(child->corner[k].x, child->corner[k].y, 0));
    double margin = RF_FILTER_SLACK * epsilon + RF_FLOAT_STORE * (rf_norm1(box.low) + rf_norm1(box.high));
    child->low[0] = (float)(box.low.x - margin);
    child->low[1] = (float)(box.low.y - margin);
    child->high[0] = (float)(box.high.x + margin);
    child->high[1] = (float)(box.high.y + margin);
}

typedef struct {
    const rf_surfaces *surfaces;
    const rf_beam *root;
    rf_pieces lit[RF_ROOT_WINDOWS];
} root_view;

static void light_root_window(void *context, size_t part) {
    root_view *p = context;
    RF_ISA_PICK(rf_light)->light(p->surfaces, p->root, (int)part, &p->lit[part]);
}

/* A thread that waits may trace other beams meanwhile, so it takes its workspace only afterwards. */
static workspace *light(const rf_surfaces *surfaces, const rf_beam *beam) {
    if (beam->parent || surfaces->polygon.n <= RF_LARGE_SCENE) {
        workspace *w = thread_workspace();
        for (int part = 0; part < (beam->parent ? 1 : RF_ROOT_WINDOWS); part++)
            RF_ISA_PICK(rf_light)->light(surfaces, beam, part, &w->lit);
        return w;
    }
    root_view p = {surfaces, .root = beam};
    rf_parallel(RF_ROOT_WINDOWS, light_root_window, &p);
    workspace *w = thread_workspace();
    for (rf_pieces *lit = p.lit; lit < p.lit + RF_ROOT_WINDOWS; lit++) {
        for (size_t i = 0; i < lit->piece.n; i++) lit->piece.at[i].first += (uint32_t)w->lit.corner.n;
        RF_APPEND(w->lit.piece, lit->piece.at, lit->piece.n);
        RF_APPEND(w->lit.corner, lit->corner.at, lit->corner.n);
        free_pieces(lit);
    }
    return w;
}

typedef struct {
    const rf_surfaces *surfaces;
    rf_children *children;
} outlining;

static void outline_some(void *context, size_t task) {
    const outlining *o = context;
    for (size_t i = task * OUTLINES_A_TASK; i < RF_MIN(o->children->count, (task + 1) * OUTLINES_A_TASK); i++)
        o->children->outline[i] = rf_beam_outline(o->surfaces, &o->children->child[i]);
}

rf_children *rf_beam_children(const rf_surfaces *surfaces, const rf_beam *beam, bool outlined) {
    workspace *w = light(surfaces, beam);
    gather_children(w, surfaces, beam);
    size_t count = w->children.n, corners = 0;
    for (size_t i = 0; i < w->windows.n; i++) corners += w->windows.at[i].count;
    size_t bytes = sizeof(rf_children) + count * (sizeof(rf_beam) + (outlined ? sizeof(rf_outline) : 0)) +
                   corners * sizeof(rf_v2) + w->windows.n;
    rf_children *children = rf_alloc(bytes, 1);
    rf_outline *outline = (rf_outline *)(children->child + count);
    *children = (rf_children){count, bytes, outlined ? outline : NULL};
    rf_v2 *corner = (rf_v2 *)(outline + (outlined ? count : 0));
    uint8_t *size = (uint8_t *)(corner + corners);
    const window *next = w->windows.at;
    for (size_t i = 0; i < count; i++) {
        rf_beam *child = memcpy(&children->child[i], &w->children.at[i], sizeof *child);
        child->corner = corner;
        child->size = size;
        for (uint32_t k = 0; k < child->windows; k++, next++) {
            for (uint32_t c = 0; c < next->count; c++) *corner++ = w->lit.corner.at[next->first + c];
            *size++ = (uint8_t)next->count;
        }
        set_bounds(child, (size_t)(corner - child->corner), surfaces->epsilon);
    }
    if (outlined)
        rf_parallel((count + OUTLINES_A_TASK - 1) / OUTLINES_A_TASK, outline_some,
                    &(outlining){surfaces, children});
    return children;
}

bool rf_beam_covers(const rf_surfaces *surfaces, const rf_beam *beam, rf_v3 point) {
    rf_v2 flat;
    if (!beam->parent) return true;
    if (!rf_beam_project(&surfaces->surface.at[beam->surface], beam->image, point, &flat) ||
        flat.x < beam->low[0] || flat.x > beam->high[0] || flat.y < beam->low[1] || flat.y > beam->high[1])
        return false;
    const rf_v2 *corner = beam->corner;
    for (uint32_t k = 0; k < beam->windows; corner += beam->size[k++])
        if (rf_polygon_holds(corner, beam->size[k], flat, surfaces->epsilon)) return true;
    return false;
}
