#include "core/file.h"
#include "core/text.h"
#include "files/import/load.h"
#include "learning/nn/guided.h"
#include "learning/nn/load.h"
#include "learning/sample/guided/features.h"
#include "learning/sample/paper/policy.h"
#include "scene/generate/families.h"
#include "tests/unit/unit.h"

/* The log flows of one state, for every facet but the one just chosen. The caller frees them. */
static float *paper_flows(const rf_model *model, rf_paper_link link, const rf_paper_state *state) {
    rf_network network;
    CHECK_OK(rf_network_open(&network, model, rf_cpu_ops(), &unit_error));
    rf_paper_policy policy = {.net.pass.network = &network};
    rf_paper_policy_add_link(&policy, link);
    rf_paper_encode(&policy.net);
    rf_paper_policy_add_state(&policy, state, RF_ABSENT);
    rf_paper_policy_evaluate(&policy);
    float *flows = rf_zalloc(link.scene->triangle.n, sizeof *flows);
    for (size_t row = 0; row < policy.flow.n; row++)
        flows[policy.net.row_object.at[row]] = policy.net.log_flow.at[row];
    rf_paper_policy_free(&policy);
    rf_network_close(&network);
    return flows;
}

/* Arguments: the scene, and the folder of the authors' weights and of the flows to expect. */
void published_flows(char **arguments) {
    rf_bytes table = {0};
    char *path = rf_format("%s/log-flows.csv", arguments[1]);
    rf_scene *scene = rf_scene_load((const char *[]){arguments[0]}, 1, &(rf_load_options){0}, &unit_error);
    CHECK_OK(scene && rf_read_file(path, &table, &unit_error));
    char *cursor = table.at;
    size_t rows = 0;
    rf_next_line(&cursor);
    for (char *line; (line = rf_next_line(&cursor)) && *line; rows++) {
        free(path);
        rf_model *model = rf_model_load(
            path = rf_format("%s/model_%ld.eqx", arguments[1], strtol(line, &line, 10)), &unit_error);
        CHECK_OK(model);
        rf_paper_state state = {0};
        for (line++; *line != ',';) state.object[state.depth++] = (uint32_t)strtoul(line, &line, 10);
        float *flows = paper_flows(model, (rf_paper_link){scene, {-12.5, 3, 21}, {34, -2.5, 1.5}}, &state);
        for (size_t f = 0; f < scene->triangle.n; f++) {
            double expected = rf_strtod(line + 1, &line);
            CHECK((state.depth && f == state.object[state.depth - 1]) ||
                      fabs(flows[f] - expected) <= 1e-3 * fmax(1, fabs(expected)),
                  "row %zu, facet %zu: %g, not %g", rows, f, flows[f], expected);
        }
        free(flows);
        rf_model_free(model);
    }
    CHECK(rows >= 3, "the table has only %zu rows", rows);
    rf_scene_release(scene);
    free(table.at);
    free(path);
}

static unit_change random_change(rf_rng *rng, size_t facets) {
    unit_change change = {.scale = exp(rf_uniform(rng, -2, 2))};
    change.angle = rf_uniform(rng, 0, 2 * RF_PI);
    change.shift = rf_scale(unit_point(rng), 100);
    change.rotation = rf_below(rng, facets);
    return change;
}

void paper_invariance(char **arguments) {
    (void)arguments;
    rf_model *model = rf_model_new(RF_ARCH_PAPER, 3, 16);
    for (uint64_t seed = 0; seed < 30; seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 3);
        rf_model_randomise(model, seed);
        rf_scene *scene = unit_awkward_scene(&rng);
        size_t n = scene->triangle.n;
        unit_change change = random_change(&rng, n);
        rf_scene *moved = unit_changed_scene(scene, &change);
        rf_v3 tx = unit_point(&rng), rx = unit_point(&rng);
        rf_paper_state after = {.depth = (uint32_t)(seed % 3), .object = {3, 8}}, before = after;
        for (int k = 0; k < 2; k++) before.object[k] = (uint32_t)((after.object[k] + change.rotation) % n);
        float *a = paper_flows(model, (rf_paper_link){scene, tx, rx}, &before),
              *b = paper_flows(model, (rf_paper_link){moved, unit_move(&change, tx), unit_move(&change, rx)},
                               &after);
        double spread = 0;
        for (size_t f = 0; f < n; f++) {
            CHECK(fabsf(b[f] - a[(f + change.rotation) % n]) < 1e-5, "seed %llu: facet %zu has another flow",
                  (unsigned long long)seed, f);
            if (b[f] != 0 && b[0] != 0) spread = fmax(spread, fabsf(b[f] - b[0]));
        }
        CHECK(spread > 1e-4, "seed %llu: the flows do not depend on the facet", (unsigned long long)seed);
        free(a), free(b);
        rf_scene_release(scene);
        rf_scene_release(moved);
    }
    rf_model_free(model);
}

