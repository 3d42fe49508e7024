/* A DeepMIMO v4 scenario: for each transmitter, matrices of every receiver by its paths, strongest first
 * and padded with NaN. */
#include "interface/output/deepmimo.h"

#include "core/file.h"
#include "core/folder.h"
#include "core/npy.h"
#include "interface/output/channel_output.h"

#include <dirent.h>

/* What is left of a matrix when the links are not every pair. */
#define SPARSEST 1000

enum { POWER, PHASE, DELAY, AOD_EL, AOD_AZ, AOA_EL, AOA_AZ, INTER, INTER_POS, RX_POS, TX_POS, MATRICES };
static const char *const names[MATRICES] = {"power",  "phase", "delay",     "aod_el", "aod_az", "aoa_el",
                                            "aoa_az", "inter", "inter_pos", "rx_pos", "tx_pos"};

typedef struct {
    uint32_t tx, rx;
    uint64_t at; /* in the spool */
} pair;

typedef struct {
    rf_scenario scenario;
    rf_spool *spool;
    const rf_radio *radio;
    rf_table tx, rx;
    RF_VEC(pair) pair;
    size_t paths, bounces; /* the most of any link and path */
    rf_output out[MATRICES];
} writer;

static bool index_entry(void *context, const rf_entry *entry, uint64_t at, rf_error *err) {
    writer *w = context;
    (void)err;
    RF_PUSH(w->pair, (pair){rf_table_add(&w->tx, (rf_antenna_key[]){rf_tx_key(entry)}),
                            rf_table_add(&w->rx, (rf_antenna_key[]){rf_rx_key(entry)}), at});
    w->paths = RF_MAX(w->paths, entry->paths);
    for (size_t i = 0; i < entry->paths; i++) w->bounces = RF_MAX(w->bounces, rf_entry_paths(entry)[i].order);
    return true;
}

static int by_pair(const void *left, const void *right) {
    const pair *a = left, *b = right;
    return a->tx != b->tx   ? RF_COMPARE(a->tx, b->tx)
           : a->rx != b->rx ? RF_COMPARE(a->rx, b->rx)
                            : RF_COMPARE(a->at, b->at);
}

typedef struct {
    const rf_entry_path *path;
    const rf_v3 *point;
    double complex gain;
} ranked;

static int strongest_first(const void *left, const void *right) {
    const ranked *a = left, *b = right;
    return rf_power_of(a->gain) != rf_power_of(b->gain)
               ? RF_COMPARE(rf_power_of(b->gain), rf_power_of(a->gain))
               : RF_COMPARE(a->path, b->path);
}

static void put_path(writer *w, ranked r) {
    double value[INTER_POS], point[RF_MAX_POINTS][3];
    for (int k = 0; k < INTER_POS; k++) value[k] = NAN;
    for (size_t k = 0; k < w->bounces; k++)
        memcpy(point[k], r.path && k < r.path->order ? &r.point[k] : &(rf_v3){NAN, NAN, NAN}, sizeof(rf_v3));
    if (r.path) {
        value[POWER] = rf_decibels(rf_power_of(r.gain));
        value[PHASE] = carg(r.gain) / RF_DEGREE;
        value[DELAY] = r.path->tap.delay;
        for (int k = 0; k < 4; k++) value[AOD_EL + k] = r.path->tap.angle[k] / RF_DEGREE;
        static const int digit[RF_KINDS] = {[RF_REFLECTION] = 1,
                                            [RF_DIFFRACTION] = 2,
                                            [RF_ROOFTOP] = 2,
                                            [RF_SCATTERING] = 3,
                                            [RF_TRANSMISSION] = 4};
        value[INTER] = 0;
        for (size_t k = 0; k < r.path->order; k++) value[INTER] = 10 * value[INTER] + digit[r.path->kind[k]];
    }
    for (int k = 0; k < INTER_POS; k++) fwrite(&value[k], sizeof(double), 1, w->out[k].file);
    fwrite(point, sizeof(rf_v3), w->bounces, w->out[INTER_POS].file);
}

/* A scenario declares one antenna at each end, and DeepMIMO makes arrays of those itself. */
static double complex element_gain(const writer *w, const rf_entry *entry, const rf_entry_path *path) {
    rf_ends ends = rf_entry_ends(w->spool, w->radio, entry);
    ends.tx = rf_one_element(ends.tx);
    ends.rx = rf_one_element(ends.rx);
    return rf_tap_of(&ends, &path->transfer, w->radio->baseband).gain;
}

static void put_receiver(writer *w, const rf_entry *entry) {
    ranked *paths = rf_zalloc(w->paths, sizeof *paths);
    for (size_t i = 0, bounce = 0; entry && i < entry->paths; bounce += rf_entry_paths(entry)[i++].order)
        paths[i] = (ranked){rf_entry_paths(entry) + i, rf_entry_points(entry) + bounce,
                            element_gain(w, entry, rf_entry_paths(entry) + i)};
    rf_sort(paths, entry ? entry->paths : 0, sizeof *paths, strongest_first);
    for (size_t i = 0; i < w->paths; i++) put_path(w, paths[i]);
    free(paths);
}

