/* librayflow: the specular radio paths between two antennas in a 3D scene. See librayflow(3).
 *
 * Lengths are metres and z is up. A function that can fail returns NULL and explains in `err`.
 * Any number of threads may search one tracer at once. If memory runs out, the process aborts. */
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

#ifdef __cplusplus
}
#endif

#endif
