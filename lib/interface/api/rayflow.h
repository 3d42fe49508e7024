/* librayflow: radio paths, channels and coverage maps in a 3D scene. See librayflow(3).
 *
 * Lengths are metres and z is up. A function that can fail returns NULL and explains in `err`.
 * Any number of threads may search one tracer at once. A request too large for memory fails;
 * if memory runs out all the same, the process aborts. */
#ifndef RAYFLOW_H
#define RAYFLOW_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RF_VERSION "0.2.0"

#ifndef RF_ERROR_DECLARED
#define RF_ERROR_DECLARED
typedef struct {
    char text[1024];
} rf_error;
#endif

typedef struct rf_tracer rf_tracer;
typedef struct rf_paths rf_paths;

/* The version of the library in use. */
const char *rf_version(void);

/* Loads any file that scenegen(1) reads, or the full street canyon if `scene` is "canyon". */
rf_tracer *rf_tracer_open(const char *scene, rf_error *err);
void rf_tracer_close(rf_tracer *tracer);

/* Every valid path with min_order to max_order reflections (at most 12), lowest order first. Calls
 * with the same transmitter share their work. The result outlives the tracer. */
rf_paths *rf_tracer_find(rf_tracer *tracer, const double tx[3], const double rx[3], int min_order,
                         int max_order, rf_error *err);
void rf_paths_free(rf_paths *paths);

/* `index` is below rf_paths_count. The points are x, y and z of each bounce, and belong to `paths`. */
size_t rf_paths_count(const rf_paths *paths);
int rf_paths_order(const rf_paths *paths, size_t index);
double rf_paths_length(const rf_paths *paths, size_t index);
const double *rf_paths_points(const rf_paths *paths, size_t index);

/* Options have the names and the values that the tools give them, such as "preset" and "outdoor". So they can
 * grow. They serve one call at a time, and NULL stands for the defaults. */
typedef struct rf_options rf_options;

rf_options *rf_options_new(void);
void rf_options_free(rf_options *options);
/* Returns 0 on failure. A switch takes "1" or "0". */
int rf_options_set(rf_options *options, const char *name, const char *value, rf_error *err);
/* `warn` may be called from any thread. */
void rf_options_on_warning(rf_options *options, void (*warn)(void *context, const char *text), void *context);
/* Makes the call that has these options fail soon, and every later one. Safe in any thread or signal
 * handler. */
void rf_options_cancel(rf_options *options);

/* For the whole process; 0 is one for each core. */
void rf_use_threads(unsigned count);

/* Several files as one scene, or "canyon" or "city". */
rf_tracer *rf_tracer_load(const char *const *files, size_t count, rf_options *options, rf_error *err);
/* Three numbers for each vertex and each triangle. `material` names one for each triangle, or is NULL. */
rf_tracer *rf_tracer_build(const double *vertex, size_t vertices, const unsigned *triangle, size_t triangles,
                           const char *const *material, rf_options *options, rf_error *err);

/* A new tracer in which objects have changed. Each name may have shell wildcards. Its change is
 * "move=DX,DY,DZ", "turn=YAW,PITCH,ROLL", "velocity=X,Y,Z", "material=WHAT" or "remove". */
rf_tracer *rf_tracer_change(rf_tracer *tracer, const char *const *object, const char *const *change,
                            size_t count, rf_error *err);
/* A new tracer with the triangles of `part` too, as one object. `role` may be NULL for "other". */
rf_tracer *rf_tracer_add(rf_tracer *tracer, rf_tracer *part, const char *name, const char *role,
                         rf_error *err);

/* A result is a set of named arrays in C order, as in the tools' .npz files. */
typedef struct rf_result rf_result;

/* The channels from each transmitter to each receiver; with the option "paired", from each to its own. */
rf_result *rf_tracer_channels(rf_tracer *tracer, const double *tx, size_t transmitters, const double *rx,
                              size_t receivers, rf_options *options, rf_error *err);
/* A map on a grid. With no transmitter, it takes scenegen's. */
rf_result *rf_tracer_map(rf_tracer *tracer, const double *tx, size_t transmitters, rf_options *options,
                         rf_error *err);
/* A calibration to the table that the option "measured" names. The result holds the report. */
rf_result *rf_tracer_fit(rf_tracer *tracer, const double *tx, size_t transmitters, rf_options *options,
                         rf_error *err);
