#include "paths/beam/sight_lanes.h"

#include <float.h>

#define NO_BOX (-1)

#define OCCLUDER_SHRINK                                                                                      \
    0.998f /* shrinks an occluder by more than rounding, and than a wall bows within one bearing */
#define RING_SHIFT 20
#define SKY_HIGH 1e6f
#define BEARING_SLACK 0.01f
/* Metres: the first ring, and the least distance of a wall that hides anything. */
#define NEAREST_RUN 0.0625f

static const rf_skyline open_sky = {-FLT_MAX, 0};

/* A float's bits grow with its logarithm. */
static inline rf_int8 rings_of(rf_float8 run, int least) {
    rf_int8 ring = ((rf_int8)rf_max8(run, rf_all(NEAREST_RUN)) - (rf_int8)rf_all(NEAREST_RUN)) >> RING_SHIFT;
    return rf_whole8(rf_min8(rf_max8(__builtin_convertvector(ring, rf_float8), rf_all((float)least)),
                             rf_all(RF_SIGHT_RINGS - 1)));
}

static inline float start_of_ring(int ring) {
    return ring ? ((rf_float8)((rf_int8)rf_all(NEAREST_RUN) + (ring << RING_SHIFT)))[0] : 0;
}

static inline bool shows_in(const rf_sight *s, int first, int end, rf_skyline top) {
    for (int k = first; k < end; k += RF_LANES) {
        unsigned open =
            rf_bits8((rf_load8(s->slope + k) <= top.slope) | (rf_load8(s->nearness + k) <= top.nearness));
        if (open) return k + (int)rf_first_lane(open) < end;
    }
    return false;
}

static inline bool shows(const rf_sight *s, int first, int last, rf_skyline top) {
    return shows_in(s, first, RF_MIN(last + 1, RF_BEARINGS), top) ||
           shows_in(s, 0, last + 1 - RF_BEARINGS, top);
}

/* A node's boxes as the eye has them. */
typedef struct {
    rf_float8 run, far_run, slope, nearness;
    rf_int8 first, last;
    unsigned used;
} outlines;

static inline void outline_node(const rf_node *node, const float eye[3], outlines *out) {
    rf_float8 x0 = rf_load8(node->bound[0]) - eye[0], x1 = rf_load8(node->bound[1]) - eye[0];
    rf_float8 y0 = rf_load8(node->bound[2]) - eye[1], y1 = rf_load8(node->bound[3]) - eye[1],
              rise = rf_load8(node->bound[5]) - eye[2];
    rf_float8 near_x = rf_max8(x0, -x1), near_y = rf_max8(y0, -y1), far_x = rf_max8(-x0, x1),
              far_y = rf_max8(-y0, y1);
    rf_int8 used = x0 <= x1, beside = near_x > 0, beyond = near_y > 0;
    rf_float8 near = rf_sqrt8(rf_only(beside, near_x * near_x) + rf_only(beyond, near_y * near_y)),
              far = rf_sqrt8(far_x * far_x + far_y * far_y);
    rf_int8 apart = used & (near > NEAREST_RUN);
    /* The two corners of its outline, anticlockwise. */
    rf_float8 from = rf_bearings(rf_where(rf_where(beyond, y0, -x1) > 0, x1, x0),
                                 rf_where(rf_where(beside, -x1, -y1) > 0, y1, y0));
    rf_float8 to = rf_bearings(rf_where(rf_where(beyond, -y1, -x1) > 0, x1, x0),
                               rf_where(rf_where(beside, x0, -y1) > 0, y1, y0));
    out->used = rf_bits8(used);
    out->run = near;
    out->far_run = far;
    out->nearness = rf_where(apart, 1 / near, rf_all(FLT_MAX));
    out->slope = rise / rf_where(rise > 0, near, far);
    out->first = rf_whole8(rf_only(apart, from) + (RF_BEARINGS - BEARING_SLACK)) & (RF_BEARINGS - 1);
    out->last =
        out->first + ((rf_whole8(rf_only(apart, to) + BEARING_SLACK) - out->first) & (RF_BEARINGS - 1));
}

static void open_node(rf_sight *s, const rf_node *node) {
    outlines o;
    outline_node(node, s->eye, &o);
    const rf_int8 rings = rings_of(o.run, s->at_ring);
    RF_RESERVE(s->waiting, s->waiting.n + RF_LANES);
    for (unsigned left = o.used; left; left &= left - 1) {
        unsigned i = rf_first_lane(left);
        rf_skyline top = {o.slope[i], o.nearness[i]};
        int32_t child = node->child[i];
        int ring = rings[i];

        s->waiting.at[s->waiting.n] =
            (rf_waiting_box){child, s->ring[ring], (int16_t)o.first[i], (int16_t)o.last[i], top};
        s->ring[ring] = (int32_t)s->waiting.n++;
    }
}

