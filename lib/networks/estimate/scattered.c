#include "networks/estimate/scattered.h"

#include "networks/estimate/patch_sums.h"
#include "paths/modelled/in_sight.h"
#include "paths/modelled/patch_light.h"
#include "paths/modelled/rooftops.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

#define NEPERS_A_DECIBEL ((float)M_LN10 / 10)

static void add_wall(const rf_scatter_link *link, rf_near_wall *wall, bool through) {
    const rf_panel_light *light = rf_light_on(link->mast, wall->panel);
    if (light == &rf_no_light) return;
    rf_block_range blocks = wall->blocks;
    if (light->owns_cut || !wall->is_weighed)
        blocks = rf_view_weigh(link->view, link->finder, light->cut->patches);
    if (!light->owns_cut) {
        wall->blocks = blocks;
        wall->is_weighed = true;
    }
    rf_scatter_scratch *s = link->scratch;
    RF_RESERVE(s->gather.weights, s->source.n + blocks.end - blocks.first);
    RF_RESERVE(s->source, s->source.n + blocks.end - blocks.first);
    for (uint32_t i = blocks.first; i < blocks.end; i++) {
        const rf_patch_weights *seen = &link->view->patches.weights.at[i];
        rf_patch_weights *lit = &s->gather.weights.at[s->source.n];
        const rf_block_sums sums =
            rf_light_block(seen->power, light->block[seen->block].power[through],
                           seen->patches->block[seen->block].priority_factor, lit->power);
        lit->sum = sums.sum;
        lit->priority = sums.priority;
        lit->patches = seen->patches;
        lit->block = seen->block;
        lit->tested = lit->hidden = 0;
        s->source.at[s->source.n] = (rf_block_source){light, through};
        s->source.n += sums.sum > 0;
    }
}

static void add_near_walls(const rf_scatter_link *link) {
    const rf_v3 local = rf_sub(link->mast->at, link->mast->town->panels->bvh.origin);
    const float mast[3] = {(float)local.x, (float)local.y, (float)local.z};
    link->scratch->source.n = 0;
    RF_EACH(const rf_near_wall, wall, link->view->near_wall) rf_prefetch_light(link->mast, wall->panel);
    RF_EACH(rf_near_wall, wall, link->view->near_wall) {
        const float *plane = wall->facing;
        const bool is_between = plane[0] * mast[0] + plane[1] * mast[1] + plane[2] * mast[2] + plane[3] < 0;
        if (!is_between || wall->may_glow) add_wall(link, wall, is_between);
    }
    link->scratch->gather.weights.n = link->scratch->source.n;
}

static void add_in_sight(const rf_scatter_link *link, rf_patch_set set, bool through, float least_run) {
    rf_weigh_in_sight(&link->scratch->gather, link->finder, &link->view->sight, link->mast->straight[set],
                      (rf_patch_filter){through, {least_run, INFINITY}}, &link->scratch->leaves);
}

static bool is_hidden(void *view, const rf_patch *patch) {
    return rf_way_from(view, patch)->is_hidden;
}

/* The wave keeps its zenith and azimuth parts but for the cross-polarisation, as in physics/field/field.c.
 * The receiver faces the other way, which turns the azimuth part over. */
static void hear(const rf_scatter_link *link, const rf_patch *patch, rf_way_onward *way) {
    const rf_environment *environment = link->mast->town->space.environment;
    const rf_v3 cell = link->view->sight.at, back = rf_sub(patch->point, cell);
    const double length = rf_norm(back), xpd = rf_environment_slab(environment, patch->facet)->roughness.xpd;
    const double kept = sqrt(1 - xpd), crossed = sqrt(xpd);
    rf_response feed[2];
    const int feeds = rf_feed_responses(link->listener->antenna, rf_scale(back, 1 / length), feed);
    const double scale = rf_curve_share(environment, patch->point, cell) / feeds;
    way->is_heard = true;
    way->length = (float)length;
    for (int k = 0; k < feeds; k++) {
        const double complex a = kept * feed[k].part[0] - crossed * feed[k].part[1],
                             b = -crossed * feed[k].part[0] - kept * feed[k].part[1];
        way->heard.vertical += (float)(scale * rf_power_of(a));
        way->heard.horizontal += (float)(scale * rf_power_of(b));
        way->heard.in_phase += (float)(scale * creal(conj(a) * b));
        way->heard.quadrature += (float)(scale * cimag(conj(a) * b));
    }
    if (environment->foliage.rate > 0)
        way->foliage_depth =
            (float)rf_depth_in_foliage(environment, &(rf_path){.tx = patch->point, .rx = cell});
}

