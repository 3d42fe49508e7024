/* A job is masts by receivers: one scene, a list of receivers, a table of sectors, and the predictions of the
 * masts that those stand on. */
#ifndef RF_NETWORKS_PREDICT_JOB_H
#define RF_NETWORKS_PREDICT_JOB_H

#include "files/import/sites_file.h"
#include "networks/predict/prediction.h"
#include "networks/predict/settings.h"

/* Empty when zeroed. */
typedef struct {
    rf_grid grid; /* if nx is not 0, they are its cells */
    rf_points at;
    rf_indices copy;      /* see rf_link; empty if all are 0 */
    rf_points turn;       /* likewise */
    RF_VEC(bool) indoors; /* empty until rf_job_place_receivers */
    rf_floats height;     /* over the ground; likewise */
} rf_receiver_list;

/* A grid on floors has none in a cell whose z is NaN. */
static inline bool rf_has_receiver(const rf_receiver_list *list, size_t cell) {
    return !isnan(list->at.at[cell].z);
}

size_t rf_count_receivers(const rf_receiver_list *list);
void rf_receiver_list_add(rf_receiver_list *list, const rf_link *link);
/* A link that has only its receiver. */
rf_link rf_receiver_link(const rf_receiver_list *list, size_t receiver);
bool rf_receiver_lists_agree(const rf_receiver_list *a, const rf_receiver_list *b);
void rf_receiver_list_free(rf_receiver_list *list);

/* Every transmitter has a record here, if only of its place. Empty when zeroed. */
typedef struct {
    rf_site_table table;
    RF_VEC(uint64_t) number; /* of each, by which options that are repeated go */
} rf_sectors;

/* The transmitter has its record in the scene, if it has any. A frequency over 0 overrides the record's. */
void rf_sectors_add(rf_sectors *sectors, const rf_scene *scene, uint64_t number, rf_v3 at, double frequency);
rf_sectors rf_sectors_copy(const rf_sectors *sectors);
void rf_sectors_free(rf_sectors *sectors);
/* 0 if they have none, or several. */
double rf_common_frequency(const rf_site_table *table);
/* Fails unless each has one. */
bool rf_expect_frequencies(const rf_sectors *sectors, rf_error *err);

/* Empty when zeroed. It owns all of its members. */
typedef struct {
    rf_scene *scene;
    rf_receiver_list receivers;
    rf_sectors sectors;
    rf_prediction_settings settings;
    RF_VEC(rf_mast_prediction) mast;
} rf_prediction_job;

/* Receivers from `first` up to `end`. */
typedef struct {
    size_t first, end;
} rf_receiver_range;

static inline rf_receiver_range rf_all_receivers(const rf_prediction_job *job) {
    return (rf_receiver_range){0, job->receivers.at.n};
}

/* The mast of a place and a frequency, which is added with no prediction if it is new. */
size_t rf_job_mast(rf_prediction_job *job, rf_v3 at, double frequency);
/* Finds out which receivers are indoors and how high they are, unless that is known. */
void rf_job_place_receivers(rf_prediction_job *job);
/* A new scene whose records are these sectors', and whose grid is the job's. */
rf_scene *rf_job_scene_with(const rf_prediction_job *job, const rf_sectors *sectors);

/* Reads a table in the job's scene. A frequency over 0 overrides those of its rows. Rows with none get the
 * job's, if it has just one. The sectors start empty, and are to be freed even on failure. */
bool rf_job_read_sectors(const rf_prediction_job *job, const char *path, rf_site_reading how,
                         double frequency, rf_sectors *sectors, rf_error *err);
void rf_job_free(rf_prediction_job *job);

#endif