static bool leaves(const rf_sight *s, const rf_bvh *bvh, rf_ring ring, size_t most, rf_leaves *out) {
    rf_v3 local = rf_sub(s->at, bvh->origin);
    const float eye[3] = {(float)local.x, (float)local.y, (float)local.z};
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    stack[0] = 0;
    out->n = 0;
    for (int top = bvh->items > 0; top && out->n <= most;) {
        const rf_node *node = &bvh->node[stack[--top]];
        outlines o;
        outline_node(node, eye, &o);
        RF_RESERVE(*out, out->n + RF_LANES);
        for (unsigned left = o.used & rf_bits8((o.run < ring.most) & (o.far_run >= ring.least)); left;
             left &= left - 1) {
            unsigned i = rf_first_lane(left);
            if (!shows(s, o.first[i], o.last[i], (rf_skyline){o.slope[i], o.nearness[i]})) continue;
            if (node->child[i] < 0) out->at[out->n++] = node->child[i];
            else stack[top++] = node->child[i];
            if (node->child[i] >= 0) rf_prefetch_all(&bvh->node[node->child[i]], sizeof(rf_node));
        }
    }
    return out->n <= most;
}

/* A wall as the eye has it: its nearness is linear in the direction. */
typedef struct {
    float rate[2], bottom, top;
} wall;

static inline float nearness_at(const rf_sight *s, const wall *w, int k) {
    return w->rate[0] * s->ray[0][k] + w->rate[1] * s->ray[1][k];
}

/* What a wall hides between two directions. One that does not reach the ground must stand on what was hidden
 * before. */
static inline void lines_over(const wall *w, rf_float8 a, rf_float8 b, rf_float8 *slope,
                              rf_float8 *nearness) {
    rf_float8 least = rf_min8(a, b) * OCCLUDER_SHRINK, most = rf_max8(a, b) * (1 / OCCLUDER_SHRINK),
              top = w->top * (w->top > 0 ? least : most);
    bool grounded = w->bottom == -INFINITY;
    *slope = grounded ? top
                      : rf_where(w->bottom * (w->bottom > 0 ? most : least) <= *slope, top,
                                 rf_all(open_sky.slope));
    *nearness = grounded ? least : rf_min8(least, *nearness);
}

static inline void cover_whole(rf_sight *s, const wall w, int first, int end) {
    for (int k = first; k < end; k += RF_LANES) {
        const rf_float8 before[2] = {rf_load8(s->slope + k), rf_load8(s->nearness + k)};
        rf_float8 slope = before[0], nearness = before[1];
        lines_over(&w, w.rate[0] * rf_load8(s->ray[0] + k) + w.rate[1] * rf_load8(s->ray[1] + k),
                   w.rate[0] * rf_load8(s->ray[0] + k + 1) + w.rate[1] * rf_load8(s->ray[1] + k + 1), &slope,
                   &nearness);
        rf_int8 higher = (slope > before[0]) & ((rf_int8){0, 1, 2, 3, 4, 5, 6, 7} < end - k);
        rf_store8(s->slope + k, rf_where(higher, slope, before[0]));
        rf_store8(s->nearness + k, rf_where(higher, nearness, before[1]));
    }
}

static inline rf_skyline lower_of(rf_skyline a, rf_skyline b) {
    return (rf_skyline){RF_MIN(a.slope, b.slope), RF_MIN(a.nearness, b.nearness)};
}

/* Walls that meet within a bearing close it between them. */
static void cover_part(rf_sight *s, const wall *w, int k, const float bearing[2], const float nearness[2]) {
    rf_part_cover *part = s->part[k];
    rf_float8 slopes = rf_all(s->slope[k]), nearnesses = rf_all(s->nearness[k]);
    lines_over(w, rf_all(nearness[0]), rf_all(nearness[1]), &slopes, &nearnesses);
    rf_skyline line = {slopes[0], nearnesses[0]};
    if (!(line.slope > s->slope[k])) return;
    bool joins[2] = {bearing[0] <= part[0].reach, bearing[1] >= part[1].reach};
    rf_skyline joined[2] = {bearing[0] <= (float)k ? line : lower_of(line, part[0].line),
                            bearing[1] >= (float)(k + 1) ? line : lower_of(line, part[1].line)};
    rf_skyline closed = lower_of(joined[0], joined[1]);
    if (joins[0] && joins[1] && closed.slope > s->slope[k]) {
        s->slope[k] = closed.slope;
        s->nearness[k] = closed.nearness;
    }
    for (int side = 0; side < 2; side++) {
        bool longer = side ? bearing[0] < part[1].reach : bearing[1] > part[0].reach;
        if (joins[side] && (joined[side].slope > part[side].line.slope ||
                            (longer && !(side ? bearing[1] >= (float)(k + 1) : bearing[0] <= (float)k))))
            part[side] = (rf_part_cover){bearing[!side], joined[side]};
    }
}

