#include "interface/report/netplan.h"

#include "core/file.h"
#include "interface/output/map_formats.h"
#include "interface/output/pattern_files.h"
#include "interface/report/against.h"
#include "interface/report/covmap.h"

static bool is_table(const char *path) {
    return !strcmp(path, "-") || rf_has_suffix(path, ".csv");
}

static bool check_files(const rf_plan_request *request, const rf_prediction_job *job, rf_error *err) {
    RF_EACH(const char *, path, *request->outputs)
        if (!rf_check_writable(*path, err) ||
            !rf_map_check_format(*path, job->scene, &job->receivers.grid, err))
            return false;
    return rf_check_style_files(&request->map->style, err);
}

/* A picture shows before, after and the change. */
static bool write_files(const rf_plan_request *request, const rf_planned *p, rf_error *err) {
    rf_map_style style = request->map->style;
    if (!style.has_show)
        style.show = request->options->limits.goal == RF_GOAL_COVERAGE ? RF_SHOW_POWER : RF_SHOW_SINR;
    style.has_show = true;
    rf_map_result result = {&style, &p->plan.after, .earlier = &p->plan.before};
    rf_other_map other = {0};
    rf_take_other_map(&p->plan.before, &result, &other);
    result.before = other.shown;
    result.truth = other.gain;
    bool ok = true;
    RF_EACH(const char *, path, *request->outputs) {
        if (!is_table(*path)) continue;
        ok = ok && rf_write_file(*path, p->table.at, p->table.n, err);
        if (ok) rf_write_patterns_beside(&p->plan.sectors.table, *path);
    }
    RF_EACH(const char *, path, *request->outputs)
        ok = ok && (is_table(*path) || rf_map_write(&result, *path, err));
    free(other.gain);
    free(other.shown);
    return ok;
}

bool rf_plan_and_write(const rf_plan_request *request, rf_network_request network, rf_planned *out,
                       rf_error *err) {
    if (!rf_expect_frequencies(network.sectors, err) || !check_files(request, network.job, err)) return false;
    float *weight = rf_weigh_receivers(network.job, &request->options->weighting, err);
    const rf_plan_problem problem = {network, rf_coverage_of(request->map, request->radio),
                                     request->options->limits, weight};
    const bool ok = weight && rf_plan_network(&problem, &out->plan, err);
    if (ok) {
        rf_record_plan(&problem, &out->plan);
        rf_put_planned_sites(&problem, &out->plan, &out->table);
        rf_put_plan_report(&problem, &out->plan, &out->report);
    }
    free(weight);
    return ok && write_files(request, out, err);
}

void rf_planned_free(rf_planned *planned) {
    rf_plan_free(&planned->plan);
    free(planned->table.at);
    free(planned->report.at);
}

bool rf_netplan(const rf_io *io, const rf_job_options *options, const rf_plan_request *request,
                rf_bytes *aside, rf_error *err) {
    rf_job_input in;
    rf_job_input_open(&in);
    rf_signal_memory signals = {0};
    rf_planned planned = {0};
    rf_prediction_job *job = &in.job;
    bool ok = rf_read_job(&in, io, options, err) &&
              rf_plan_and_write(request,
                                (rf_network_request){job, &job->sectors, rf_all_receivers(job),
                                                     job->settings.rules.physics.distrust, &signals,
                                                     io->tree_cache},
                                &planned, err);
    bool prints_table = false;
    RF_EACH(const char *, path, *request->outputs) prints_table |= !strcmp(*path, "-");
    if (ok && prints_table) rf_bytes_printf(aside, "%s", planned.report.at);
    ok = ok && (prints_table || rf_write_file(NULL, planned.report.at, planned.report.n, err));
    rf_planned_free(&planned);
    rf_signal_memory_free(&signals);
    rf_job_input_close(&in);
    return ok;
}
