#include "interface/options/job.h"

rf_prediction_settings rf_settings_over(const rf_prediction_settings *stored, const rf_job_options *o) {
    rf_search_settings base = rf_default_search();
    rf_radio radio = o->radio->radio;
    if (stored) {
        base.rules = stored->rules;
        base.method = stored->method;
        base.estimates = stored->estimates;
        if (!rf_first_given(o->table, RF_END_NAMES("rx"))) {
            radio.rx = stored->rx;
            radio.rx_stated.turn = stored->rx_is_turned;
        }
        if (!radio.calibration) radio.calibration = stored->calibration;
    }
    rf_search_settings search = rf_search_over(base, o->search, o->table);
    if (stored && !rf_first_given(o->table, "trust"))
        search.rules.physics.distrust = stored->rules.physics.distrust;
    /* Naming the preset again does not ask for an estimate of what was searched in full. */
    if (stored && !stored->estimates) search.estimates = false;
    return rf_prediction_settings_of(&search, &radio);
}

bool rf_read_option_sites(const rf_prediction_job *job, const rf_job_options *o, rf_sectors *sectors,
                          rf_error *err) {
    rf_site_reading how = {.decimal = "\0.,"[o->sites->decimal],
                           .conventions = job->sectors.table.conventions};
    if (rf_first_given(o->table, "tx-above")) how.conventions.on_roofs = o->sites->tx_above;
    if (rf_first_given(o->table, "msi-angles")) how.conventions.anticlockwise = o->radio->anticlockwise;
    return rf_job_read_sectors(job, o->sites->sites, how, o->search->frequency, sectors, err);
}