static void add_occluder(rf_sight *s, const rf_wall_occluder *occluder) {
    if (occluder->top == -INFINITY) return;
    float x[2] = {occluder->x[0] - s->eye[0], occluder->x[1] - s->eye[0]},
          y[2] = {occluder->y[0] - s->eye[1], occluder->y[1] - s->eye[1]};
    float turn = x[0] * y[1] - x[1] * y[0], along[2] = {x[1] - x[0], y[1] - y[0]};
    if (turn * turn <= NEAREST_RUN * NEAREST_RUN * (along[0] * along[0] + along[1] * along[1])) return;
    const wall w = {{along[1] / turn, -along[0] / turn},
                    occluder->bottom - s->eye[2],
                    s->enclosed && occluder->bottom == -INFINITY && occluder->top > s->eye[2]
                        ? SKY_HIGH
                        : occluder->top - s->eye[2]};
    float bearing[2], nearness[2];
    for (int end = 0; end < 2; end++) {
        int from = turn > 0 ? end : !end;
        bearing[end] = RF_MIN(rf_bearing(x[from], y[from]), RF_BEARINGS * (1 - FLT_EPSILON));
        nearness[end] = 1 / sqrtf(x[from] * x[from] + y[from] * y[from]);
    }
    int first = (int)bearing[0], last = (int)bearing[1];
    if (first == last) {
        cover_part(s, &w, first, bearing, nearness);
        return;
    }
    if (((last - first) & (RF_BEARINGS - 1)) > RF_BEARINGS / 2)
        return; /* rounding has turned a sliver round */
    cover_part(s, &w, first, (const float[]){bearing[0], (float)(first + 1)},
               (const float[]){nearness[0], nearness_at(s, &w, first + 1)});
    cover_part(s, &w, last, (const float[]){(float)last, bearing[1]},
               (const float[]){nearness_at(s, &w, last), nearness[1]});
    cover_whole(s, w, first + 1, last > first ? last : RF_BEARINGS);
    if (last < first) cover_whole(s, w, 0, last);
}

static void set_rays(rf_sight *s) {
    for (int k = 0; k <= RF_BEARINGS; k++) {
        float quarters = 4.0f * (float)k / RF_BEARINGS;
        float x = fabsf(quarters - 2) - 1, y = copysignf(1 - fabsf(x), 2 - quarters),
              length = sqrtf(x * x + y * y);
        s->ray[0][k] = x / length;
        s->ray[1][k] = y / length;
    }
}

static void start(rf_sight *s, const rf_panels *panels, rf_v3 eye, bool enclosed) {
    if (!s->panels) set_rays(s);
    rf_v3 local = rf_sub(eye, panels->bvh.origin);
    s->panels = panels;
    s->at = eye;
    s->enclosed = enclosed;
    s->eye[0] = (float)local.x;
    s->eye[1] = (float)local.y;
    s->eye[2] = (float)local.z;
    for (int k = 0; k < RF_BEARINGS; k++) {
        s->slope[k] = open_sky.slope;
        s->nearness[k] = open_sky.nearness;
        s->part[k][0] = (rf_part_cover){(float)k, open_sky};
        s->part[k][1] = (rf_part_cover){(float)(k + 1), open_sky};
    }
    for (int ring = 0; ring < RF_SIGHT_RINGS; ring++) s->ring[ring] = NO_BOX;
    s->at_ring = 0;
    s->waiting.n = 0;
    s->latest = RF_ABSENT;
    if (panels->walls) open_node(s, panels->bvh.node);
}

static uint32_t next(rf_sight *s) {
    if (s->latest != RF_ABSENT) add_occluder(s, &s->panels->panel.at[s->latest].occluder);
    for (; s->at_ring < RF_SIGHT_RINGS; s->at_ring++)
        while (s->ring[s->at_ring] != NO_BOX) {
            const rf_waiting_box box = s->waiting.at[s->ring[s->at_ring]];
            s->ring[s->at_ring] = box.next;
            if (!shows(s, box.first, box.last, box.top)) continue;
            if (box.child >= 0) open_node(s, &s->panels->bvh.node[box.child]);
            else if (rf_leaf_count(box.child)) {
                s->passed = start_of_ring(s->at_ring);
                return s->latest = rf_leaf_first(box.child);
            }
        }
    return s->latest = RF_ABSENT;
}

static void repeat(rf_sight *s, uint32_t panel) {
    if (s->latest != RF_ABSENT) add_occluder(s, &s->panels->panel.at[s->latest].occluder);
    s->latest = panel;
}

const rf_sight_kernels RF_ISA_NAME(rf_sight_code) = {start, next, repeat, leaves};
