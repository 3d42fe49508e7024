/* The options that change a stream's job: another table of sites, and whatever a later stage says over the
 * options that its predictions were traced with. */
#ifndef RF_INTERFACE_OPTIONS_JOB_H
#define RF_INTERFACE_OPTIONS_JOB_H

#include "interface/options/radio.h"
#include "interface/options/search.h"
#include "networks/predict/job.h"

/* Zero it. */
typedef struct {
    const char *sites;
    int tx_above, decimal;
} rf_site_options;

/* Everything is borrowed. */
typedef struct {
    rf_option *table; /* which says what was given */
    const rf_search_options *search;
    const rf_radio_options *radio; /* its files have been read */
    const rf_site_options *sites;  /* may be NULL */
} rf_job_options;

/* The settings for a job. `stored` are those of its predictions, or NULL if it has none. */
rf_prediction_settings rf_settings_over(const rf_prediction_settings *stored, const rf_job_options *options);

/* Reads the table of --sites as the job's own was read, but for what the options say. */
bool rf_read_option_sites(const rf_prediction_job *job, const rf_job_options *options, rf_sectors *sectors,
                          rf_error *err);

/* clang-format off */
#define RF_SITE_OPTIONS(s) \
    {"sites", "FILE.csv", "replace the stream's transmitters by this table; a row takes the prediction of its place and frequency, or is traced", \
     rf_option_text, .target = &(s).sites}, \
    {"tx-above", "ground|roof", "what that table's heights are counted from (default: as scenegen did)", \
     rf_option_choice, .target = &(s).tx_above}, \
    {"decimal", "auto|point|comma", "its decimal mark (default auto)", rf_option_choice, .target = &(s).decimal}
/* clang-format on */

#endif
