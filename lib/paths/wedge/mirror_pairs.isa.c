#include "paths/wedge/bounces.h"

#include "core/pool.h"
#include "paths/wedge/keller_lanes.h"

#define SHARED_LEVELS 2
/* Testing a view takes far longer than carrying a wedge along does, but serves every later link. So only one
 * of this many untested ones is tested on the way down, and the rest if they come to have a pair. */
#define PASSES_A_TEST 32
/* With pruning, few wedges go far. A test then pays only if the other antenna has this many times as many
 * at the node, which may all drop out with them. */
#define LOPSIDED 4
#define LOOK_AHEAD 4 /* arrivals whose data are fetched early */
/* Metres that are added to a mirror's distance, before that is held against a reach. */
#define NEAR_MIRROR 10.0f

/* Both weights are those of the best point in a box, so their product is far over the pair's own estimate. A
 * pair drops out on the way down if that product is under this many times what counts as faint. */
#define BOX_OPTIMISM 15
/* With pruning and so many wedges, it is quicker to find out first which polygons they light. */
#define MANY_WEDGES 1000

/* One thread's. */
typedef struct {
    size_t task;
    rf_bounce_room *room;
    rf_floats weights; /* of one antenna's arrivals, in each child of a node */
    unsigned untested; /* how often it has passed an untested view */
} workspace;

/* A node whose arrivals are shared out among its children. */
typedef struct {
    const rf_mirror_descent *descent;
    int32_t node;
    int level;
    size_t task;
    rf_arrivals child[RF_LANES];
} fork_in_tree;

typedef struct {
    rf_boxes8 boxes;
    const fork_in_tree *fork;
    const rf_arrivals *here;
    float least; /* product of weights */
} sharing;

/* The share of the power that a wedge's lobes bring to each box, over the length of the way there. */
static rf_float8 weigh(const rf_descending_wedge *wedge, const rf_lobes *lobes, const rf_boxes8 *boxes) {
    const rf_keller_fan *fan = &wedge->fan;
    rf_float8 gap[3], near = {0}, far = {0}, share = {0};
    for (int k = 0; k < 3; k++) {
        gap[k] = boxes->centre[k] - fan->centre[k];
        const rf_float8 reach = boxes->half[k] + fan->half * fabsf(fan->along[k]);
        const rf_float8 least = rf_max8(rf_abs8(gap[k]) - reach, rf_all(0)), most = rf_abs8(gap[k]) + reach;
        near += least * least;
        far += most * most;
    }
    near = rf_sqrt8(near) + (float)RF_SAME_POINT;
    far = rf_sqrt8(far) + (float)RF_SAME_POINT;
    for (const rf_lobe *lobe = lobes->lobe; lobe < lobes->lobe + RF_LOBES; lobe++) {
        const rf_float8 aside = rf_abs8(rf_dot8(lobe->normal, gap)) - rf_extent8(lobe->normal, boxes->half),
                        ahead = rf_dot8(lobe->ahead, gap) + rf_extent8(lobe->ahead, boxes->half);
        float own[RF_LANES];
#pragma omp simd
        for (int i = 0; i < RF_LANES; i++)
            own[i] = rf_lobe_share(lobes, lobe, (rf_lobe_target){aside[i], ahead[i], near[i], far[i]});
        share = rf_max8(share, rf_load8(own));
    }
    const rf_float8 within = rf_min8(wedge->reach / (near + NEAR_MIRROR), rf_all(1));
    return share * within * within / (lobes->length + near);
}

static inline bool is_worth_a_test(const sharing *s, int end, workspace *w) {
    if (s->fork->descent->search->pruning) return LOPSIDED * s->here->count[end] < s->here->count[!end];
    return ++w->untested % PASSES_A_TEST == 0;
}

/* An arrival's weight in each child, or 0 where it is of no use beside the heaviest of the other antenna's.
 */
