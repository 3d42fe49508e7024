/* Where antennas and grids stand when the user does not say, or gives only a height. */
#ifndef RF_FILES_REQUEST_PLACING_H
#define RF_FILES_REQUEST_PLACING_H

#include "files/import/surroundings.h"
#include "files/request/request.h"

#define RF_RX_HEIGHT 1.5 /* metres */

/* A request in its one scene. Everything is borrowed. */
typedef struct {
    const rf_request *request;
    rf_scene *scene;
    rf_region region;
    rf_sources *sources; /* of the scene; may be NULL */
} rf_setting;

rf_v3 rf_raised(rf_scene *scene, rf_datum datum, rf_v3 point);
/* Moves a point, whose z counts from the datum, in plan to the nearest place outside its building. Returns
 * how far; 0 if it is outdoors, and infinity if there is no way out. */
double rf_move_outdoors(rf_scene *scene, rf_datum datum, rf_v3 *point);
rf_v3 rf_default_tx(const rf_setting *setting);
/* What a map covers. */
rf_rectangle rf_map_area(const rf_setting *setting);
/* The least grid about an area's middle that covers it, at the usual height. */
bool rf_grid_over(rf_rectangle area, double step, rf_grid *grid, rf_error *err);

typedef struct {
    rf_grid grid;
    double *z; /* on floors, each cell's; NaN where its layer has none. Otherwise NULL. The caller frees it */
} rf_laid_grid;

/* *rx_above starts as the request has it. On hills, a grid at the default height follows the ground. */
bool rf_lay_grid(const rf_setting *setting, rf_laid_grid *laid, rf_datum *rx_above, rf_error *err);

#endif
