/* Where antennas and grids stand when the user does not say, or gives only a height. */
#ifndef RF_FILES_REQUEST_PLACING_H
#define RF_FILES_REQUEST_PLACING_H

#include "files/import/surroundings.h"
#include "files/request/request.h"

/* A request in its one scene. Everything is borrowed. */
typedef struct {
    const rf_request *request;
    rf_scene *scene;
    rf_region region;
    rf_sources *sources; /* of the scene; may be NULL */
} rf_setting;

rf_v3 rf_raised(rf_scene *scene, rf_datum datum, rf_v3 point);
rf_v3 rf_default_tx(const rf_setting *setting);
/* *rx_above starts as the request has it. On hills, a grid at the default height follows the ground. */
bool rf_lay_grid(const rf_setting *setting, rf_grid *grid, rf_datum *rx_above, rf_error *err);

#endif
