#include "networks/plan/sketch.h"

typedef struct {
    rf_sketch *sketch;
    rf_radio radio;
    rf_corrector corrector;
} sketching;

static rf_sketch_correction correction_of(const sketching *s, const rf_mast_prediction *mast,
                                          double mast_height, size_t receiver, double entry_loss) {
    const rf_receiver_list *list = &s->sketch->problem->network.job->receivers;
    const rf_calibration *c = s->corrector.calibration;
    const rf_link link = rf_receiver_link(list, receiver);
    const rf_ends ends = {rf_plain_antenna(), rf_receive_antenna(&s->radio, &link), mast->at, link.rx,
                          mast->frequency};
    const double height = fmin(mast_height, list->height.at[receiver]),
                 distrust =
                     s->corrector.distrust * rf_reference_weight(rf_distance(mast->at, link.rx), height);
    return (rf_sketch_correction){
        rf_beam_place_toward(rf_sub(link.rx, mast->at)),
        .scale = (float)rf_link_power(&s->corrector, &ends, (rf_least_power){0, entry_loss}, 1, height),
        .floor = (float)(c ? rf_from_decibels(c->floor) * rf_clear_power(&ends) : 0),
        .trust = (float)(1 - distrust), .exponent = (float)(distrust + (c ? c->more_antenna : 0))};
}

static void sketch_mast(void *context, size_t number) {
    const sketching *s = context;
    const rf_prediction_job *job = s->sketch->problem->network.job;
    const rf_mast_prediction *mast = &job->mast.at[number];
    const rf_indices *sample = &s->sketch->receiver;
    rf_sketch_mast *out = &s->sketch->mast[number];
    bool is_used = false;
    RF_EACH(const rf_sketch_sector, sector, s->sketch->sector) is_used |= sector->mast == number;
    if (!is_used) return;
    if (rf_corrects_links(&s->corrector, NULL))
        out->correction = rf_zalloc(sample->n, sizeof *out->correction);
    const double height = rf_height_over_ground(job->scene, mast->at);
    uint32_t slot = 0;
    RF_EACH(const rf_prediction_part, part, mast->part)
        for (size_t link = 0, first = 0; link < part->count.n && slot < sample->n;
             first += part->count.at[link++]) {
            if (part->first + link != sample->at[slot]) continue;
            for (size_t d = first; d < first + part->count.at[link]; d++)
                RF_PUSH(out->ray,
                        (rf_sketch_ray){rf_beam_place_of(part->azimuth.at[d], part->zenith.at[d]),
                                        slot + (part->kind.at[d] == RF_WAY_IN ? (uint32_t)sample->n : 0),
                                        rf_gain_of_code(part->vertical.at[d]),
                                        rf_gain_of_code(part->horizontal.at[d])});
            if (out->correction)
                out->correction[slot] = correction_of(s, mast, height, sample->at[slot],
                                                      (float)part->entry_loss.at[link] / RF_CODES_A_DECIBEL);
            slot++;
        }
}

static void list_sectors(rf_sketch *s, const rf_coverage *start) {
    const rf_site_table *table = &s->problem->network.sectors->table;
    rf_table bands = {.key_size = sizeof(double)};
    for (size_t i = 0; i < table->site.n; i++) {
        const rf_site *site = &table->site.at[i];
        const rf_server *server = &start->server.at[i];
        const size_t band = rf_table_add(&bands, &server->frequency);
        if (band == s->noise.n) RF_PUSH(s->noise, (float)server->noise);
        const rf_dials dials = {
            {[RF_DIAL_TILT] = site->turn.y,
             [RF_DIAL_ELECTRICAL_TILT] = site->electrical_tilt + rf_tilt_of_pattern(table, site),
             [RF_DIAL_POWER] = isnan(site->power) ? RF_USUAL_POWER : site->power}};
        RF_PUSH(s->sector, (rf_sketch_sector){rf_job_mast(s->problem->network.job, site->at, site->frequency),
                                              band, (float)server->load, !site->is_off, .start = dials});
    }
    rf_table_free(&bands);
}