/* In dB: what a pick loses that its weight left out. */
static double further_loss(const rf_scatter_link *link, const rf_patch_way *way, const rf_way_onward *onward,
                           bool enters) {
    const rf_environment *environment = link->mast->town->space.environment;
    double loss = environment->air_loss[0] * (way->length + onward->length), foliage = 0, entry = 0;
    if (way->foliage_depth + onward->foliage_depth > 0) {
        foliage = rf_foliage_loss(environment->foliage, way->foliage_depth + onward->foliage_depth);
        loss += foliage - rf_foliage_loss(environment->foliage, way->foliage_depth);
    }
    if (enters) loss += entry = RF_INDOOR_LOSS * onward->length;
    const rf_calibration *calibration = link->listener->corrector->calibration;
    if (!calibration) return loss;
    if (enters) entry -= rf_decibels(environment->facade);
    return loss - rf_absorption_correction(calibration, foliage, entry);
}

static void add_pick(const rf_scatter_link *link, const rf_pick *pick, float unit, rf_bins *bins) {
    const rf_environment *environment = link->mast->town->space.environment;
    const rf_patch_weights *weights = &link->scratch->gather.weights.at[pick->weights];
    const rf_patch *patch = rf_weighed_patch(weights, pick->lane);
    rf_way_onward *onward = rf_way_from(link->view, patch);
    if (!onward->is_heard) hear(link, patch, onward);
    rf_patch_way straight;
    const rf_patch_way *way = &straight;
    bool through;
    if (pick->weights < link->scratch->source.n) {
        const rf_block_source *source = &link->scratch->source.at[pick->weights];
        way = &source->light->way[(size_t)weights->block * RF_LANES + pick->lane];
        through = source->through;
    } else {
        const rf_v3 normal = link->mast->town->space.mesh->facet[patch->facet].plane.normal;
        straight = rf_straight_way(link->mast, patch);
        through = rf_dot(normal, patch->in) * rf_dot(normal, rf_sub(link->view->sight.at, patch->point)) > 0;
    }
    const bool enters = through && link->indoors && rf_is_shell(environment, patch->facet);
    const float length = way->length + onward->length;
    const float power = unit * (float)pick->power * way->scale *
                        expf(-NEPERS_A_DECIBEL * (float)further_loss(link, way, onward, enters));
    const float vertical = way->vertical[through];
    float horizontal = 1 - vertical;
    const float more_rain = (float)(environment->air_loss[1] - environment->air_loss[0]);
    if (more_rain != 0) horizontal *= expf(-NEPERS_A_DECIBEL * more_rain * length);
    const float both = power * sqrtf(vertical * horizontal);
    const rf_coherency *heard = &onward->heard;
    rf_bins_add(bins, &(rf_ray_power){.power = {power * vertical * heard->vertical,
                                                power * horizontal * heard->horizontal,
                                                both * heard->in_phase, both * heard->quadrature},
                                      .leaves = way->leaves,
                                      .excess = RF_MAX(length - (float)link->listener->distance, 0),
                                      .kind = RF_SCATTERING});
}

void rf_add_scattered_light(const rf_scatter_link *link, rf_bins *bins) {
    rf_scatter_scratch *s = link->scratch;
    const rf_view *view = link->view;
    add_near_walls(link);
    if (view->has_far_walls) add_in_sight(link, RF_WALL_PATCHES, false, view->sight.passed);
    add_in_sight(link, RF_LEVEL_PATCHES, link->indoors && view->town->rules.transmissions, 0);
    s->gather.is_hidden = is_hidden;
    s->gather.context = link->view;
    rf_gather_pick(&s->gather, link->finder, RF_LINK_DRAWS);
    /* From a weight to a gain: free space over the first metre, and Lambert's 1 / pi. */
    const float unit = (float)(rf_free_space(link->mast->town->space.environment, 1) / RF_PI * RF_POWER_UNIT /
                               RF_LIGHT_UNIT);
    RF_EACH(const rf_pick, pick, s->gather.pick) add_pick(link, pick, unit, bins);
    bins->paths += (uint32_t)s->gather.pick.n;
}

void rf_scatter_scratch_free(rf_scatter_scratch *s) {
    rf_gather_free(&s->gather);
    free(s->source.at);
    free(s->leaves.at);
}
