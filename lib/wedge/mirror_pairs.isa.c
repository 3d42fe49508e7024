/* Let two points be at heights h and h' over a mirror, and let their feet lie d and d' inside one of its
 * sides. The ray between them bounces inside that side if d / h + d' / h' is not negative. So each wedge has
 * one ratio for each side, and a pair takes only sums. */
#include "wedge/mirror_pairs.h"

#include "core/pool.h"
#include "wedge/keller_lanes.h"

#define SIDES 4 /* of a polygon that are tested; the join itself minds any others */
#define SHARED_LEVELS 2
/* Testing a view takes far longer than carrying a wedge along does, but serves every later link. So only one
 * of this many untested ones is tested on the way down, and the rest if they come to have a pair. */
#define PASSES_A_TEST 32

typedef struct {
    const rf_mirror_search *search;
    rf_edge_views *views;
    rf_keller_fan *fan[2]; /* for each offer */
    int deepest;           /* that the two depths of a pair may add up to */
} descent;

/* The offers that come to a node, the least deep first. */
typedef struct {
    uint32_t *offer[2];
    size_t count[2];
} arrivals;

/* The part of a wedge that can light a polygon from one side. */
typedef struct {
    uint32_t offer;
    float low, high; /* about the middle of its segment */
} lighter;

typedef struct {
    RF_VEC(lighter) lighter;
    rf_floats ratio[SIDES];
    size_t up_to[RF_MAX_ORDER]; /* those of at most each depth come before this one */
    rf_fan_blocks block;
    size_t fans; /* in those */
} lighters;

/* One thread's scratch space. */
typedef struct {
    lighters of[2][2]; /* by antenna, and by the side of the polygon */
    size_t task;
    unsigned untested; /* how often it has passed an untested view */
} workspace;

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

