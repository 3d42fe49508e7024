/* The guided network learns by the paper's flow matching, with the beams as its action mask.
 *
 * A trajectory is drawn for one order, and its `facet` holds the index of each choice among its
 * siblings. The last bounce is masked exactly, so the flow out of the last state that has a choice is the
 * number of its children that reach the receiver. */
#include "learning/nn/guided.h"
#include "learning/sample/guided/features.h"
#include "learning/train/method.h"

#define KEPT_TREES 2000 /* with more runs than this, trees are traced again at each step */
#define TREE_MEGABYTES 2

/* A state that a step has met. Only those below the root have a row in the network's batch. */
typedef struct {
    rf_beam *beam;
    rf_children *children; /* NULL until it is expanded */
    uint32_t first_child;
    double flow, out, derivative;
} node;

/* One link and order. */
typedef struct {
    rf_guided_pass net;
    rf_tree *tree;
    rf_target rx;
    int order;
    RF_VEC(node) node;
    rf_floats input;
    RF_VEC(double) weight;
} episode;

typedef struct {
    rf_tree_cache **tree_cache;
    size_t forests;
    episode part[RF_MAX_PARTS];
} matcher;

static void *open_matcher(const rf_lesson *lesson, rf_error *err) {
    (void)err;
    matcher *m = rf_zalloc(1, sizeof *m);
    m->forests = lesson->links->run_end.n <= KEPT_TREES ? lesson->links->run_end.n : 1;
    m->tree_cache = (rf_tree_cache **)rf_alloc(m->forests, sizeof(void *));
    for (size_t i = 0; i < m->forests; i++)
        m->tree_cache[i] = rf_tree_cache_new(TREE_MEGABYTES, RF_MAX_ORDER);
    for (size_t i = 0; i < RF_MAX_PARTS; i++) m->part[i].net.pass.network = lesson->network;
    return m;
}

static void close_matcher(void *state) {
    matcher *m = state;
    for (size_t i = 0; i < m->forests; i++) rf_tree_cache_free(m->tree_cache[i]);
    for (episode *e = m->part; e < m->part + RF_MAX_PARTS; e++) {
        rf_guided_pass_free(&e->net);
        free(e->node.at);
        free(e->input.at);
        free(e->weight.at);
    }
    free((void *)m->tree_cache);
    free(m);
}

static void begin(episode *e, const matcher *m, const rf_link_set *links, size_t index, int order) {
    size_t run = 0;
    while (run + 1 < m->forests && links->run_end.at[run] <= index) run++;
    const rf_example_link *link = &links->link.at[index];
    rf_scene *scene = m->forests > 1 ? rf_scene_retain(links->scene.at[link->scene].scene)
                                     : rf_link_set_scene(links, index);
    e->tree = rf_tree_acquire(m->tree_cache[run], scene, link->tx);
    rf_scene_release(scene);
    e->rx = rf_target_of(e->tree, link->rx);
    e->order = order;
    e->node.n = e->input.n = 0;
    RF_PUSH(e->node, (node){.beam = &e->tree->root});
}

static size_t output_of(const episode *e, size_t row, const rf_beam *beam) {
    return row * RF_GUIDED_HEADS + (size_t)rf_head(e->net.pass.network->model, e->order - beam->order);
}

static void expand(episode *e, size_t number) {
    const rf_feature_kernels *kernels = RF_ISA_PICK(rf_features);
    rf_children *children = e->node.at[number].children = rf_tree_children(e->tree, e->node.at[number].beam);
    bool last = e->node.at[number].beam->order + 1 == e->order;
    double out = 0;
    RF_RESIZE(e->net.input, last ? 0 : children->count * RF_GUIDED_INPUTS);
    for (size_t i = 0; i < children->count; i++) {
        rf_route route;
        bool covered = rf_beam_covers(e->tree->surfaces, &children->child[i], e->rx.at);
        if (last)
            out += covered && rf_beam_path(e->tree->surfaces, e->tree->mesh, &children->child[i], RF_ABSENT,
                                           e->rx.at, &route);
        else
            kernels->describe(e->tree, &children->child[i], &children->outline[i], &e->rx, covered,
                              e->net.input.at + i * RF_GUIDED_INPUTS);
    }
    e->net.pass.gradient = NULL;
    rf_guided_flows(&e->net);
    kernels->exponentiate(e->net.log_flow.at, e->net.log_flow.n);
    RF_APPEND(e->input, e->net.input.at, e->net.input.n);
    e->node.at[number].first_child = (uint32_t)e->node.n;
    for (size_t i = 0; !last && i < children->count; i++) {
        RF_PUSH(e->node, (node){.beam = &children->child[i],
                                .flow = e->net.log_flow.at[output_of(e, i, &children->child[i])]});
        out += e->node.at[e->node.n - 1].flow;
    }
    e->node.at[number].out = out;
}