void rf_sketch_open(rf_sketch *s, const rf_plan_problem *problem, const rf_coverage *start,
                    rf_indices receivers) {
    const rf_prediction_job *job = problem->network.job;
    *s = (rf_sketch){problem, problem->limits, receivers, .weight = rf_alloc(receivers.n, sizeof(float))};
    for (size_t i = 0; i < receivers.n; i++) s->weight[i] = problem->weight[receivers.at[i]];
    list_sectors(s, start);
    s->mast = rf_zalloc(s->masts = job->mast.n, sizeof *s->mast);
    sketching work = {s, *problem->coverage.radio,
                      rf_link_corrector(job->settings.calibration, problem->network.distrust)};
    rf_listen_as(&work.radio, &job->settings);
    rf_parallel(s->masts, sketch_mast, &work);
    for (size_t i = 0; i < s->sector.n; i++) rf_set_dials(s, i, s->sector.at[i].start);
}

void rf_sketch_close(rf_sketch *s) {
    for (size_t i = 0; i < s->masts; i++) {
        free(s->mast[i].ray.at);
        free(s->mast[i].correction);
    }
    RF_EACH(rf_sketch_sector, sector, s->sector) free(sector->power);
    rf_beam_tables_trim(&s->beams, true);
    free(s->mast);
    free(s->sector.at);
    free(s->noise.at);
    free(s->weight);
    free(s->receiver.at);
}

rf_site rf_dialled_site(const rf_sketch *s, size_t sector, const rf_dials *dials) {
    const rf_site_table *table = &s->problem->network.sectors->table;
    const double *now = dials->at, *start = s->sector.at[sector].start.at;
    rf_site site = table->site.at[sector];
    site.turn.x -= now[RF_DIAL_AZIMUTH];
    site.turn.y = now[RF_DIAL_TILT];
    site.electrical_tilt += now[RF_DIAL_ELECTRICAL_TILT] - start[RF_DIAL_ELECTRICAL_TILT];
    if (s->limits.may_change[RF_DIAL_POWER]) site.power = now[RF_DIAL_POWER];
    site.eirp += now[RF_DIAL_POWER] - start[RF_DIAL_POWER];
    return site;
}

rf_sector_trial rf_trial_of(rf_sketch *s, size_t sector, rf_dials dials) {
    const rf_site site = rf_dialled_site(s, sector, &dials);
    return (rf_sector_trial){sector, dials,
                             rf_beam_table_of(&s->beams, &site, &s->problem->network.sectors->table)};
}

float *rf_trial_powers(const rf_sketch *s, const rf_sector_trial *trial) {
    const rf_sectors *sectors = s->problem->network.sectors;
    const rf_site site = rf_dialled_site(s, trial->sector, &trial->dials);
    const uint64_t number = sectors->number.at[trial->sector];
    const rf_antenna antenna =
        rf_transmit_antenna(s->problem->coverage.radio, number, &site, &sectors->table, site.at);
    const float sent = (float)rf_sent_power(&s->problem->coverage, number, &site, &antenna);
    const rf_v2 one = antenna.slant[0], other = antenna.slant[antenna.polarisations - 1];
    const float vertical = (float)(one.x * one.x + other.x * other.x) / 2, horizontal = 1 - vertical;
    const uint16_t yaw = rf_yaw_code(site.turn.x);
    const rf_sketch_mast *mast = &s->mast[s->sector.at[trial->sector].mast];
    const size_t count = s->receiver.n;
    float *power = rf_zalloc(count, 2 * sizeof *power);
    for (const rf_sketch_ray *ray = mast->ray.at, *end = RF_END(mast->ray); ray != end; ray++)
        power[ray->slot] += rf_beam_gain(trial->beam, ray->place, yaw) *
                            (vertical * ray->vertical + horizontal * ray->horizontal);
    for (size_t i = 0; i < count; i++) power[i] = RF_MAX(power[i], power[count + i]);
    for (size_t i = 0; mast->correction && i < count; i++) {
        const rf_sketch_correction *c = &mast->correction[i];
        const float straight = rf_beam_gain(trial->beam, c->straight, yaw);
        power[i] = c->scale * powf(power[i] + c->floor * straight, c->trust) * powf(straight, c->exponent);
    }
    for (size_t i = 0; i < count; i++) power[i] *= sent;
    return power;
}

void rf_set_dials(rf_sketch *s, size_t number, rf_dials dials) {
    rf_sketch_sector *sector = &s->sector.at[number];
    const rf_sector_trial trial = rf_trial_of(s, number, dials);
    free(sector->power);
    sector->power = rf_realloc(rf_trial_powers(s, &trial), s->receiver.n, sizeof(float));
    sector->dials = dials;
}
