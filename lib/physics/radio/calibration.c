#include "physics/radio/calibration.h"

#include <stdatomic.h>

#define SAME_MAST 0.5 /* metres */
#define SAME_TRUST 0.01
#define FADED 12.0 /* ranges, past which a residual counts for nothing */

void rf_calibration_free(rf_calibration *c) {
    for (size_t i = 0; i < c->material.n; i++) free(c->material.at[i].name);
    for (size_t i = 0; i < c->layer.n; i++) {
        free(c->layer.at[i].point.at);
        free(c->layer.at[i].weight.at);
    }
    free(c->material.at);
    free(c->layer.at);
    free(c->name);
    free(c->text.at);
}

unsigned rf_kinds_allowed(const rf_rules *rules) {
    const bool allowed[RF_KINDS] = {rf_rules_allow(rules, 1, 0, 0), rf_rules_allow(rules, 0, 1, 0),
                                    rf_rules_allow(rules, 0, 0, 1), rules->scatter, rules->rooftop};
    unsigned kinds = 0;
    for (int kind = 0; kind < RF_KINDS; kind++) kinds |= (unsigned)allowed[kind] << kind;
    return kinds;
}

double rf_residual_at(const rf_residual_layer *layer, rf_v3 rx) {
    double sum = 0;
    for (size_t i = 0; i < layer->point.n; i++) {
        double ranges = rf_distance(layer->point.at[i], rx) / layer->range;
        if (ranges < FADED) sum += layer->weight.at[i] * exp(-ranges);
    }
    return sum;
}

double rf_clear_power(const rf_ends *ends) {
    rf_v3 way = rf_unit(rf_sub(ends->rx_at, ends->tx_at));
    double size = RF_LIGHT_SPEED / ends->frequency /
                  (4 * RF_PI * fmax(rf_distance(ends->tx_at, ends->rx_at), RF_SAME_POINT));
    rf_basis sent = rf_spherical(way), taken = rf_spherical(rf_negated(way));
    return rf_power_of(
        rf_path_gain(ends, &(rf_transfer){rf_jones_turn(rf_jones_diagonal(size, size), &sent, &taken), way,
                                          .arriving = rf_negated(way)}));
}

rf_corrector rf_link_corrector(rf_calibration *c, double distrust) {
    if (!c || !c->has_trust) return (rf_corrector){.calibration = c, .distrust = distrust};
    if (distrust > 0 && fabs(distrust - c->distrust) > SAME_TRUST && !atomic_exchange(&c->warned, true))
        rf_warn("%s: has a fitted trust of %.2f, which is used in place of --trust %g", c->name,
                1 - c->distrust, 1 - distrust);
    return (rf_corrector){.calibration = c, .distrust = c->distrust};
}

bool rf_corrector_open(rf_corrector *corrector, rf_calibration *c, const rf_environment *environment,
                       rf_error *err) {
    rf_scene *scene = environment->scene;
    *corrector = rf_link_corrector(c, environment->rules.physics.distrust);
    corrector->scene = scene;
    if (!c) return true;
    if (fabs(environment->frequency / c->frequency - 1) > RF_SAME_FREQUENCY)
        return rf_fail(err, "%s: was fitted at %g GHz, not %g GHz; give --freq %gGHz, or fit again", c->name,
                       c->frequency / 1e9, environment->frequency / 1e9, c->frequency / 1e9);
    if (c->has_scene && c->scene != rf_identity_of(scene).geometry)
        return rf_fail(err,
                       "%s: was fitted in another scene than %s; fit again, or delete its \"scene\" to use "
                       "it here anyway",
                       c->name, scene->name);
    if (c->kinds != rf_kinds_allowed(&environment->rules) && !atomic_exchange(&c->warned, true))
        rf_warn("%s: was fitted to other kinds of path than these; search with the options that pathfit's "
                "paths had",
                c->name);
    corrector->by_material = rf_zalloc(scene->material.n, sizeof *corrector->by_material);
    for (size_t i = 0; i < scene->material.n; i++)
        RF_EACH(const rf_material_correction, m, c->material)
            if (!strcmp(m->name, scene->material.at[i].name))
                memcpy(corrector->by_material[i], (const double[]){m->reflection, m->transmission},
                       sizeof *corrector->by_material);
    return true;
}

double rf_interaction_correction(const rf_corrector *corrector, const rf_path *path) {
    double decibels = 0;
    for (int k = 0; corrector->calibration && k < path->order; k++) {
        if (rf_is_corrected(path, k)) decibels += corrector->calibration->kind[path->kind[k]];
        if (path->kind[k] == RF_REFLECTION || path->kind[k] == RF_TRANSMISSION)
            decibels += corrector->by_material[corrector->scene->material_of.at[path->facet[k]]]
                                              [path->kind[k] == RF_TRANSMISSION];
    }
    return decibels;
}

/* How near a layer's nearest point is: 1 at it, and less with distance. */
static double nearness(const rf_residual_layer *layer, rf_v3 rx) {
    double nearest = INFINITY;
    RF_EACH(const rf_v3, point, layer->point) nearest = fmin(nearest, rf_distance(*point, rx));
    return exp(-fmin(nearest / layer->range, FADED));
}

/* What was measured behind an antenna is mostly the error of its back lobe, which a sector that faces the
 * place does not have. Nor does a layer serve the sector on the far side of its mast: at Duke, that adds 0.7
 * dB of error. No tilt changes this share, and no turn of up to 29 degrees. */
