/* Between links and jobs. scenegen writes a link for each pair, as every stage expects; the matrix keeps only
 * its transmitters and its receivers. And a job's links can be had again, for a search that needs them one by
 * one. */
#ifndef RF_NETWORKS_PREDICT_LINK_MATRIX_H
#define RF_NETWORKS_PREDICT_LINK_MATRIX_H

#include "files/stream/item.h"
#include "networks/predict/job.h"

typedef struct {
    rf_scene *scene; /* has its record, if it has any */
    uint64_t number;
    rf_v3 at;
    size_t links;
    uint64_t *has_cell; /* a bit for each cell of a grid; NULL in a list, or if it has all */
} rf_matrix_row;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_matrix_row) row;
    rf_receiver_list receivers; /* on a grid, z is NaN until a cell has a link */
    rf_table transmitter_keys, receiver_keys;
} rf_link_matrix;

/* Whether a batch holds bare links to the middles of a grid's cells, and nothing else about them. */
bool rf_links_are_on_grid(const rf_batch *batch, const rf_grid *grid);
/* For bare links, which are on the grid unless that has no cells. Fails if they are at odds with the earlier
 * ones. */
bool rf_matrix_add(rf_link_matrix *matrix, const rf_batch *batch, const rf_grid *grid, rf_error *err);
/* Whether every transmitter has a link to every receiver, in one scene but for their sites. */
bool rf_matrix_is_whole(const rf_link_matrix *matrix);
/* Adds its transmitters to a job, with a frequency that overrides theirs if it is over 0. An empty job gets
 * its scene and receivers. */
bool rf_matrix_join_job(rf_link_matrix *matrix, rf_prediction_job *job, double frequency, rf_error *err);
/* That of all the links of a job's sectors. */
rf_link_matrix rf_matrix_of_job(const rf_prediction_job *job);
void rf_matrix_free(rf_link_matrix *matrix);

/* Set the first three, and zero the rest. */
typedef struct {
    const rf_link_matrix *matrix;
    const rf_receiver_list *receivers;
    rf_receiver_range range;
    bool has_begun;
    size_t row, done; /* the next, and how many of its receivers have been given */
} rf_matrix_source;

/* Gives the links to a range of receivers as a stage's input. Takes an rf_matrix_source. */
bool rf_matrix_read(void *source, rf_item *item, rf_error *err);

bool rf_check_same_grid(const rf_grid *a, const rf_grid *b, rf_error *err);

#endif
