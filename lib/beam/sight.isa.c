#include "beam/sight.h"

#include <float.h>

#include "beam/corner_rays.h"

#define NO_BOX (-1)
#define SURE 0.998f /* shrinks an occluder by more than rounding, and than a wall bows within one bearing */
#define BEARING_SLACK 0.01f
#define NEAREST_RUN 0.0625f /* metres: the first ring, and the least distance of a wall that hides anything  \
                             */

static const rf_skyline open_sky = {-FLT_MAX, 0};

static inline int ring_of(float run) {
    uint32_t bits[2];
    memcpy(bits, (const float[]){RF_MAX(run, NEAREST_RUN), NEAREST_RUN}, sizeof bits);
    return (int)RF_MIN((bits[0] - bits[1]) >> 20, RF_SIGHT_RINGS - 1u);
}

static inline bool shows_in(const rf_sight *s, int first, int end, rf_skyline top) {
    for (int k = first; k < end; k++)
        if ((top.slope >= s->slope[k]) | (top.nearness >= s->nearness[k])) return true;
    return false;
}

static inline bool shows(const rf_sight *s, const rf_waiting_box *box) {
    return shows_in(s, box->first, RF_MIN(box->last + 1, RF_BEARINGS), box->top) ||
           shows_in(s, 0, box->last + 1 - RF_BEARINGS, box->top);
}

