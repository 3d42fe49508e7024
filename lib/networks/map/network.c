#include "networks/map/network.h"

#include "core/random.h"
#include "files/stream/antenna_codec.h"
#include "networks/estimate/cell.h"
#include "networks/estimate/estimate.h"
#include "networks/map/cell_sums.h"
#include "networks/map/predictor.h"
#include "networks/predict/band.h"

#define CELLS_A_TASK 8192
#define NARROWEST_GAIN 1000.0  /* 30 dBi: a beam of about 5 degrees each way */
#define LARGE_ARRAY 16         /* elements */
#define FEW_CELLS 20           /* one in so many */
#define MOST_PLAIN_ELEMENTS 20 /* along one side, half a wavelength apart: 5 degrees too */

/* The sectors of the mast that is being added. */
typedef struct {
    rf_indices server;
    RF_VEC(rf_sector_signal) signal;
    RF_VEC(rf_name) key;
} sectors_here;

typedef struct {
    const rf_network_request *request;
    rf_coverage *map;
    rf_radio radio;
    rf_corrector corrector;
    size_t *mast_of; /* each sector */
    rf_cell_sums sums;
    const rf_mast_prediction *mast;
    sectors_here here;
    rf_signal_memory kept;
    rf_learned_totals learned;
} mapping;

void rf_signal_memory_free(rf_signal_memory *memory) {
    RF_EACH(rf_known_signal, known, *memory) free(known->signal.gain);
    free(memory->at);
    *memory = (rf_signal_memory){0};
}

static rf_antenna antenna_of(const mapping *m, size_t sector) {
    const rf_sectors *sectors = m->request->sectors;
    const rf_site *site = &sectors->table.site.at[sector];
    return rf_transmit_antenna(&m->radio, sectors->number.at[sector], site, &sectors->table, site->at);
}

static rf_name key_of(const mapping *m, size_t mast, const rf_antenna *antenna) {
    rf_bytes bytes = {0};
    rf_antenna_encode(antenna, &bytes);
    const double more[] = {(double)mast, m->corrector.distrust, m->map->options.gives_field};
    RF_APPEND(bytes, more, sizeof more);
    const rf_name key = {{rf_hash(0, bytes.at, bytes.n), rf_hash(bytes.n, bytes.at, bytes.n)}};
    free(bytes.at);
    return key;
}

/* Takes it out of the memory. Its `gain` is NULL if it is not there. */
static rf_sector_signal recall(rf_signal_memory *memory, rf_name key) {
    for (size_t i = 0; memory && i < memory->n; i++) {
        if (memcmp(&memory->at[i].key, &key, sizeof key) != 0) continue;
        const rf_sector_signal signal = memory->at[i].signal;
        memory->at[i] = memory->at[--memory->n];
        return signal;
    }
    return (rf_sector_signal){.gain = NULL};
}

static void hear_mast(mapping *m, size_t mast) {
    sectors_here *here = &m->here;
    RF_VEC(rf_antenna) unknown = {0};
    here->server.n = here->signal.n = here->key.n = 0;
    for (uint32_t sector = 0; sector < m->map->server.n; sector++) {
        if (m->mast_of[sector] != mast || !(m->map->server.at[sector].power > 0)) continue;
        const rf_antenna antenna = antenna_of(m, sector);
        const rf_name key = key_of(m, mast, &antenna);
        const rf_sector_signal signal = recall(m->request->memory, key);
        RF_PUSH(here->server, sector);
        RF_PUSH(here->key, key);
        RF_PUSH(here->signal, signal);
        if (!signal.gain) RF_PUSH(unknown, antenna);
    }
    rf_sector_signal *heard = rf_alloc(unknown.n, sizeof *heard), *next = heard;
    rf_hear_sectors(&(rf_mast_sectors){m->request->job, m->mast, &m->radio, &m->corrector, unknown.n,
                                       unknown.at, m->map->options.gives_field},
                    heard);
    RF_EACH(rf_sector_signal, signal, here->signal)
        if (!signal->gain) *signal = *next++;
    free(heard);
    free(unknown.at);
}

static void add_to_cells(void *context, size_t task) {
    const mapping *m = context;
    const size_t cells = m->map->cell.n, first = task * CELLS_A_TASK,
                 end = RF_MIN(first + CELLS_A_TASK, cells);
    rf_cell *band = m->sums.band;
    for (size_t s = 0; s < m->here.server.n; s++) {
        const uint32_t server = m->here.server.at[s];
        const rf_sector_signal signal = m->here.signal.at[s];

        for (size_t i = first; i < end; i++) {
            if (!rf_cell_receive(&m->sums, i, server, signal.gain[i], signal.incident[i])) continue;
            band[i].spread = signal.spread[i];
            band[i].kind = signal.kind[i];
        }
    }
    RF_EACH(const rf_prediction_part, part, m->mast->part)
        for (size_t i = RF_MAX(first, part->first); i < RF_MIN(end, part->first + part->paths.n); i++)
            band[i].paths += part->paths.at[i - part->first] * (uint32_t)m->here.server.n;
}

static bool add_mast(void *context, size_t mast, rf_error *err) {
    mapping *m = context;
    m->mast = &m->request->job->mast.at[mast];
    rf_cell_sums_tune(&m->sums, m->mast->frequency);
    rf_learned_totals_add(&m->learned, &m->mast->learned);
    hear_mast(m, mast);
    rf_parallel((m->map->cell.n + CELLS_A_TASK - 1) / CELLS_A_TASK, add_to_cells, m);
    for (size_t s = 0; s < m->here.server.n; s++) {
        if (m->request->memory)
            RF_PUSH(m->kept,
                    (rf_known_signal){m->here.key.at[s], m->here.signal.at[s], m->here.server.at[s]});
        else free(m->here.signal.at[s].gain);
    }
    return !rf_is_cancelled() || rf_fail(err, "cancelled");
}

