/* Let two points be at heights h and h' over a mirror, and let their feet lie d and d' inside one of its
 * sides. The ray between them bounces inside that side if d / h + d' / h' is not negative. So each wedge has
 * one ratio for each side, and a pair takes only sums. */
#include "paths/wedge/bounces.h"

#include "paths/wedge/keller_lanes.h"

#define SIDES 4 /* of a polygon that are tested; the join itself minds any others */
/* Weights are sorted into classes, each a quarter of the last, by the upper bits of a float's exponent. The
 * first has those of 2 and more. */
#define CLASSES 32
#define EXPONENT_SHIFT 24
#define FIRST_CLASS 0x40

typedef rf_mirror_descent descent;

/* The part of a wedge that can light a polygon from one side. */
typedef struct {
    uint32_t candidate;
    float low, high; /* about the middle of its segment */
} lighter;

typedef struct {
    RF_VEC(lighter) lighter;
    rf_floats ratio[SIDES], weight, depth;
    uint32_t
        up_to[CLASSES]; /* if they are sorted, those of each class and the heavier come before this one */
    rf_fan_blocks block;
    size_t fans; /* in those */
} lighters;

struct rf_bounce_room {
    size_t task;
    RF_VEC(rf_arrival) sorted;
    lighters of[2][2]; /* by antenna, and by the side of the polygon */
};

typedef struct {
    const rf_surface *surface;
    uint32_t polygon;
    int32_t node; /* its place in the BVH */
    unsigned lane_bit;
    rf_v3 centre, half;
    double radius;
    double slack, clear;  /* along an edge, and over the plane */
    rf_plane side[SIDES]; /* upright on the polygon, and facing inwards */
} mirror;

static const rf_candidate_wedge *candidate_at(const descent *d, int end, uint32_t number) {
    return &d->search->candidates[end]->at[number];
}

static mirror mirror_at(const rf_space *space, int32_t parent, int lane) {
    const rf_surfaces *surfaces = space->surfaces;
    const rf_node *node = &surfaces->bvh.node[parent];
    const rf_polygon *polygon = &surfaces->polygon.at[rf_leaf_first(node->child[lane])];
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    mirror m = {&surfaces->surface.at[polygon->surface], .polygon = rf_leaf_first(node->child[lane]),
                .node = parent, .lane_bit = 1u << lane};
    rf_child_box(&surfaces->bvh, node, lane, &m.centre, &m.half);
    m.radius = rf_norm(m.half);
    m.slack = 2 * RF_SAME_POINT * space->mesh->metre;
    m.clear = RF_RIM * space->mesh->metre;
    for (uint32_t k = 0; k < SIDES; k++) {
        uint32_t from = k * polygon->count / SIDES;
        rf_v3 inward =
            rf_unit(rf_cross(polygon->normal, rf_sub(corner[(from + 1) % polygon->count], corner[from])));
        m.side[k] = (rf_plane){inward, rf_dot(inward, corner[from]) - RF_SAME_WALL * space->mesh->metre};
    }
    return m;
}

/* Eight wedges before a polygon. The loops over them have no branches, so that they become vector code. */
typedef struct {
    double gap[3][RF_LANES], along[3][RF_LANES]; /* to the polygon's box, and along the edge */
    double half[RF_LANES], offset[RF_LANES], away[RF_LANES];
    double low[RF_LANES], high[RF_LANES];    /* the part whose cones meet the box */
    double height[RF_LANES], rate[RF_LANES]; /* over the polygon, at the middle and for each metre along */
} wedge_block;

/* Their parts on one side of the polygon. None is left where `from` is past `to`. */
typedef struct {
    double sign[RF_LANES], from[RF_LANES], to[RF_LANES];
    float ratio[SIDES][RF_LANES];
} part_block;

static void load_block(wedge_block *b, const mirror *m, const rf_candidate_wedge *candidates,
                       const rf_arrival *arrival, size_t count) {
    for (size_t i = 0; i < RF_LANES; i++) {
        const rf_lit_segment *s = &candidates[arrival[RF_MIN(i, count - 1)].candidate].segment;
        b->gap[0][i] = m->centre.x - s->centre.x;
        b->gap[1][i] = m->centre.y - s->centre.y;
        b->gap[2][i] = m->centre.z - s->centre.z;
        b->along[0][i] = s->along.x;
        b->along[1][i] = s->along.y;
        b->along[2][i] = s->along.z;
        b->half[i] = s->half;
        b->offset[i] = s->offset;
        b->away[i] = s->away;
    }
}