static void open_node(rf_sight *s, const rf_node *node) {
    float run[RF_LANES], slope[RF_LANES], nearness[RF_LANES];
    int first[RF_LANES], last[RF_LANES];
    const float eye_x = s->eye[0], eye_y = s->eye[1], eye_z = s->eye[2];
    RF_EACH_LANE(i) {
        float x0 = node->bound[0][i] - eye_x, x1 = node->bound[1][i] - eye_x, y0 = node->bound[2][i] - eye_y,
              y1 = node->bound[3][i] - eye_y;
        float near_x = RF_MAX(RF_MAX(x0, -x1), 0), near_y = RF_MAX(RF_MAX(y0, -y1), 0),
              far_x = RF_MAX(-x0, x1), far_y = RF_MAX(-y0, y1);
        float rise = node->bound[5][i] - eye_z, near = sqrtf(near_x * near_x + near_y * near_y),
              far = sqrtf(far_x * far_x + far_y * far_y);
        /* The two corners of its outline, anticlockwise. */
        bool east = x0 > 0, west = x1<0, north = y0> 0, south = y1 < 0;
        float from = rf_bearing(north | (west & !south) ? x1 : x0, west | (south & !east) ? y1 : y0);
        float to = rf_bearing(south | (west & !north) ? x1 : x0, east | (south & !west) ? y1 : y0);
        bool around = !(near > NEAREST_RUN);
        from = around | !(far < FLT_MAX) ? 0 : from;
        to = around | !(far < FLT_MAX) ? 0 : to;
        run[i] = near;
        nearness[i] = around ? FLT_MAX : 1 / near;
        slope[i] = rise / (rise > 0 ? near + NEAREST_RUN * (float)around : far);
        first[i] = (int)(from + (RF_BEARINGS - BEARING_SLACK)) & (RF_BEARINGS - 1);
        last[i] = first[i] + (((int)(to + BEARING_SLACK) - first[i]) & (RF_BEARINGS - 1));
    }
    RF_RESERVE(s->waiting, s->waiting.n + RF_LANES);
    for (int i = 0; i < RF_LANES; i++) {
        if (node->bound[0][i] > node->bound[1][i]) continue;
        int ring = RF_MAX(ring_of(run[i]), s->at_ring);
        s->waiting.at[s->waiting.n] = (rf_waiting_box){
            node->child[i], s->ring[ring], (int16_t)first[i], (int16_t)last[i], {slope[i], nearness[i]}};
        s->ring[ring] = (int32_t)s->waiting.n++;
    }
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
static inline rf_skyline line_over(const wall *w, float a, float b, rf_skyline before) {
    float least = RF_MIN(a, b) * SURE, most = RF_MAX(a, b) * (1 / SURE);
    bool grounded = w->bottom == -INFINITY,
         stands = w->bottom * (w->bottom > 0 ? most : least) <= before.slope;
    float slope = w->top * (w->top > 0 ? least : most);
    return (rf_skyline){grounded | stands ? slope : -FLT_MAX,
                        grounded ? least : RF_MIN(least, before.nearness)};
}

static inline void raise_to(rf_sight *s, int k, rf_skyline line) {
    bool higher = line.slope > s->slope[k];
    s->nearness[k] = higher ? line.nearness : s->nearness[k];
    s->slope[k] = higher ? line.slope : s->slope[k];
}

static inline void cover_whole(rf_sight *s, const wall *w, int first, int end) {
    const wall copy = *w;
#pragma omp simd
    for (int k = first; k < end; k++)
        raise_to(s, k,
                 line_over(&copy, nearness_at(s, &copy, k), nearness_at(s, &copy, k + 1),
                           (rf_skyline){s->slope[k], s->nearness[k]}));
}

static inline rf_skyline lower_of(rf_skyline a, rf_skyline b) {
    return (rf_skyline){RF_MIN(a.slope, b.slope), RF_MIN(a.nearness, b.nearness)};
}

/* Walls that meet within a bearing close it between them. */
static void cover_part(rf_sight *s, const wall *w, int k, const float bearing[2], const float nearness[2]) {
    rf_part_cover *part = s->part[k];
    rf_skyline line = line_over(w, nearness[0], nearness[1], (rf_skyline){s->slope[k], s->nearness[k]});
    if (!(line.slope > s->slope[k])) return;
    bool joins[2] = {bearing[0] <= part[0].reach, bearing[1] >= part[1].reach};
    rf_skyline joined[2] = {bearing[0] <= (float)k ? line : lower_of(line, part[0].line),
                            bearing[1] >= (float)(k + 1) ? line : lower_of(line, part[1].line)};
    if (joins[0] && joins[1]) raise_to(s, k, lower_of(joined[0], joined[1]));
    for (int side = 0; side < 2; side++) {
        bool longer = side ? bearing[0] < part[1].reach : bearing[1] > part[0].reach;
        if (joins[side] && (joined[side].slope > part[side].line.slope ||
                            (longer && !(side ? bearing[1] >= (float)(k + 1) : bearing[0] <= (float)k))))
            part[side] = (rf_part_cover){bearing[!side], joined[side]};
    }
}

static void add_blind(rf_sight *s, const rf_blind *blind) {
    if (blind->top == -INFINITY) return;
    float x[2] = {blind->x[0] - s->eye[0], blind->x[1] - s->eye[0]},
          y[2] = {blind->y[0] - s->eye[1], blind->y[1] - s->eye[1]};
    float turn = x[0] * y[1] - x[1] * y[0], along[2] = {x[1] - x[0], y[1] - y[0]};
    if (turn * turn <= NEAREST_RUN * NEAREST_RUN * (along[0] * along[0] + along[1] * along[1])) return;
    const wall w = {{along[1] / turn, -along[0] / turn}, blind->bottom - s->eye[2], blind->top - s->eye[2]};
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
    cover_whole(s, &w, first + 1, last > first ? last : RF_BEARINGS);
    if (last < first) cover_whole(s, &w, 0, last);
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

static void start(rf_sight *s, const rf_panels *panels, rf_v3 eye) {
    if (!s->panels) set_rays(s);
    rf_v3 local = rf_sub(eye, panels->bvh.origin);
    s->panels = panels;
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
    if (panels->panel.n) open_node(s, panels->bvh.node);
}

static uint32_t next(rf_sight *s) {
    if (s->latest != RF_ABSENT) add_blind(s, &s->panels->panel.at[s->latest].blind);
    for (; s->at_ring < RF_SIGHT_RINGS; s->at_ring++)
        while (s->ring[s->at_ring] != NO_BOX) {
            const rf_waiting_box box = s->waiting.at[s->ring[s->at_ring]];
            s->ring[s->at_ring] = box.next;
            if (!shows(s, &box)) continue;
            if (box.child >= 0) open_node(s, &s->panels->bvh.node[box.child]);
            else if (rf_leaf_count(box.child)) return s->latest = rf_leaf_first(box.child);
        }
    return s->latest = RF_ABSENT;
}

const rf_sight_kernels RF_ISA_NAME(rf_sight_code) = {start, next};
