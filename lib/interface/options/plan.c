#include "interface/options/plan.h"

bool rf_settle_plan(rf_plan_options *o, const rf_map_style *style, rf_option *table, const char *power,
                    rf_error *err) {
    const char *const names[RF_DIALS] = {[RF_DIAL_TILT] = "tilt",
                                         [RF_DIAL_AZIMUTH] = "turn",
                                         [RF_DIAL_ELECTRICAL_TILT] = "electrical-tilt",
                                         [RF_DIAL_POWER] = power};
    rf_plan_limits *limits = &o->limits;
    limits->range[RF_DIAL_AZIMUTH][0] = -o->turn;
    limits->range[RF_DIAL_AZIMUTH][1] = o->turn;
    limits->cover = o->cover / 100;
    limits->least_coverage = rf_first_given(table, "min-coverage") ? o->least_coverage / 100 : NAN;
    limits->power_threshold = rf_power_threshold(style, 0);
    limits->sinr_threshold = style->sinr_threshold.n ? *style->sinr_threshold.at : -INFINITY;
    if (o->cover > 0 && !rf_first_given(table, "goal")) limits->goal = RF_GOAL_COVERAGE;
    o->weighting.zones = style->zones;
    bool tunes = false;
    for (rf_dial dial = 0; dial < RF_DIALS; dial++)
        tunes |= limits->may_change[dial] = rf_first_given(table, names[dial]);
    if (limits->choose && o->cover > 0) return rf_fail(err, "give --choose or --cover, but not both");
    if (limits->most_changes && rf_plan_chooses(limits))
        return rf_fail(err, "--max-changes counts tuned sectors, and goes with neither --choose nor --cover");
    return tunes || rf_plan_chooses(limits) ||
           rf_fail(err,
                   "say what may change: --tilt, --electrical-tilt, --turn, --power, --choose or --cover");
}