/* Keller's law, for the points of the polygon's box that lie farthest each way. */
static void clip_to_cones(wedge_block *restrict b, const mirror *restrict m) {
    const double middle_height = rf_surface_height(m->surface, m->centre);
    const rf_v3 normal = m->surface->normal;
#pragma omp simd
    for (int i = 0; i < RF_LANES; i++) {
        double x = b->along[0][i], y = b->along[1][i], z = b->along[2][i];
        double along = b->gap[0][i] * x + b->gap[1][i] * y + b->gap[2][i] * z;
        double aside_x = b->gap[0][i] - along * x, aside_y = b->gap[1][i] - along * y,
               aside_z = b->gap[2][i] - along * z;
        double across = sqrt(aside_x * aside_x + aside_y * aside_y + aside_z * aside_z);
        double axial = fabs(x * m->half.x) + fabs(y * m->half.y) + fabs(z * m->half.z);
        double near = b->away[i] + RF_MAX(across - m->radius, RF_EPSILON * m->slack),
               far = b->away[i] + across + m->radius;
        double most = along + axial - b->offset[i], least = along - axial - b->offset[i];
        double low = b->offset[i] + least * b->away[i] / (least < 0 ? near : far) - m->slack;
        double high = b->offset[i] + most * b->away[i] / (most > 0 ? near : far) + m->slack;
        b->low[i] = RF_MAX(-b->half[i], low);
        b->high[i] = RF_MIN(b->half[i], high);
        b->height[i] =
            middle_height - (b->gap[0][i] * normal.x + b->gap[1][i] * normal.y + b->gap[2][i] * normal.z);
        b->rate[i] = x * normal.x + y * normal.y + z * normal.z;
    }
}

/* Takes the side on which each has its middle, or with a `flip` of -1 the other. Returns whether any has a
 * part left over. A ratio is greatest at one end or the other. */
static bool cut_at_plane(const wedge_block *restrict b, const mirror *restrict m, double flip,
                         part_block *restrict out) {
    double inverse[2][RF_LANES], lowest = 0;
#pragma omp simd reduction(min : lowest)
    for (int i = 0; i < RF_LANES; i++) {
        double sign = 2 * b->height[i] + b->rate[i] * (b->low[i] + b->high[i]) < 0 ? -flip : flip;
        double height = sign * b->height[i], rate = sign * b->rate[i];
        double at_low = height + rate * b->low[i], at_high = height + rate * b->high[i];
        double clears = (m->clear - height) / (rate == 0 ? 1 : rate);
        out->sign[i] = sign;
        out->from[i] = at_low >= m->clear ? b->low[i] : at_high >= m->clear ? clears : HUGE_VAL;
        out->to[i] = at_high >= m->clear ? b->high[i] : clears;
        inverse[0][i] = 1 / RF_MAX(at_low, m->clear);
        inverse[1][i] = 1 / RF_MAX(at_high, m->clear);
        lowest = RF_MIN(lowest, RF_MIN(at_low, at_high));
    }
    for (int k = 0; k < SIDES; k++) {
        const rf_v3 inward = m->side[k].normal;
        const double middle_inside = rf_height(&m->side[k], m->centre);
#pragma omp simd
        for (int i = 0; i < RF_LANES; i++) {
            double inside =
                middle_inside - (b->gap[0][i] * inward.x + b->gap[1][i] * inward.y + b->gap[2][i] * inward.z);
            double rate = b->along[0][i] * inward.x + b->along[1][i] * inward.y + b->along[2][i] * inward.z;
            double ratio = RF_MAX((inside + rate * out->from[i]) * inverse[0][i],
                                  (inside + rate * out->to[i]) * inverse[1][i]);
            out->ratio[k][i] = (float)(ratio + RF_FLOAT_STORE * fabs(ratio));
        }
    }
    return lowest <= -m->clear;
}

static inline void add_part(const part_block *parts, size_t i, rf_arrival arrival, int depth,
                            lighters by_side[2]) {
    lighters *list = &by_side[parts->sign[i] < 0];
    const size_t place = list->lighter.n;
    for (int k = 0; k < SIDES; k++) list->ratio[k].at[place] = parts->ratio[k][i];
    list->weight.at[place] = arrival.weight;
    list->depth.at[place] = (float)depth;
    list->lighter.at[place] = (lighter){arrival.candidate, (float)parts->from[i], (float)parts->to[i]};
    list->lighter.n += parts->from[i] <= parts->to[i];
}