static inline rf_float8 weights_of(const sharing *s, int end, size_t place, rf_float8 heaviest,
                                   workspace *w) {
    const rf_mirror_descent *d = s->fork->descent;
    const rf_arrival arrival = s->here->of[end][place];
    const uint32_t later = s->here->of[end][RF_MIN(place + LOOK_AHEAD, s->here->count[end] - 1)].candidate;
    const rf_descending_wedge *wedge = &d->wedge[end][arrival.candidate];
    rf_float8 weight = rf_all(arrival.weight);
    rf_prefetch_all(&d->wedge[end][later], sizeof *wedge);
    if (d->lobes[end]) rf_prefetch_all(&d->lobes[end][later], sizeof(rf_lobes));
    if (!(rf_bits8(weight * heaviest > s->least) & s->boxes.present)) return rf_all(0);
    if (d->lobes[end]) weight = rf_min8(weight, weigh(wedge, &d->lobes[end][arrival.candidate], &s->boxes));
    unsigned lanes = rf_bits8(weight * heaviest > s->least) & rf_fan_reaches(&wedge->fan, &s->boxes),
             untested;
    lanes = rf_edge_recalls(d->views, wedge->edge, s->fork->node, lanes, &untested);
    if (untested && is_worth_a_test(s, end, w))
        lanes = rf_edge_may_see(d->views, wedge->edge, s->fork->node, lanes);
    return rf_only(rf_lanes_of(lanes), weight);
}

static inline void hand_down(fork_in_tree *f, int end, uint32_t candidate, rf_float8 weight, unsigned lanes) {
    for (; lanes; lanes &= lanes - 1) {
        const unsigned lane = rf_first_lane(lanes);
        f->child[lane].of[end][f->child[lane].count[end]++] = (rf_arrival){candidate, weight[lane]};
    }
}

/* The antenna with fewer arrivals is weighed first, and sifted once the other's weights are known. */
static void share_out(fork_in_tree *f, const rf_arrivals *here, workspace *w) {
    const rf_node *node = &f->descent->search->space->surfaces->bvh.node[f->node];
    sharing s = {rf_boxes_of(node), f, here, rf_least_product(f->descent)};
    if (f->descent->lit.children) s.boxes.present &= f->descent->lit.children[f->node];
    const int few = here->count[1] < here->count[0], many = !few;
    rf_float8 heaviest_of_few = {0}, heaviest_of_many = {0};
    float *weights = RF_RESERVE(w->weights, here->count[few] * RF_LANES);
    for (size_t i = 0; i < here->count[few]; i++) {
        const rf_float8 weight = weights_of(&s, few, i, rf_all(here->heaviest[many]), w);
        heaviest_of_few = rf_max8(heaviest_of_few, weight);
        rf_store8(weights + i * RF_LANES, weight);
    }
    if (!rf_bits8(heaviest_of_few > 0)) return;
    for (size_t i = 0; i < here->count[many]; i++) {
        const rf_float8 weight = weights_of(&s, many, i, heaviest_of_few, w);
        heaviest_of_many = rf_max8(heaviest_of_many, weight);
        hand_down(f, many, here->of[many][i].candidate, weight, rf_bits8(weight > 0));
    }
    for (size_t i = 0; i < here->count[few]; i++) {
        const rf_float8 weight = rf_load8(weights + i * RF_LANES);
        hand_down(f, few, here->of[few][i].candidate, weight, rf_bits8(weight * heaviest_of_many > s.least));
    }
    for (int lane = 0; lane < RF_LANES; lane++) {
        f->child[lane].heaviest[few] = heaviest_of_few[lane];
        f->child[lane].heaviest[many] = heaviest_of_many[lane];
    }
}

static workspace open_workspace(size_t task) {
    return (workspace){task, .room = RF_ISA_NAME(rf_bounce_code).open(task)};
}

static void close_workspace(workspace *w) {
    RF_ISA_NAME(rf_bounce_code).close(w->room);
    free(w->weights.at);
}

static void descend(const rf_mirror_descent *d, int32_t node, int level, const rf_arrivals *here,
                    workspace *w);

static void visit_child(const fork_in_tree *f, int lane, workspace *w) {
    const rf_node *node = &f->descent->search->space->surfaces->bvh.node[f->node];
    const rf_arrivals *there = &f->child[lane];
    if (!there->count[0] || !there->count[1] || rf_is_cancelled()) return;
    if (node->child[lane] >= 0) descend(f->descent, node->child[lane], f->level + 1, there, w);
    else RF_ISA_NAME(rf_bounce_code).pair(f->descent, f->node, lane, there, w->room);
}