static double share_of_layer(const rf_residual_layer *layer, const rf_ends *ends) {
    const double leeway = 0.5; /* of the cosine of the angle off the boresight */
    if (!rf_antenna_aims(&ends->tx) || rf_norm1(layer->boresight) == 0) return 1;
    const double bearing = atan2(ends->rx_at.y - ends->tx_at.y, ends->rx_at.x - ends->tx_at.x);
    const double facing = cos(bearing - atan2(ends->tx.axis[0].y, ends->tx.axis[0].x)),
                 measured = cos(bearing - atan2(layer->boresight.y, layer->boresight.x));
    const double turn = fabs(remainder(atan2(ends->tx.axis[0].y, ends->tx.axis[0].x) -
                                           atan2(layer->boresight.y, layer->boresight.x),
                                       2 * RF_PI));
    const double fades_from = 135 * RF_DEGREE, is_opposite = 170 * RF_DEGREE;
    return (1 - rf_clamp(facing - measured - leeway, 0, 1)) *
           rf_clamp((is_opposite - turn) / (is_opposite - fades_from), 0, 1);
}

/* A file may have a layer for each sector of a mast. The one that was measured nearest then counts most. */
static double mast_residual(const rf_calibration *c, const rf_ends *ends) {
    const rf_v3 tx = ends->tx_at, rx = ends->rx_at;
    size_t layers = 0;
    RF_EACH(const rf_residual_layer, layer, c->layer) layers += rf_distance(layer->tx, tx) <= SAME_MAST;
    double sum = 0, weights = 0;
    RF_EACH(const rf_residual_layer, layer, c->layer) {
        if (rf_distance(layer->tx, tx) > SAME_MAST) continue;
        const double weight = layers > 1 ? nearness(layer, rx) : 1;
        sum += weight * share_of_layer(layer, ends) * rf_residual_at(layer, rx);
        weights += weight;
    }
    return layers ? sum / weights : 0;
}

static double link_correction(const rf_calibration *c, const rf_ends *ends) {
    return c->offset - c->clutter * rf_distance(ends->tx_at, ends->rx_at) + mast_residual(c, ends);
}

double rf_absorption_correction(const rf_calibration *c, double foliage_loss, double entry_loss) {
    return c ? -c->more_foliage * foliage_loss - c->more_entry * entry_loss : 0;
}

void rf_correct_paths(const rf_corrector *corrector, const rf_path *paths, rf_transfer *transfers,
                      size_t count) {
    for (size_t i = 0; corrector->calibration && i < count; i++) {
        double decibels = rf_interaction_correction(corrector, &paths[i]) +
                          rf_absorption_correction(corrector->calibration, transfers[i].foliage_loss,
                                                   transfers[i].entry_loss);
        transfers[i].gain = rf_jones_scale(transfers[i].gain, rf_from_decibels(decibels / 2));
    }
}

rf_least_power rf_least_power_of(const rf_corrector *corrector, const rf_ends *ends,
                                 const rf_way_in *way_in) {
    if (!way_in) return (rf_least_power){0, 0};
    const rf_transfer *way = &way_in->transfer;
    const double decibels =
        rf_absorption_correction(corrector->calibration, way->foliage_loss, way->entry_loss);
    return (rf_least_power){.power = rf_power_of(rf_path_gain(ends, way)) * rf_from_decibels(decibels),
                            .entry_loss = way->entry_loss};
}

double rf_link_power(const rf_corrector *corrector, const rf_ends *ends, rf_least_power least, double traced,
                     double phone_height) {
    const rf_calibration *c = corrector->calibration;
    const double entry_loss = least.entry_loss * (1 + (c ? c->more_entry : 0));
    double power = fmax(traced, least.power);
    /* A calibration's floor stands for paths that the scene lacks. */
    if (c) power += rf_from_decibels(c->floor) * rf_clear_power(ends);
    double antennas = corrector->distrust > 0 || (c && c->more_antenna != 0) ? rf_straight_gain(ends) : 0;
    if (corrector->distrust > 0) {
        const double distance = rf_distance(ends->tx_at, ends->rx_at);
        const double distrust = corrector->distrust * rf_reference_weight(distance, phone_height);
        const double height =
            c && c->has_trust && !c->knows_phone_height ? RF_USUAL_PHONE_HEIGHT : phone_height;
        const double reference = antennas - rf_reference_loss(distance, ends->frequency, height) - entry_loss;
        power = pow(power, 1 - distrust) * rf_from_decibels(distrust * reference);
    }
    return c ? power * rf_from_decibels(link_correction(c, ends) + c->more_antenna * antennas) : power;
}

double rf_correct(const rf_corrector *corrector, const rf_ends *ends, const rf_way_in *way_in,
                  const rf_path *paths, rf_transfer *transfers, size_t count) {
    if (!rf_corrects_links(corrector, way_in)) return 0;
    rf_correct_paths(corrector, paths, transfers, count);
    double traced = 0;
    for (size_t i = 0; i < count; i++) traced += rf_power_of(rf_path_gain(ends, &transfers[i]));
    double power = rf_link_power(corrector, ends, rf_least_power_of(corrector, ends, way_in), traced,
                                 rf_phone_height_for(corrector, ends));
    if (!(traced > 0)) return power;
    for (size_t i = 0; power != traced && i < count; i++)
        transfers[i].gain = rf_jones_scale(transfers[i].gain, sqrt(power / traced));
    return 0;
}