static void clear_lighters(lighters *list, size_t most) {
    list->lighter.n = list->fans = 0;
    if (list->lighter.capacity > most) return;
    const size_t room = 2 * most + RF_LANES;
    RF_RESERVE(list->lighter, room);
    const size_t padded = list->lighter.capacity + RF_LANES;
    RF_RESERVE(list->weight, padded);
    RF_RESERVE(list->depth, padded);
    for (int k = 0; k < SIDES; k++) RF_RESERVE(list->ratio[k], padded);
}

/* They keep their order. A vector of no weight follows them. */
static void list_lighters(const rf_candidate_wedge *candidates, const mirror *m, const rf_arrival *arrivals,
                          size_t total, lighters by_side[2]) {
    for (int side = 0; side < 2; side++) clear_lighters(&by_side[side], total);
    for (size_t first = 0; first < total; first += RF_LANES) {
        const rf_arrival *arrival = arrivals + first;
        const size_t count = RF_MIN(total - first, (size_t)RF_LANES);
        wedge_block block;
        part_block parts[2];
        load_block(&block, m, candidates, arrival, count);
        clip_to_cones(&block, m);
        const bool straddles = cut_at_plane(&block, m, 1, &parts[0]);
        if (straddles) cut_at_plane(&block, m, -1, &parts[1]);
        for (size_t i = 0; i < count; i++)
            for (int k = 0; k <= straddles; k++)
                add_part(&parts[k], i, arrival[i], candidates[arrival[i].candidate].depth, by_side);
    }
    for (lighters *list = by_side; list < by_side + 2; list++) {
        rf_store8(list->weight.at + list->lighter.n, rf_all(0));
        rf_store8(list->depth.at + list->lighter.n, rf_all(0));
        for (int k = 0; k < SIDES; k++) rf_store8(list->ratio[k].at + list->lighter.n, rf_all(0));
    }
}

static unsigned class_of(float weight) {
    int32_t bits;
    memcpy(&bits, &weight, sizeof bits);
    const int class = FIRST_CLASS - (bits >> EXPONENT_SHIFT);
    return (unsigned)RF_MIN(RF_MAX(class, 0), CLASSES - 1);
}

/* A stable counting sort, the heaviest class first. */
static const rf_arrival *sort_arrivals(const rf_arrival *arrival, size_t count, rf_bounce_room *room) {
    uint32_t start[CLASSES + 1] = {0};
    rf_arrival *sorted = RF_RESERVE(room->sorted, count);
    for (size_t i = 0; i < count; i++) start[class_of(arrival[i].weight) + 1]++;
    for (int k = 1; k < CLASSES; k++) start[k] += start[k - 1];
    for (size_t i = 0; i < count; i++) sorted[start[class_of(arrival[i].weight)]++] = arrival[i];
    return sorted;
}

static void find_classes(lighters *list) {
    uint32_t place = 0;
    for (unsigned class = 0; class < CLASSES; class ++) {
        while (place < list->lighter.n && class_of(list->weight.at[place]) == class) place++;
        list->up_to[class] = place;
    }
}

static rf_lit_segment part_of(const rf_lit_segment *whole, lighter part) {
    float middle = 0.5f * (part.low + part.high);
    rf_lit_segment s = *whole;
    s.centre = rf_step(s.centre, middle, s.along);
    s.half = part.high - middle + (float)RF_FLOAT_TEST * (whole->half + fabsf(whole->offset));
    s.offset -= middle;
    return s;
}

/* A lighter of the receiver's, as the transmitter's see it in the mirror. */
typedef struct {
    uint32_t number;
    const rf_candidate_wedge *candidate;
    rf_lit_segment segment;
    rf_keller_fan fan;
} mirrored_lighter;

static mirrored_lighter image_of(const descent *d, const mirror *m, lighter last) {
    mirrored_lighter image = {last.candidate, .candidate = candidate_at(d, 1, last.candidate)};
    const rf_wedge *wedge = &d->views->edges->edge.at[image.candidate->edge].wedge;
    image.segment = rf_lit_segment_mirrored(m->surface, part_of(&image.candidate->segment, last));
    image.fan =
        rf_keller_fan_of(&image.segment, wedge, &d->views->surfaces->bvh, d->search->space->mesh->metre);
    for (int face = 0; face < 2; face++)
        rf_set_floats(image.fan.normal[face], rf_reflected(rf_wedge_normal(wedge, face), m->surface->normal));
    return image;
}