static const rf_wedge_offer *offer_at(const descent *d, int end, uint32_t number) {
    return &d->search->offers[end]->at[number];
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

static void load_block(wedge_block *b, const mirror *m, const rf_wedge_offer *offers, const uint32_t *number,
                       size_t count) {
    for (size_t i = 0; i < RF_LANES; i++) {
        const rf_lit_segment *s = &offers[number[RF_MIN(i, count - 1)]].segment;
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

static void add_parts(const part_block *parts, const rf_wedge_offer *offers, const uint32_t *number,
                      size_t count, lighters by_side[2]) {
    for (size_t i = 0; i < count; i++) {
        lighters *list = &by_side[parts->sign[i] < 0];
        size_t place = list->lighter.n;
        for (int k = 0; k < SIDES; k++) list->ratio[k].at[place] = parts->ratio[k][i];
        list->lighter.at[place] = (lighter){number[i], (float)parts->from[i], (float)parts->to[i]};
        list->lighter.n += parts->from[i] <= parts->to[i];
        list->up_to[offers[number[i]].depth] = list->lighter.n;
    }
}

static void list_lighters(const descent *d, const mirror *m, const arrivals *here, int end,
                          lighters by_side[2]) {
    const rf_wedge_offer *offers = d->search->offers[end]->at;
    for (lighters *list = by_side; list < by_side + 2; list++) {
        list->lighter.n = list->fans = 0;
        memset(list->up_to, 0, sizeof list->up_to);
        RF_RESERVE(list->lighter, here->count[end] + 1);
        for (int k = 0; k < SIDES; k++) RF_RESERVE(list->ratio[k], here->count[end] + RF_LANES);
    }
    for (size_t first = 0; first < here->count[end]; first += RF_LANES) {
        const uint32_t *number = here->offer[end] + first;
        const size_t count = RF_MIN(here->count[end] - first, (size_t)RF_LANES);
        wedge_block block;
        part_block parts;
        load_block(&block, m, offers, number, count);
        clip_to_cones(&block, m);
        bool straddles = cut_at_plane(&block, m, 1, &parts);
        add_parts(&parts, offers, number, count, by_side);
        if (!straddles) continue;
        cut_at_plane(&block, m, -1, &parts);
        add_parts(&parts, offers, number, count, by_side);
    }
    for (lighters *list = by_side; list < by_side + 2; list++) {
        for (int depth = 1; depth <= d->deepest; depth++)
            list->up_to[depth] = RF_MAX(list->up_to[depth], list->up_to[depth - 1]);
        for (int k = 0; k < SIDES; k++) rf_store8(list->ratio[k].at + list->lighter.n, rf_all(0));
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

static rf_keller_fan fan_of(const descent *d, const rf_lit_segment *segment, const rf_wedge *wedge) {
    const rf_space *space = d->search->space;
    return rf_keller_fan_of(segment, wedge, &space->surfaces->bvh, space->mesh->metre);
}

/* A lighter of the receiver's, as the transmitter's see it in the mirror. */
typedef struct {
    const rf_wedge_offer *offer;
    rf_lit_segment segment;
    rf_keller_fan fan;
} mirrored_lighter;

static mirrored_lighter image_of(const descent *d, const mirror *m, lighter last) {
    mirrored_lighter image = {.offer = offer_at(d, 1, last.offer)};
    const rf_wedge *wedge = &d->views->edges->edge.at[image.offer->edge].wedge;
    image.segment = rf_lit_segment_mirrored(m->surface, part_of(&image.offer->segment, last));
    image.fan = fan_of(d, &image.segment, wedge);
    for (int face = 0; face < 2; face++)
        rf_set_floats(image.fan.normal[face], rf_reflected(rf_wedge_normal(wedge, face), m->surface->normal));
    return image;
}

/* The blocks are filled only as far as they are needed. */
static const rf_fan_block *block_at(const descent *d, lighters *list, size_t first) {
    for (; list->fans < RF_MIN(list->lighter.n, first + RF_LANES); list->fans++) {
        const lighter part = list->lighter.at[list->fans];
        const rf_lit_segment segment = part_of(&offer_at(d, 0, part.offer)->segment, part);
        rf_keller_fan fan = d->fan[0][part.offer];
        rf_set_floats(fan.centre, rf_sub(segment.centre, d->views->surfaces->bvh.origin));
        fan.half = segment.half;
        fan.offset = segment.offset;
        rf_fan_blocks_put(&list->block, list->fans, &fan);
    }
    return &list->block.at[first / RF_LANES];
}

static bool may_see(const descent *d, const rf_wedge_offer *offer, const mirror *m) {
    return rf_edge_may_see(d->views, offer->edge, m->node, m->lane_bit);
}

static void try_pair(const descent *d, const mirror *m, lighter first, const mirrored_lighter *last,
                     size_t task) {
    const rf_wedge_offer *from = offer_at(d, 0, first.offer);
    if ((from->is_old && last->offer->is_old) || !may_see(d, from, m)) return;
    const rf_lit_segment start = part_of(&from->segment, first);
    d->search->visit(d->search->context, task,
                     &(rf_mirror_pair){{from, last->offer}, {&start, &last->segment}, m->polygon});
}

static void pair_lighter(const descent *d, const mirror *m, lighters *first, const lighters *last,
                         size_t number, size_t task) {
    const size_t count = first->up_to[d->deepest - offer_at(d, 1, last->lighter.at[number].offer)->depth];
    mirrored_lighter image;
    image.offer = NULL; /* until it is needed */
    rf_float8 least[SIDES];
    for (int k = 0; k < SIDES; k++) least[k] = rf_all(-last->ratio[k].at[number]);
    for (size_t start = 0; start < count; start += RF_LANES) {
        rf_int8 inside = rf_load8(first->ratio[0].at + start) >= least[0];
        for (int k = 1; k < SIDES; k++) inside &= rf_load8(first->ratio[k].at + start) >= least[k];
        unsigned met = rf_bits8(inside);
        if (!met) continue;
        met &= (1u << RF_MIN(count - start, (size_t)RF_LANES)) - 1;
        if (!image.offer) image = image_of(d, m, last->lighter.at[number]);
        met &= rf_fan_faces(&image.fan, block_at(d, first, start));
        if (met && !may_see(d, image.offer, m)) return;
        for (; met; met &= met - 1)
            try_pair(d, m, first->lighter.at[start + rf_first_lane(met)], &image, task);
    }
}

static void pair_at_polygon(const descent *d, int32_t node, int lane, const arrivals *here, workspace *w) {
    const rf_space *space = d->search->space;
    const mirror m = mirror_at(space, node, lane);
    if (rf_is_crease(space, space->surfaces->facet[m.surface->first], RF_REFLECTION)) return;
    for (int end = 0; end < 2; end++) list_lighters(d, &m, here, end, w->of[end]);
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < w->of[1][side].lighter.n; i++)
            pair_lighter(d, &m, &w->of[0][side], &w->of[1][side], i, w->task);
}

static void free_workspace(workspace *w) {
    for (int k = 0; k < 4; k++) {
        lighters *list = &w->of[k / 2][k % 2];
        free(list->lighter.at);
        free(list->block.at);
        for (int side = 0; side < SIDES; side++) free(list->ratio[side].at);
    }
}

/* A node whose arrivals have been shared out among its children. */
typedef struct {
    const descent *descent;
    int32_t node;
    int level;
    size_t task;
    arrivals child[RF_LANES];
} fork_in_tree;

/* A wedge goes only where the other antenna has one that is shallow enough: in the node, or if those have
 * gone first, in the child. */
static void share_out(fork_in_tree *f, const arrivals *here, int end, bool is_first, const rf_boxes8 *boxes,
                      workspace *w) {
    const descent *d = f->descent;
    unsigned open[RF_MAX_ORDER] = {0}; /* the children, for each depth */
    for (unsigned lane = 0; lane < RF_LANES; lane++) {
        const arrivals *others = is_first ? here : &f->child[lane];
        if (!others->count[!end]) continue;
        for (int depth = d->deepest - offer_at(d, !end, others->offer[!end][0])->depth; depth >= 0; depth--)
            open[depth] |= 1u << lane;
    }
    for (size_t i = 0; i < here->count[end]; i++) {
        const uint32_t number = here->offer[end][i];
        const rf_wedge_offer *offer = offer_at(d, end, number);
        if (!open[offer->depth]) break;
        unsigned untested, lanes = rf_fan_reaches(&d->fan[end][number], boxes) & open[offer->depth];
        if (!lanes) continue;
        lanes = rf_edge_recalls(d->views, offer->edge, f->node, lanes, &untested);
        if (untested && ++w->untested % PASSES_A_TEST == 0)
            lanes = rf_edge_may_see(d->views, offer->edge, f->node, lanes);
        for (; lanes; lanes &= lanes - 1) {
            arrivals *child = &f->child[rf_first_lane(lanes)];
            child->offer[end][child->count[end]++] = number;
        }
    }
}

static void descend(const descent *d, int32_t node, int level, const arrivals *here, workspace *w);

static void visit_child(const fork_in_tree *f, int lane, workspace *w) {
    const rf_node *node = &f->descent->search->space->surfaces->bvh.node[f->node];
    const arrivals *there = &f->child[lane];
    if (!there->count[0] || !there->count[1] || rf_is_cancelled()) return;
    if (node->child[lane] >= 0) descend(f->descent, node->child[lane], f->level + 1, there, w);
    else pair_at_polygon(f->descent, f->node, lane, there, w);
}

static void visit_child_apart(void *context, size_t lane) {
    const fork_in_tree *f = context;
    workspace w = {.task = f->task + lane * (f->level ? 1 : RF_LANES)};
    visit_child(f, (int)lane, &w);
    free_workspace(&w);
}

static void descend(const descent *d, int32_t node, int level, const arrivals *here, workspace *w) {
    fork_in_tree f = {d, node, level, .task = w->task};
    uint32_t *room = rf_alloc(here->count[0] + here->count[1], RF_LANES * sizeof *room), *next = room;
    for (int k = 0; k < 2 * RF_LANES; next += here->count[k++ % 2]) f.child[k / 2].offer[k % 2] = next;
    const rf_boxes8 boxes = rf_boxes_of(&d->search->space->surfaces->bvh.node[node]);
    const int fewer = here->count[1] < here->count[0];
    share_out(&f, here, fewer, true, &boxes, w);
    share_out(&f, here, !fewer, false, &boxes, w);
    if (d->search->shares_work && level < SHARED_LEVELS) rf_parallel(RF_LANES, visit_child_apart, &f);
    else
        for (int lane = 0; lane < RF_LANES; lane++) visit_child(&f, lane, w);
    free(room);
}

static void pair(const rf_mirror_search *search) {
    const rf_space *space = search->space;
    const rf_edges *edges = rf_scene_edges(space->scene);
    descent d = {search, rf_scene_edge_views(space->scene), .deepest = rf_deepest_pair(space->rules) - 1};
    arrivals all = {0};
    for (int end = 0; end < 2; end++) {
        const rf_wedge_offers *offers = search->offers[end];
        all.offer[end] = rf_alloc(offers->n, sizeof *all.offer[end]);
        d.fan[end] = rf_alloc(offers->n, sizeof *d.fan[end]);
        for (int depth = 0; depth <= d.deepest; depth++)
            for (uint32_t i = 0; i < offers->n; i++) {
                const rf_wedge_offer *offer = &offers->at[i];
                if (offer->depth != depth) continue;
                all.offer[end][all.count[end]++] = i;
                d.fan[end][i] = fan_of(&d, &offer->segment, &edges->edge.at[offer->edge].wedge);
            }
    }
    workspace w = {0};
    if (all.count[0] && all.count[1]) descend(&d, 0, 0, &all, &w);
    free_workspace(&w);
    for (int end = 0; end < 2; end++) {
        free(all.offer[end]);
        free(d.fan[end]);
    }
}

const rf_mirror_kernel RF_ISA_NAME(rf_mirror_code) = {pair};
