/* A link's paths from the library, with no pipes.
 *
 *     cc paths.c $(pkg-config --cflags --libs rayflow) -o paths && ./paths canyon */
#include <rayflow.h>
#include <stdio.h>

int main(int argc, char **argv) {
    const double tx[3] = {-22, 0, 32}, rx[3] = {22, 0, 32};
    rf_error err;
    rf_tracer *tracer = rf_tracer_open(argc > 1 ? argv[1] : "canyon", &err);
    rf_paths *paths = tracer ? rf_tracer_find(tracer, tx, rx, 0, 2, &err) : NULL;
    rf_tracer_close(tracer);
    if (!paths) {
        fprintf(stderr, "%s\n", err.text);
        return 1;
    }
    for (size_t i = 0; i < rf_paths_count(paths); i++) {
        printf("order %d, %.3f m", rf_paths_order(paths, i), rf_paths_length(paths, i));
        const double *point = rf_paths_points(paths, i);
        for (int k = 0; k < rf_paths_order(paths, i); k++, point += 3)
            printf(", via (%.2f, %.2f, %.2f)", point[0], point[1], point[2]);
        printf("\n");
    }
    rf_paths_free(paths);
    return 0;
}