rf_result *rf_tracer_mesh(rf_tracer *tracer);
/* The objects with their roles and bounds, and each triangle's object and material. */
rf_result *rf_tracer_objects(rf_tracer *tracer);
/* From x, y and z to latitude, longitude and z; or if `back` is not 0, the other way. */
rf_result *rf_tracer_degrees(rf_tracer *tracer, const double *points, size_t count, int back, rf_error *err);
/* The scene as bytes, to be sent to another process, and the tracer of such bytes. */
rf_result *rf_tracer_pack(rf_tracer *tracer);
rf_tracer *rf_tracer_unpack(const void *bytes, size_t size, rf_error *err);
/* Every option: its name, its value and its help as the tools give them, and which calls take it. */
rf_result *rf_options_list(void);
/* Whether each point is under a roof and within walls. */
rf_result *rf_tracer_indoors(rf_tracer *tracer, const double *points, size_t count, rf_error *err);
/* The channels of stored streams. Unless `tracer` is NULL, it gets their last scene, or NULL if they have
 * none. */
rf_result *rf_result_read(const char *const *streams, size_t count, rf_tracer **tracer, rf_options *options,
                          rf_error *err);

/* What channels can be differentiated by, with its values: tx_position, rx_position, tx_orientation and
 * rx_orientation for each link, and permittivity, conductivity, thickness and scattering for each material.
 */
rf_result *rf_result_variables(const rf_result *channels, rf_error *err);
/* The same paths' gains and delays, the links' losses, and the derivatives of all three by each variable that
 * is named. values[i] gives a variable new values, in the shape of its own. It may be NULL, and so may
 * `values`. */
rf_result *rf_result_derivatives(const rf_result *channels, const char *const *name,
                                 const double *const *values, size_t count, rf_error *err);

/* A search that is set up once, for a simulator that asks for one link at a time. It serves one thread. */
typedef struct rf_query rf_query;

/* It takes over `options`, even if it fails, and outlives the tracer. */
rf_query *rf_tracer_prepare(rf_tracer *tracer, rf_options *options, rf_error *err);
/* The channel of one link. */
rf_result *rf_query_channel(rf_query *query, const double tx[3], const double rx[3], rf_error *err);
void rf_query_free(rf_query *query);

/* Writes a result of rf_tracer_map to the files that the options "output" and "summary" name. Returns 0 on
 * failure. */
int rf_result_save(rf_result *map, rf_options *options, rf_error *err);

/* Predictions: what each mast sends to every cell of a grid, for any antenna. Calls on one take turns. */
typedef struct rf_prediction rf_prediction;

/* Traces the masts of a map, as pathmap(1) does. The result outlives the tracer. */
rf_prediction *rf_tracer_predict(rf_tracer *tracer, const double *tx, size_t transmitters,
                                 rf_options *options, rf_error *err);
/* Joins stored streams of predictions. */
rf_prediction *rf_prediction_read(const char *const *streams, size_t count, rf_options *options,
                                  rf_error *err);
/* Writes such a stream. Returns 0 on failure. */
int rf_prediction_save(rf_prediction *prediction, const char *path, rf_error *err);
void rf_prediction_free(rf_prediction *prediction);

/* A map as rf_tracer_map gives, of its own transmitters or of the table that the option "sites" names. A mast
 * that is new is traced, and kept for later calls. */
rf_result *rf_prediction_map(rf_prediction *prediction, rf_options *options, rf_error *err);
/* Plans those transmitters, as netplan(1) does. Its --power is the option "power-range" here. */
rf_result *rf_prediction_plan(rf_prediction *prediction, rf_options *options, rf_error *err);
/* Its own transmitters, as the columns of a table of sites. */
rf_result *rf_prediction_sites(rf_prediction *prediction);
/* A new tracer of its scene. */
rf_tracer *rf_prediction_tracer(rf_prediction *prediction);

/* NULL past the last. */
const char *rf_result_name(const rf_result *result, size_t index);
/* NULL if there is no such array. `type` is NumPy's, such as "<f8", and `shape` has *axes lengths. All belong
 * to the result, and each of the three may be NULL. */
const void *rf_result_array(const rf_result *result, const char *name, const char **type, size_t *axes,
                            const size_t **shape);
void rf_result_free(rf_result *result);

#ifdef __cplusplus
}
#endif

#endif