static bool open_matrix(writer *w, int matrix, uint32_t tx, rf_error *err) {
    rf_npy array = {
        "<f8", matrix == INTER_POS ? 4 : 2,
        .shape = {matrix == TX_POS ? 1 : w->rx.count, matrix >= RX_POS ? 3 : w->paths, w->bounces, 3}};
    char header[RF_NPY_HEADER],
        *path = rf_format("%s/%s_t000_tx%03u_r001.npy", w->scenario.folder, names[matrix], tx);
    rf_npy_header(&array, header);
    bool ok = rf_output_open(&w->out[matrix], path, err) &&
              rf_output_write(&w->out[matrix], header, sizeof header, err);
    free(path);
    return ok;
}

static bool write_transmitter(writer *w, uint32_t tx, size_t *next, rf_error *err) {
    bool ok = true;
    for (int matrix = 0; ok && matrix < MATRICES; matrix++) ok = open_matrix(w, matrix, tx, err);
    ok = ok && rf_output_write(&w->out[TX_POS], w->tx.keys.at + tx * w->tx.key_size, sizeof(rf_v3), err);
    for (uint32_t rx = 0; ok && rx < w->rx.count; rx++) {
        ok = rf_output_write(&w->out[RX_POS], w->rx.keys.at + rx * w->rx.key_size, sizeof(rf_v3), err);
        const rf_entry *entry = NULL;
        for (; ok && *next < w->pair.n && w->pair.at[*next].tx == tx && w->pair.at[*next].rx == rx; ++*next)
            ok = (entry = rf_spool_read(w->spool, w->pair.at[*next].at, err));
        put_receiver(w, entry);
    }
    for (int matrix = 0; matrix < MATRICES; matrix++) ok = rf_output_close(&w->out[matrix], ok, err);
    return ok;
}

static bool is_ours(const char *name) {
    static const char *const others[] = {
        ".", "..", "params.json", "objects.json", "vertices.npz", "faces.npz", "materials.npz"};
    for (size_t i = 0; i < RF_COUNT(others); i++)
        if (!strcmp(name, others[i])) return true;
    return strstr(name, "_t000_tx") && rf_has_suffix(name, "_r001.npy");
}

bool rf_check_deepmimo(const char *folder, rf_error *err) {
    DIR *existing = opendir(folder);
    bool ok = true;
    for (const struct dirent *entry; ok && existing && (entry = readdir(existing));)
        if (!is_ours(entry->d_name))
            ok = rf_fail(err,
                         "%s: holds %s, which is no part of a scenario and would be lost; name a new folder",
                         folder, entry->d_name);
    if (existing) closedir(existing);
    if (ok && strpbrk(folder, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        rf_warn("%s: deepmimo.load turns a name to lower case, so it will not find this one as it is",
                folder);
    return ok;
}

bool rf_write_deepmimo(rf_spool *spool, const rf_radio *radio, rf_scene *scene, double frequency,
                       const rf_rules *rules, const char *path, rf_error *err) {
    writer w = {.spool = spool,
                radio,
                .tx.key_size = sizeof(rf_antenna_key),
                .rx.key_size = sizeof(rf_antenna_key),
                .paths = 1,
                .bounces = (size_t)RF_MAX(rules->max_order, 1)};
    if (rf_antenna_ports(radio->tx) * rf_antenna_ports(&radio->rx) > 1)
        rf_warn(
            "%s: holds the paths of one element at each end; give the arrays to DeepMIMO's compute_channels",
            path);
    rf_folder folder;
    bool ok = rf_folder_open(&folder, path, err) && rf_spool_visit(spool, index_entry, &w, err);
    if (ok && w.tx.count * w.rx.count > SPARSEST * w.pair.n)
        ok = rf_fail(err,
                     "--deepmimo: a scenario holds every pair, but these %zu links join %zu transmitters and "
                     "%zu receivers; let the transmitters share their receivers",
                     w.pair.n, w.tx.count, w.rx.count);
    rf_sort(w.pair.at, w.pair.n, sizeof(pair), by_pair);
    w.scenario = (rf_scenario){folder.temporary, scene, frequency, *rules, w.tx.count, w.rx.count};
    size_t next = 0;
    for (uint32_t tx = 0; ok && tx < w.tx.count; tx++) ok = write_transmitter(&w, tx, &next, err);
    ok = rf_folder_close(&folder, ok && rf_describe_scenario(&w.scenario, err), err);
    rf_table_free(&w.tx);
    rf_table_free(&w.rx);
    free(w.pair.at);
    return ok;
}
