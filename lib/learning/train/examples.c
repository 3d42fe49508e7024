#include "learning/train/examples.h"

#include "core/random.h"
#include "learning/sample/guided/features.h"
#include "paths/exact/receivers.h"

/* A pair with no path is kept with a chance of this times the root of its beam's solid angle: wide beams
 * are the ones that are hard to rule out. */
#define KEEP 0.15
/* A run's receivers are thinned to this many, since more of one transmitter teach little more. */
#define MOST_RECEIVERS 4096

typedef struct {
    uint32_t receiver, order;
} hit;

typedef struct {
    rf_tree *tree;
    rf_receivers receivers;
    int order;
    rf_rng rng;
    rf_indices covered;
    RF_VEC(hit) hits; /* a state's own, and then those below it */
    uint64_t *mark, stamp;
    rf_target *target;
    rf_examples *out;
} counter;

static int by_receiver(const void *a, const void *b) {
    return RF_COMPARE(((const hit *)a)->receiver, ((const hit *)b)->receiver);
}

static uint32_t note_covered(void *covered, uint32_t receiver) {
    RF_PUSH(*(rf_indices *)covered, receiver);
    return RF_ABSENT;
}

static void find_hits(counter *c, const rf_beam *beam) {
    c->covered.n = 0;
    rf_receivers_covered(&c->receivers, c->tree->surfaces, beam,
                         &(rf_cover_visitor){note_covered, &c->covered, NULL});
    c->stamp++;
    for (size_t i = 0; i < c->covered.n; i++) {
        uint32_t receiver = c->covered.at[i];
        rf_route route;
        if (c->mark[receiver] != c->stamp && rf_beam_path(c->tree->surfaces, c->tree->mesh, beam, RF_ABSENT,
                                                          c->receivers.point[receiver], &route))
            RF_PUSH(c->hits, (hit){receiver, beam->order});
        c->mark[receiver] = c->stamp;
    }
}

static rf_example *add_example(counter *c, const rf_beam *beam, const rf_outline *outline, size_t receiver,
                               double chance) {
    rf_v3 rx = c->receivers.point[receiver];
    RF_PUSH(*c->out, (rf_example){.chance = (float)chance, .known = (uint8_t)(c->order - beam->order)});
    rf_example *example = &c->out->at[c->out->n - 1];
    RF_ISA_PICK(rf_features)
        ->describe(c->tree, beam, outline, &c->target[receiver], rf_beam_covers(c->tree->surfaces, beam, rx),
                   example->input);
    return example;
}

static void add_examples(counter *c, const rf_beam *beam, size_t first_hit) {
    rf_outline outline = rf_beam_outline(c->tree->surfaces, beam);
    double chance = fmin(0.9, KEEP * sqrt((double)outline.solid_angle) + 1e-5);
    rf_example *example = NULL;
    if (c->hits.n > first_hit)
        rf_sort(c->hits.at + first_hit, c->hits.n - first_hit, sizeof(hit), by_receiver);
    c->stamp++;
    for (size_t i = first_hit; i < c->hits.n; i++) {
        hit h = c->hits.at[i];
        if (!example || c->mark[h.receiver] != c->stamp)
            example = add_example(c, beam, &outline, h.receiver, chance);
        c->mark[h.receiver] = c->stamp;
        uint8_t *paths = &example->paths[h.order - beam->order - 1];
        if (*paths < UINT8_MAX) ++*paths;
    }
    /* The gaps between those that are kept follow a geometric law. */
    for (size_t receiver = 0;; receiver++) {
        receiver += (size_t)(log(1 - rf_uniform(&c->rng, 0, 1)) / log1p(-chance));
        if (receiver >= c->receivers.count) break;
        if (c->mark[receiver] != c->stamp) add_example(c, beam, &outline, receiver, chance);
    }
}

static void count_below(counter *c, const rf_beam *beam) {
    if (beam->order >= 2) find_hits(c, beam);
    if (beam->order == c->order) return;
    size_t first_hit = c->hits.n;
    rf_children *children = rf_beam_children(c->tree->surfaces, beam, false);
    for (size_t i = 0; i < children->count; i++) count_below(c, &children->child[i]);
    free(children);
    if (beam->order) add_examples(c, beam, first_hit);
}

void rf_examples_of_run(const rf_link_set *links, size_t run, int order, uint64_t seed, rf_examples *out) {
    size_t first = run ? links->run_end.at[run - 1] : 0, all = links->run_end.at[run] - first,
           count = RF_MIN(all, (size_t)MOST_RECEIVERS);
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = links->link.at[first + i * all / count].rx;
    rf_scene *scene = rf_link_set_scene(links, first);
    rf_tree tree = {.scene = scene,
                    .surfaces = rf_scene_surfaces(scene),
                    .mesh = rf_scene_mesh(scene),
                    .root = rf_beam_root(links->link.at[first].tx)};
    counter c = {&tree,
                 rf_receivers_of(points, count),
                 order,
                 rf_rng_for(seed, RF_RNG_EXAMPLES, run),
                 .mark = rf_zalloc(count, sizeof(uint64_t)),
                 .out = out};
    c.target = rf_alloc(count, sizeof *c.target);
    for (size_t i = 0; i < count; i++) c.target[i] = rf_target_of(&tree, points[i]);
    count_below(&c, &tree.root);
    free(c.target);
    rf_receivers_free(&c.receivers);
    rf_scene_release(scene);
    free(c.covered.at);
    free(c.hits.at);
    free(c.mark);
    free(points);
}
