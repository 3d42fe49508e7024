#include "networks/predict/job.h"

#include "files/import/surroundings.h"
#include "scene/geom/query.h"

#define RECEIVERS_A_TASK 1024
#define SAME_FREQUENCY 1e-9 /* as a share of it: all that a change of unit can lose */

size_t rf_count_receivers(const rf_receiver_list *list) {
    size_t count = 0;
    for (size_t i = 0; i < list->at.n; i++) count += rf_has_receiver(list, i);
    return count;
}

void rf_receiver_list_add(rf_receiver_list *list, const rf_link *link) {
    const size_t place = list->at.n;
    RF_PUSH(list->at, link->rx);
    if (link->rx_copy || list->copy.n) {
        while (list->copy.n < place) RF_PUSH(list->copy, 0);
        RF_PUSH(list->copy, (uint32_t)link->rx_copy);
    }
    if (rf_norm1(link->rx_turn) > 0 || list->turn.n) {
        while (list->turn.n < place) RF_PUSH(list->turn, rf_vec(0, 0, 0));
        RF_PUSH(list->turn, link->rx_turn);
    }
}

rf_link rf_receiver_link(const rf_receiver_list *list, size_t receiver) {
    rf_link link = {.rx = list->at.at[receiver]};
    if (list->copy.n) link.rx_copy = list->copy.at[receiver];
    if (list->turn.n) link.rx_turn = list->turn.at[receiver];
    return link;
}

bool rf_receiver_lists_agree(const rf_receiver_list *a, const rf_receiver_list *b) {
    bool agree = a->at.n == b->at.n && a->grid.nx == b->grid.nx;
    for (size_t i = 0; agree && i < a->at.n; i++) {
        const rf_link one = rf_receiver_link(a, i), other = rf_receiver_link(b, i);
        agree = rf_has_receiver(a, i) == rf_has_receiver(b, i) &&
                !(rf_norm1(rf_sub(one.rx, other.rx)) > RF_RIM) && rf_same(one.rx_turn, other.rx_turn);
    }
    return agree;
}

void rf_receiver_list_free(rf_receiver_list *list) {
    free(list->at.at);
    free(list->copy.at);
    free(list->turn.at);
    free(list->indoors.at);
    free(list->height.at);
    *list = (rf_receiver_list){0};
}

void rf_sectors_add(rf_sectors *sectors, const rf_scene *scene, uint64_t number, rf_v3 at, double frequency) {
    const rf_site *record = rf_scene_site(scene, number);
    rf_site site = record ? *record : (rf_site){.name = "", .power = NAN};
    site.at = at;
    if (frequency > 0) site.frequency = frequency;
    sectors->table.conventions = scene->sites.conventions;
    rf_sites_add(&sectors->table, &site, &scene->sites);
    RF_PUSH(sectors->number, number);
}

rf_sectors rf_sectors_copy(const rf_sectors *sectors) {
    rf_sectors copy = {.table = rf_sites_copy(&sectors->table)};
    RF_APPEND(copy.number, sectors->number.at, sectors->number.n);
    return copy;
}

void rf_sectors_free(rf_sectors *sectors) {
    rf_sites_free(&sectors->table);
    free(sectors->number.at);
    *sectors = (rf_sectors){0};
}

size_t rf_job_mast(rf_prediction_job *job, rf_v3 at, double frequency) {
    for (size_t i = 0; i < job->mast.n; i++) {
        const rf_mast_prediction *mast = &job->mast.at[i];
        if (fabs(mast->frequency - frequency) <= SAME_FREQUENCY * frequency &&
            rf_distance(mast->at, at) <= RF_SAME_POINT)
            return i;
    }
    RF_PUSH(job->mast, (rf_mast_prediction){.at = at, .frequency = frequency});
    return job->mast.n - 1;
}

static void place_some(void *context, size_t task) {
    rf_prediction_job *job = context;
    rf_receiver_list *list = &job->receivers;
    const size_t first = task * RECEIVERS_A_TASK, count = RF_MIN(list->at.n - first, RECEIVERS_A_TASK);
    rf_sky_memory sky = {{0}};
    for (size_t i = first; i < first + count; i++) {
        list->indoors.at[i] =
            rf_has_receiver(list, i) && rf_is_indoors(rf_scene_mesh(job->scene), list->at.at[i], &sky);
        list->height.at[i] =
            rf_has_receiver(list, i) ? (float)rf_height_over_ground(job->scene, list->at.at[i]) : 0;
    }
}

void rf_job_place_receivers(rf_prediction_job *job) {
    const size_t count = job->receivers.at.n;
    if (job->receivers.height.n == count) return;
    RF_RESIZE(job->receivers.height, count);
    RF_RESIZE(job->receivers.indoors, count);
    rf_parallel((count + RECEIVERS_A_TASK - 1) / RECEIVERS_A_TASK, place_some, job);
}

rf_scene *rf_job_scene_with(const rf_prediction_job *job, const rf_sectors *sectors) {
    rf_scene *scene = rf_scene_copy(job->scene);
    rf_sites_free(&scene->sites);
    scene->sites = rf_sites_copy(&sectors->table);
    scene->grid = job->receivers.grid;
    return scene;
}

double rf_common_frequency(const rf_site_table *table) {
    const double first = table->site.n ? table->site.at->frequency : 0;
    RF_EACH(const rf_site, site, table->site)
        if (site->frequency != first) return 0;
    return first;
}

bool rf_job_read_sectors(const rf_prediction_job *job, const char *path, rf_site_reading how,
                         double frequency, rf_sectors *sectors, rf_error *err) {
    const rf_site_table *own = how.earlier = &job->sectors.table;
    how.conventions.within = job->scene->sites.conventions.within;
    if (!rf_read_sites(&sectors->table, job->scene, path, how, NULL, err)) return false;
    rf_points places = {0};
    RF_EACH(const rf_site, site, sectors->table.site) RF_PUSH(places, site->at);
    rf_warn_of_antennas_outside(job->scene, places.at, places.n);
    free(places.at);
    const bool needs_own = !(frequency > 0) && !(sectors->table.site.at->frequency > 0);
    if (needs_own) frequency = rf_common_frequency(own);
    if (needs_own && !(frequency > 0) && own->site.n && own->site.at->frequency > 0)
        return rf_fail(
            err,
            "%s: has no frequencies, and the stream has several; add the column frequency_mhz, or --freq",
            path);
    for (size_t i = 0; i < sectors->table.site.n; i++) {
        if (frequency > 0) sectors->table.site.at[i].frequency = frequency;
        RF_PUSH(sectors->number, i);
    }
    return true;
}

void rf_job_free(rf_prediction_job *job) {
    RF_EACH(rf_mast_prediction, mast, job->mast) rf_mast_prediction_clear(mast);
    free(job->mast.at);
    rf_prediction_settings_free(&job->settings);
    rf_sectors_free(&job->sectors);
    rf_receiver_list_free(&job->receivers);
    rf_scene_release(job->scene);
    *job = (rf_prediction_job){0};
}

bool rf_expect_frequencies(const rf_sectors *sectors, rf_error *err) {
    RF_EACH(const rf_site, site, sectors->table.site)
        if (!(site->frequency > 0))
            return rf_fail(err, "a prediction is for one frequency; add --freq, such as --freq 3.5GHz, or a "
                                "column frequency_mhz to the sites");
    return true;
}