/* A state, known by its image, and its log flows. */
typedef struct {
    rf_v3 image, centre;
    float solid_angle, log_flow[RF_GUIDED_HEADS];
} scored;

typedef RF_VEC(scored) scores;

static void score_below(const rf_tree *tree, const rf_beam *beam, const rf_target *target,
                        rf_guided_pass *net, scores *out) {
    rf_children *children = rf_beam_children(tree->surfaces, beam, true);
    for (size_t i = 0; i < children->count; i++) {
        const rf_beam *child = &children->child[i];
        RF_ISA_PICK(rf_features)
            ->describe(tree, child, &children->outline[i], target,
                       rf_beam_covers(tree->surfaces, child, target->at),
                       RF_RESIZE(net->input, RF_GUIDED_INPUTS));
        rf_guided_flows(net);
        RF_PUSH(*out,
                (scored){child->image, children->outline[i].centre, children->outline[i].solid_angle, {0}});
        memcpy(out->at[out->n - 1].log_flow, net->log_flow.at, sizeof out->at->log_flow);
        if (child->order < 3) score_below(tree, child, target, net, out);
    }
    free(children);
}

static scores score_tree(rf_scene *scene, rf_v3 tx, rf_v3 rx, rf_guided_pass *net) {
    rf_tree tree = {
        .surfaces = rf_scene_surfaces(scene), .mesh = rf_scene_mesh(scene), .root = rf_beam_root(tx)};
    scores out = {0};
    score_below(&tree, &tree.root, (rf_target[]){rf_target_of(&tree, rx)}, net, &out);
    return out;
}

void guided_invariance(char **arguments) {
    (void)arguments;
    rf_model *model = rf_model_open(RF_BUILTIN_GUIDED, &unit_error);
    rf_network network;
    CHECK_OK(model && rf_network_open(&network, model, rf_cpu_ops(), &unit_error));
    rf_guided_pass net = {.pass.network = &network};
    size_t compared = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 4);
        rf_scene *scene = rf_canyon(&(rf_canyon_options){.fill = {0.7, 1}}, &rng, &(rf_region){0});
        unit_change change = random_change(&rng, scene->triangle.n);
        rf_scene *moved = unit_changed_scene(scene, &change);
        rf_v3 tx = unit_point(&rng), rx = unit_point(&rng);
        tx = rf_vec(4 * tx.x, tx.y / 3, 3 * tx.z);
        rx = rf_vec(4 * rx.x, rx.y / 3, rx.z / 5);
        scores before = score_tree(scene, tx, rx, &net),
               after = score_tree(moved, unit_move(&change, tx), unit_move(&change, rx), &net);
        for (const scored *a = before.at; a < before.at + before.n; a++) {
            const scored *b = after.at;
            while (b < after.at + after.n && rf_distance(unit_move(&change, a->image), b->image) +
                                                     rf_distance(unit_move(&change, a->centre), b->centre) >
                                                 1e-4)
                b++;
            CHECK(b < after.at + after.n, "seed %llu: a state %g sr wide is gone", (unsigned long long)seed,
                  a->solid_angle);
            for (int head = 0; head < model->order - 1; head++, compared++)
                CHECK(fabsf(a->log_flow[head] - b->log_flow[head]) < 2e-3,
                      "seed %llu: a log flow went from %g to %g", (unsigned long long)seed, a->log_flow[head],
                      b->log_flow[head]);
        }
        free(before.at), free(after.at);
        rf_scene_release(scene);
        rf_scene_release(moved);
    }
    CHECK(compared > 1000, "only %zu flows were compared", compared);
    rf_guided_pass_free(&net);
    rf_network_close(&network);
    rf_model_free(model);
}