static bool is_too_narrow(const rf_antenna *a) {
    const double widest = fmax(a->rows * a->spacing[0], a->columns * a->spacing[1]);
    const double element = rf_peak_gain(a) / (a->rows * a->columns);
    return 2 * widest > MOST_PLAIN_ELEMENTS || element > NARROWEST_GAIN;
}

static bool list_servers(mapping *m, rf_error *err) {
    const rf_sectors *sectors = m->request->sectors;
    rf_coverage *map = m->map;

    bool has_narrow_beam = false;
    for (size_t i = 0; i < sectors->table.site.n; i++) {
        const rf_site *site = &sectors->table.site.at[i];
        m->mast_of[i] = rf_job_mast(m->request->job, site->at, site->frequency);
        const double frequency = m->request->job->mast.at[m->mast_of[i]].frequency;
        if (!rf_coverage_add_server(map, (rf_server_key){sectors->number.at[i], site->at}, frequency, site,
                                    &sectors->table, err))
            return false;
        map->many_frequencies |= i && frequency != map->frequency;
        map->frequency = i ? fmin(map->frequency, frequency) : frequency;
        has_narrow_beam |= is_too_narrow((rf_antenna[]){antenna_of(m, i)});
    }
    map->sites_state_power = rf_sites_state_power(&sectors->table);
    if (has_narrow_beam && !rf_job_is_fine(m->request->job))
        rf_warn("a transmitter's beam is under 5 degrees wide, which is finer than predictions keep "
                "directions; --exact-cells gives its links' own values");
    return true;
}

/* An array's nulls can hide a cell's strongest paths, and leave it those that are rough. */
static void warn_of_far_arrays(const mapping *m) {
    const rf_coverage *map = m->map;
    const rf_site_table *table = &m->request->sectors->table;
    bool *is_array = rf_alloc(table->site.n, sizeof *is_array);
    for (size_t i = 0; i < table->site.n; i++) {
        const rf_antenna antenna = antenna_of(m, i);
        is_array[i] = antenna.rows * antenna.columns >= LARGE_ARRAY;
    }
    size_t far = 0;
    for (size_t i = 0; i < map->cell.n; i++) {
        const rf_cell *cell = &map->cell.at[i];
        if (!(cell->best > 0) || !is_array[cell->server]) continue;
        far += rf_distance(table->site.at[cell->server].at, m->request->job->receivers.at.at[i]) >
               RF_FAR_FROM_MAST;
    }
    free(is_array);
    if (far > map->cell.n / FEW_CELLS)
        rf_warn("%zu cells are over %g km from the array that serves them, where an estimate can be several "
                "dB too weak outside its beam; --exact-cells gives their links' own values",
                far, RF_FAR_FROM_MAST / 1000);
}

void rf_list_cells(rf_prediction_job *job, rf_coverage *map) {
    rf_job_place_receivers(job);
    const rf_receiver_list *list = &job->receivers;
    map->scene = rf_scene_retain(job->scene);
    map->grid = list->grid;
    map->cell.at = rf_zalloc(map->cell.n = map->cell.capacity = list->at.n, sizeof(rf_cell));
    if (list->grid.draped || list->grid.layers) map->z = rf_alloc(list->at.n, sizeof *map->z);
    for (size_t i = 0; i < list->at.n; i++) {
        map->cell.at[i].indoors = list->indoors.at[i];
        map->cell.at[i].is_absent = !rf_has_receiver(list, i);
        if (map->z) map->z[i] = list->at.at[i].z;
        if (!list->grid.nx)
            RF_PUSH(map->spot, (rf_spot){list->at.at[i], rf_receiver_link(list, i).rx_copy, i});
    }
    map->has_kinds = rf_rules_have_kinds(&job->settings.rules);
    map->is_estimated = rf_job_is_estimated(job);
    map->search_was_chosen = job->settings.method != RF_SEARCH_EXACT;
}

bool rf_map_network(const rf_network_request *request, rf_coverage *map, rf_error *err) {
    rf_prediction_job *job = request->job;
    const size_t sectors = request->sectors->table.site.n;
    mapping m = {request, map, *map->options.radio, .mast_of = rf_alloc(sectors, sizeof(size_t))};
    rf_listen_as(&m.radio, &job->settings);
    m.corrector = rf_link_corrector(job->settings.calibration, request->distrust);
    rf_list_cells(job, map);
    const rf_radio *own = map->options.radio;
    map->options.radio = &m.radio;
    map->options.gives_field &= rf_predicts_field(&job->settings);
    bool ok = list_servers(&m, err);
    map->options.radio = own;
    m.sums = rf_cell_sums_open(map);
    const rf_predictor predictor = {
        job, request->range, request->tree_cache, .keeps = request->memory, add_mast, &m};
    ok = ok && rf_predict_masts(&predictor, request->sectors, err);
    rf_cell_sums_close(&m.sums);
    map->learned = rf_learned_outcome_of(&m.learned);
    if (ok && map->is_estimated) warn_of_far_arrays(&m);
    if (request->memory) {
        rf_signal_memory_free(request->memory);
        *request->memory = m.kept;
    }
    free(m.mast_of);
    free(m.here.server.at);
    free(m.here.signal.at);
    free(m.here.key.at);
    return ok;
}
