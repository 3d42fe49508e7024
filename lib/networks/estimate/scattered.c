#include "networks/estimate/scattered.h"

#include "networks/estimate/patch_sums.h"
#include "paths/modelled/patch_light.h"
#include "paths/modelled/rooftops.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

#define DRAWS 16 /* which are among a link's own; chosen by bench-network */
#define NEPERS_A_DECIBEL ((float)M_LN10 / 10)

typedef enum { BACK, THROUGH, STRAIGHT_ONLY } light_kind;

static rf_block_range blocks_of(const rf_scatter_link *link, uint32_t panel, const rf_panel_light *light) {
    if (light->owns_cut) return rf_view_weigh(link->view, link->finder, light->cut->patches);
    rf_panel_memory *memory = rf_view_memory(link->view, panel);
    if (!memory->is_weighed) memory->blocks = rf_view_weigh(link->view, link->finder, light->cut->patches);
    memory->is_weighed = true;
    return memory->blocks;
}

static void add_panel(const rf_scatter_link *link, uint32_t panel, light_kind kind, float stands_for) {
    const rf_panel_light *light = rf_light_on(link->mast, panel);
    if (light == &rf_no_light) return;
    const rf_block_range blocks = blocks_of(link, panel, light);
    rf_scatter_scratch *s = link->scratch;
    RF_RESERVE(s->gather.weights, s->source.n + blocks.end - blocks.first);
    RF_RESERVE(s->source, s->source.n + blocks.end - blocks.first);
    for (uint32_t i = blocks.first; i < blocks.end; i++) {
        const rf_patch_weights *seen = &link->view->patches.weights.at[i];
        const rf_block_light *block = &light->block[seen->block];
        rf_patch_weights *lit = &s->gather.weights.at[s->source.n];
        const rf_block_sums sums =
            rf_light_block(seen->power, kind == STRAIGHT_ONLY ? block->straight : block->power[kind],
                           stands_for, seen->patches->block[seen->block].priority_factor, lit->power);
        lit->sum = sums.sum;
        lit->priority = sums.priority;
        lit->patches = seen->patches;
        lit->block = seen->block;
        lit->tested = seen->tested;
        lit->hidden = seen->hidden;
        s->source.at[s->source.n] = (rf_block_source){light, i, kind == THROUGH};
        s->source.n += sums.sum > 0;
    }
}

/* Whether a panel's plane lies between the mast and the cell. */
static bool is_between(const rf_scatter_link *link, uint32_t panel) {
    const rf_town *town = link->mast->town;
    const rf_surface *surface = &town->space.surfaces->surface.at[town->panels->panel.at[panel].surface];
    return rf_surface_height(surface, link->mast->at) * rf_surface_height(surface, link->view->sight.at) < 0;
}

static void add_panels(const rf_scatter_link *link) {
    const rf_town *town = link->mast->town;
    const rf_view *view = link->view;
    const rf_v3 local = rf_sub(link->mast->at, town->panels->bvh.origin);
    const float mast[2] = {(float)local.x, (float)local.y};
    RF_EACH(const rf_near_wall, wall, view->near_wall) {
        const rf_wall_sides sides = rf_sides_of(&wall->plan, mast, view->sight.eye);
        const bool through =
            wall->plan.top == -INFINITY ? is_between(link, wall->panel) : sides.away[0] * sides.away[1] < 0;
        if (!through || wall->may_glow) add_panel(link, wall->panel, through ? THROUGH : BACK, 1);
    }
    const bool roofs_glow = link->indoors && town->rules.transmissions;
    RF_EACH(const rf_far_panel, far, view->far_panel[link->number]) {
        if (!is_between(link, far->panel)) add_panel(link, far->panel, STRAIGHT_ONLY, far->stands_for);
        else if (roofs_glow && far->panel >= town->panels->walls)
            add_panel(link, far->panel, THROUGH, far->stands_for);
    }
}

/* The wave keeps its zenith and azimuth parts but for the cross-polarisation, as in physics/field/field.c.
 * The receiver faces the other way, which turns the azimuth part over. */
static rf_way_onward way_onward(const rf_scatter_link *link, const rf_patch *patch) {
    const rf_environment *environment = link->mast->town->space.environment;
    const rf_v3 cell = link->view->sight.at, back = rf_sub(patch->point, cell);
    const double length = rf_norm(back), xpd = rf_environment_slab(environment, patch->facet)->roughness.xpd;
    const double kept = sqrt(1 - xpd), crossed = sqrt(xpd);
    rf_response feed[2];
    const int feeds = rf_feed_responses(link->listener->antenna, rf_scale(back, 1 / length), feed);
    const double scale = rf_curve_share(environment, patch->point, cell) / feeds;
    rf_way_onward way = {.length = (float)length};
    for (int k = 0; k < feeds; k++) {
        const double complex a = kept * feed[k].part[0] - crossed * feed[k].part[1],
                             b = -crossed * feed[k].part[0] - kept * feed[k].part[1];
        way.heard.vertical += (float)(scale * rf_power_of(a));
        way.heard.horizontal += (float)(scale * rf_power_of(b));
        way.heard.in_phase += (float)(scale * creal(conj(a) * b));
        way.heard.quadrature += (float)(scale * cimag(conj(a) * b));
    }
    if (environment->foliage.rate > 0)
        way.foliage_depth =
            (float)rf_foliage_depth(environment->scene, &(rf_path){.tx = patch->point, .rx = cell});
    return way;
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
    const rf_block_source *source = &link->scratch->source.at[pick->weights];
    const rf_patch_weights *weights = &link->scratch->gather.weights.at[pick->weights];
    const rf_patch *patch = rf_weighed_patch(weights, pick->lane);
    rf_ways_onward *ways = &link->view->onward.at[source->in_view];
    if (!(ways->known >> pick->lane & 1)) ways->lane[pick->lane] = way_onward(link, patch);
    ways->known |= 1u << pick->lane;
    const rf_way_onward *onward = &ways->lane[pick->lane];
    const rf_patch_way *way = &source->light->way[(size_t)weights->block * RF_LANES + pick->lane];
    const bool enters = source->through && link->indoors && rf_is_shell(environment, patch->facet);
    const float length = way->length + onward->length;
    const float power = unit * (float)pick->power * way->scale *
                        expf(-NEPERS_A_DECIBEL * (float)further_loss(link, way, onward, enters));
    const float vertical = way->vertical[source->through];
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
    s->source.n = 0;
    add_panels(link);
    s->gather.weights.n = s->source.n;
    rf_gather_pick(&s->gather, link->finder, DRAWS);
    for (size_t i = 0; i < s->source.n; i++) {
        rf_patch_weights *seen = &link->view->patches.weights.at[s->source.at[i].in_view];
        seen->tested = s->gather.weights.at[i].tested;
        seen->hidden = s->gather.weights.at[i].hidden;
    }
    /* From a weight to a gain: free space over the first metre, and Lambert's 1 / pi. */
    const float unit = (float)(rf_free_space(link->mast->town->space.environment, 1) / RF_PI * RF_POWER_UNIT /
                               RF_LIGHT_UNIT);
    RF_EACH(const rf_pick, pick, s->gather.pick) add_pick(link, pick, unit, bins);
    bins->paths += (uint32_t)s->gather.pick.n;
}

void rf_scatter_scratch_free(rf_scatter_scratch *s) {
    rf_gather_free(&s->gather);
    free(s->source.at);
}