/* The blocks are filled only as far as they are needed. */
static const rf_fan_block *block_at(const descent *d, lighters *list, size_t first) {
    for (; list->fans < RF_MIN(list->lighter.n, first + RF_LANES); list->fans++) {
        const lighter part = list->lighter.at[list->fans];
        const rf_lit_segment segment = part_of(&candidate_at(d, 0, part.candidate)->segment, part);
        rf_keller_fan fan = d->wedge[0][part.candidate].fan;
        rf_set_floats(fan.centre, rf_sub(segment.centre, d->views->surfaces->bvh.origin));
        fan.half = segment.half;
        fan.offset = segment.offset;
        rf_fan_blocks_put(&list->block, list->fans, &fan);
    }
    return &list->block.at[first / RF_LANES];
}

static bool may_see(const descent *d, const rf_candidate_wedge *candidate, const mirror *m) {
    return rf_edge_may_see(d->views, candidate->edge, m->node, m->lane_bit);
}

static void try_pair(const descent *d, const mirror *m, lighter first, const mirrored_lighter *last,
                     size_t task) {
    const rf_candidate_wedge *from = candidate_at(d, 0, first.candidate);
    if (from->is_old && last->candidate->is_old) return;
    const rf_lit_segment start = part_of(&from->segment, first);
    const rf_mirror_pair pair = {{from, last->candidate}, {&start, &last->segment}, m->polygon};
    const rf_mirror_pruning *pruning = d->search->pruning;
    if (pruning && !rf_lobes_may_bring(
                       (const rf_lobes *const[]){&d->lobes[0][first.candidate], &d->lobes[1][last->number]},
                       pair.segment, m->surface, *pruning->faint))
        return;
    if (may_see(d, from, m) && may_see(d, last->candidate, m))
        d->search->visit(d->search->context, task, &pair);
}

/* The transmitter's lighters are sorted, so it stops at the first class that is too light. */
static void pair_lighter(const descent *d, const mirror *m, lighters *first, const lighters *last,
                         size_t number, size_t task) {
    const float least_product = rf_least_product(d), weight = last->weight.at[number],
                most_depth = (float)d->deepest - last->depth.at[number];
    const size_t count = first->up_to[class_of(least_product / weight)];
    mirrored_lighter image;
    image.candidate = NULL; /* until it is needed */
    rf_float8 least[SIDES];
    for (int k = 0; k < SIDES; k++) least[k] = rf_all(-last->ratio[k].at[number]);
    for (size_t start = 0; start < count; start += RF_LANES) {
        rf_int8 inside = rf_load8(first->ratio[0].at + start) >= least[0];
        for (int k = 1; k < SIDES; k++) inside &= rf_load8(first->ratio[k].at + start) >= least[k];
        if (!rf_bits8(inside)) continue;
        unsigned met = rf_bits8(inside & (rf_load8(first->weight.at + start) * weight > least_product) &
                                (rf_load8(first->depth.at + start) <= most_depth));
        if (!met) continue;
        if (!image.candidate) image = image_of(d, m, last->lighter.at[number]);
        for (met = rf_fan_faces(&image.fan, block_at(d, first, start), met); met; met &= met - 1)
            try_pair(d, m, first->lighter.at[start + rf_first_lane(met)], &image, task);
    }
}

static void pair(const descent *d, int32_t node, int lane, const rf_arrivals *here, rf_bounce_room *room) {
    const rf_space *space = d->search->space;
    const mirror m = mirror_at(space, node, lane);
    if (rf_is_crease(space, space->surfaces->facet[m.surface->first], RF_REFLECTION)) return;
    list_lighters(d->search->candidates[0]->at, &m, sort_arrivals(here->of[0], here->count[0], room),
                  here->count[0], room->of[0]);
    list_lighters(d->search->candidates[1]->at, &m, here->of[1], here->count[1], room->of[1]);
    for (int side = 0; side < 2; side++) {
        lighters *first = &room->of[0][side], *last = &room->of[1][side];
        const bool is_dark = d->lit.sides && !(d->lit.sides[m.polygon] >> side & 1);
        if (is_dark || !first->lighter.n || !last->lighter.n) continue;
        find_classes(first);
        for (size_t i = 0; i < last->lighter.n; i++) pair_lighter(d, &m, first, last, i, room->task);
    }
}

static rf_bounce_room *open_room(size_t task) {
    rf_bounce_room *room = rf_zalloc(1, sizeof *room);
    room->task = task;
    return room;
}

static void close_room(rf_bounce_room *room) {
    for (int k = 0; k < 4; k++) {
        lighters *list = &room->of[k / 2][k % 2];
        free(list->lighter.at);
        free(list->weight.at);
        free(list->depth.at);
        free(list->block.at);
        for (int side = 0; side < SIDES; side++) free(list->ratio[side].at);
    }
    free(room->sorted.at);
    free(room);
}

const rf_bounce_kernel RF_ISA_NAME(rf_bounce_code) = {open_room, pair, close_room};