/* Follows a trajectory, drawing its choices unless `rng` is NULL. Returns its loss, and sets c->draws to
 * the number of valid paths at its end. */
static double follow(episode *e, rf_candidate *c, rf_rng *rng, double epsilon, double weight) {
    double loss = 0;
    c->draws = 0;
    for (size_t at = 0, depth = 0;; at = e->node.at[at].first_child + c->facet[depth++]) {
        if (!e->node.at[at].children) expand(e, at);
        node *n = &e->node.at[at];
        size_t children = (int)depth + 1 < e->order ? n->children->count : 0;
        double mismatch = depth ? n->flow - n->out : 0;
        loss += weight * mismatch * mismatch;
        n->derivative += 2 * weight * mismatch;
        RF_RESIZE(e->weight, children);
        for (size_t i = 0; i < children; i++) {
            e->node.at[n->first_child + i].derivative -= 2 * weight * mismatch;
            e->weight.at[i] = e->node.at[n->first_child + i].flow;
        }
        if (!children) c->draws = (uint32_t)n->out;
        if (rng && children)
            c->facet[depth] = (uint32_t)(rf_chance(rng, epsilon) ? rf_below(rng, children)
                                                                 : rf_draw(rng, e->weight.at, children));
        if (c->facet[depth] >= children) return loss;
    }
}

static void end(episode *e, float *gradient) {
    RF_VEC(const node *) rows = {0};
    e->net.input.n = 0;
    for (size_t i = 1; i < e->node.n; i++)
        if (fabs(e->node.at[i].derivative * e->node.at[i].flow) > 1e-15) {
            RF_PUSH(rows, &e->node.at[i]);
            RF_APPEND(e->net.input, e->input.at + (i - 1) * RF_GUIDED_INPUTS, (size_t)RF_GUIDED_INPUTS);
        }
    e->net.pass.gradient = gradient;
    rf_guided_flows(&e->net);
    memset(e->net.log_flow.at, 0, e->net.log_flow.n * sizeof(float));
    for (size_t i = 0; i < rows.n; i++)
        e->net.log_flow.at[output_of(e, i, rows.at[i]->beam)] =
            (float)fmax(-1e12, fmin(rows.at[i]->derivative * rows.at[i]->flow, 1e12));
    rf_guided_backward(&e->net, e->net.log_flow.at);
    for (size_t i = e->node.n; i--;)
        if (e->node.at[i].children) rf_children_release(e->node.at[i].children);
    rf_tree_release(e->tree);
    free((void *)rows.at);
}

/* Part 0 draws. Each other part replays a run of the buffer, since neighbours there share a tree. */
static double teach(void *state, const rf_lesson *lesson, size_t part, float *gradient,
                    rf_candidates *valid) {
    matcher *m = state;
    episode *e = &m->part[part];
    const rf_settings *s = lesson->settings;
    rf_rng rng = rf_lesson_rng(lesson, part);
    double loss = 0;
    if (!part) {
        size_t low = RF_MAX(s->min_order, 2u), high = RF_MAX(s->max_order, 2u);
        rf_candidate c = {.link = (uint32_t)rf_below(&rng, lesson->links->link.n)};
        c.order = (uint32_t)(low + rf_below(&rng, high - low + 1));
        begin(e, m, lesson->links, c.link, (int)c.order);
        for (size_t i = 0; i < s->batch; i++) {
            loss += follow(e, &c, &rng, s->epsilon,
                           (rf_lesson_replays(lesson) ? 1 - s->alpha : 1) / (double)s->batch);
            if (c.draws) RF_PUSH(*valid, c);
        }
        end(e, gradient);
    }
    if (!rf_lesson_replays(lesson) || (!part && lesson->parts > 1)) return loss;
    size_t shares = RF_MAX(lesson->parts - 1, 1), count = RF_MAX(s->batch / shares, 1),
           first = rf_below(&rng, lesson->replay->n - count + 1);
    for (const rf_candidate *entry = lesson->replay->at + first, *stop = entry + count; entry < stop;) {
        rf_candidate leader = *entry;
        begin(e, m, lesson->links, leader.link, (int)leader.order);
        for (; entry < stop && entry->link == leader.link && entry->order == leader.order; entry++)
            loss += follow(e, (rf_candidate[]){*entry}, NULL, 0, s->alpha / (double)(count * shares));
        end(e, gradient);
    }
    return loss;
}

const rf_method rf_guided_matching = {open_matcher, teach, close_matcher};