static void visit_child_apart(void *context, size_t lane) {
    const fork_in_tree *f = context;
    workspace w = open_workspace(f->task + lane * (f->level ? 1 : RF_LANES));
    visit_child(f, (int)lane, &w);
    close_workspace(&w);
}

static void descend(const rf_mirror_descent *d, int32_t node, int level, const rf_arrivals *here,
                    workspace *w) {
    fork_in_tree f = {d, node, level, .task = w->task};
    rf_arrival *room = rf_alloc(here->count[0] + here->count[1], RF_LANES * sizeof *room), *next = room;
    for (int k = 0; k < 2 * RF_LANES; next += here->count[k++ % 2]) f.child[k / 2].of[k % 2] = next;
    share_out(&f, here, w);
    if (d->search->shares_work && level < SHARED_LEVELS) rf_parallel(RF_LANES, visit_child_apart, &f);
    else
        for (int lane = 0; lane < RF_LANES; lane++) visit_child(&f, lane, w);
    free(room);
}

static void set_out(rf_mirror_descent *d, int end, rf_arrivals *all) {
    const rf_space *space = d->search->space;
    const rf_candidate_wedges *candidates = d->search->candidates[end];
    const rf_mirror_pruning *pruning = d->search->pruning;
    all->of[end] = rf_alloc(candidates->n, sizeof(rf_arrival));
    d->wedge[end] = rf_alloc(candidates->n, sizeof(rf_descending_wedge));
    d->lobes[end] = pruning ? rf_alloc(candidates->n, sizeof(rf_lobes)) : NULL;
    for (uint32_t i = 0; i < candidates->n; i++) {
        const rf_candidate_wedge *candidate = &candidates->at[i];
        if (pruning) d->lobes[end][i] = rf_lobes_of(space, pruning->wedges[end], &candidate->segment);
        if (candidate->depth > d->deepest) continue;
        d->wedge[end][i] =
            (rf_descending_wedge){rf_fan_of_candidate(space, candidate, &space->surfaces->bvh),
                                  candidate->edge, pruning ? pruning->reach[end][i] : INFINITY};
        const float weight = pruning ? (1 - pruning->wedges[end]->lit.at[candidate->segment.lit].unheard) *
                                           RF_ON_BOUNDARY / d->lobes[end][i].length
                                     : rf_weight_of_depth(candidate->depth);
        all->of[end][all->count[end]++] = (rf_arrival){i, weight};
        all->heaviest[end] = RF_MAX(all->heaviest[end], weight);
    }
}

static rf_lit_polygons light_polygons(const rf_mirror_descent *d) {
    const rf_mirror_search *search = d->search;
    rf_launchers from[2];
    for (int end = 0; end < 2; end++)
        from[end] = (rf_launchers){search->candidates[end], d->lobes[end], search->pruning->reach[end]};
    return rf_light_polygons(search->space, from);
}

static void pair(const rf_mirror_search *search) {
    const rf_space *space = search->space;
    rf_mirror_descent d = {search, rf_scene_edge_views(space->scene),
                           .deepest = rf_deepest_pair(space->rules) - 1};
    /* The square of two lengths' sum is at least four times their product. */
    if (search->pruning) d.weight_a_power = BOX_OPTIMISM * 4 / rf_free_space(space->environment, 1);
    rf_arrivals all = {0};
    for (int end = 0; end < 2; end++) set_out(&d, end, &all);
    workspace w = open_workspace(0);
    if (all.count[0] && all.count[1]) {
        if (search->pruning && all.count[0] + all.count[1] >= MANY_WEDGES) d.lit = light_polygons(&d);
        descend(&d, 0, 0, &all, &w);
    }
    close_workspace(&w);
    rf_lit_polygons_free(&d.lit);
    for (int end = 0; end < 2; end++) {
        free(all.of[end]);
        free(d.wedge[end]);
        free(d.lobes[end]);
    }
}

const rf_mirror_kernel RF_ISA_NAME(rf_mirror_code) = {pair};
