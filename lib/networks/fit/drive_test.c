#include "networks/fit/drive_test.h"

#include "core/random.h"

#define SAME_WAY 0.9998 /* a cosine: about a degree */
#define FAINT 1e-7      /* of a link's power: no correction brings such a path back */

static void add_ray(rf_drive_test *s, rf_sample *sample, const rf_ends *ends, const rf_transfer *transfer,
                    uint32_t term) {
    if (!s->keeps_rays) return;
    rf_ends plain = *ends;
    plain.tx.pattern = RF_ISOTROPIC;
    plain.tx.rows = plain.tx.columns = 1;
    plain.tx.weight = NULL;
    const double power = rf_power_of(rf_path_gain(&plain, transfer));
    for (size_t i = sample->first_ray; i < s->ray.n; i++) {
        rf_departing *ray = &s->ray.at[i];
        if (ray->term != term || rf_dot(ray->leaves, transfer->leaving) < SAME_WAY) continue;
        if (power > ray->power) ray->leaves = transfer->leaving;
        ray->power += power;
        return;
    }
    RF_PUSH(s->ray, (rf_departing){transfer->leaving, power, term});
    sample->rays++;
}

void rf_sample_turn(rf_drive_test *s, rf_sample *sample, const rf_antenna *was, const rf_antenna *now) {
    const rf_v3 straight = rf_unit(rf_sub(sample->rx, sample->tx));
    const double ratio =
        rf_same(sample->rx, sample->tx) ? 1 : rf_pattern_gain(now, straight) / rf_pattern_gain(was, straight);
    sample->clear *= ratio;
    sample->antennas += rf_decibels(ratio);
    sample->boresight = now->axis[0];
    for (uint32_t i = 0; i < sample->terms; i++) s->term.at[sample->first + i].power = 0;
    sample->way_in.power = 0;
    for (uint32_t i = 0; i < sample->rays; i++) {
        const rf_departing *ray = &s->ray.at[sample->first_ray + i];
        rf_term *term = ray->term == RF_ABSENT ? &sample->way_in : &s->term.at[sample->first + ray->term];
        term->power += ray->power * rf_pattern_gain(now, ray->leaves);
    }
}

void rf_drive_test_add(rf_drive_test *s, rf_sample sample, const rf_ends *ends, rf_scene *scene,
                       const rf_found *found) {
    sample.tx = ends->tx_at;
    sample.rx = ends->rx_at;
    sample.boresight = ends->tx.axis[0];
    sample.clear = rf_clear_power(ends);
    sample.antennas = rf_straight_gain(ends);
    const double distance = rf_distance(sample.tx, sample.rx), phone_height = rf_phone_height(scene, ends);
    sample.reference = rf_reference_loss(distance, ends->frequency, phone_height);
    sample.reference_weight = rf_reference_weight(distance, phone_height);
    sample.first_ray = (uint32_t)s->ray.n;
    const rf_transfer *way = found->way_in ? &found->way_in->transfer : NULL;
    if (way)
        sample.way_in =
            (rf_term){rf_power_of(rf_path_gain(ends, way)), way->foliage_loss, .entry = way->entry_loss};
    if (way) add_ray(s, &sample, ends, way, RF_ABSENT);
    sample.first = (uint32_t)s->term.n;
    double total = 0;
    for (size_t i = 0; i < found->count; i++) total += rf_power_of(rf_path_gain(ends, &found->transfer[i]));
    rf_table known = {.key_size = sizeof(uint64_t)};
    for (size_t i = 0; i < found->count; i++) {
        const rf_path *path = &found->path[i];
        rf_term term = {rf_power_of(rf_path_gain(ends, &found->transfer[i])), found->transfer[i].foliage_loss,
                        found->transfer[i].entry_loss, (uint32_t)s->factor.n, 0};
        if (!(term.power > FAINT * total)) continue;
        for (int k = 0; k < path->order; k++) {
            if (rf_is_corrected(path, k)) RF_PUSH(s->factor, path->kind[k]);
            if (path->kind[k] == RF_REFLECTION || path->kind[k] == RF_TRANSMISSION)
                RF_PUSH(s->factor, rf_material_factor(scene->material_of.at[path->facet[k]],
                                                      path->kind[k] == RF_TRANSMISSION));
        }
        /* The key is the same for factors in any order, and for losses within a decibel. */
        uint64_t key =
            rf_hash(0, (const float[]){roundf(term.foliage), roundf(term.entry)}, 2 * sizeof(float));
        for (size_t k = term.first; k < s->factor.n; k++, term.count++) key += rf_mix(s->factor.at[k] + 1);
        size_t index = sample.first + rf_table_add(&known, &key);
        add_ray(s, &sample, ends, &found->transfer[i], (uint32_t)(index - sample.first));
        if (index == s->term.n) RF_PUSH(s->term, term);
        else {
            s->term.at[index].power += term.power;
            s->factor.n = term.first;
        }
    }
    rf_table_free(&known);
    sample.terms = (uint32_t)s->term.n - sample.first;
    RF_PUSH(s->sample, sample);
}

void rf_drive_test_append(rf_drive_test *s, const rf_drive_test *more) {
    for (size_t i = 0; i < more->sample.n; i++) {
        RF_PUSH(s->sample, more->sample.at[i]);
        s->sample.at[s->sample.n - 1].first += (uint32_t)s->term.n;
        s->sample.at[s->sample.n - 1].first_ray += (uint32_t)s->ray.n;
    }
    RF_EACH(const rf_term, t, more->term)
        RF_PUSH(s->term,
                (rf_term){t->power, t->foliage, t->entry, t->first + (uint32_t)s->factor.n, t->count});
    RF_APPEND(s->ray, more->ray.at, more->ray.n);
    RF_APPEND(s->factor, more->factor.at, more->factor.n);
}

void rf_drive_test_free(rf_drive_test *s) {
    free(s->sample.at);
    free(s->term.at);
    free(s->factor.at);
    free(s->ray.at);
    free(s->wall_loss);
}

size_t rf_drive_test_blocks(const rf_drive_test *s, int along, uint32_t *block) {
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < s->sample.n; i++) rf_box_grow(&box, s->sample.at[i].rx);
    double side = (fmax(box.high.x - box.low.x, box.high.y - box.low.y) + RF_SAME_POINT) / along;
    rf_table squares = {.key_size = 2 * sizeof(int)};
    for (size_t i = 0; i < s->sample.n; i++) {
        rf_v3 at = rf_scale(rf_sub(s->sample.at[i].rx, box.low), 1 / side);
        block[i] = rf_table_add(&squares, (const int[]){(int)at.x, (int)at.y});
    }
    size_t count = squares.count;
    rf_table_free(&squares);
    return count;
}
