/* From a path in a scene to its flat record, and on to its field. Every question that a field has for the
 * scene is asked here. */
#ifndef RF_PHYSICS_ENVIRONMENT_TRANSFER_H
#define RF_PHYSICS_ENVIRONMENT_TRANSFER_H

#include "physics/environment/environment.h"
#include "physics/field/field.h"
#include "scene/geom/fan.h"

/* The path is valid, and any rooftop leg comes first on it. `wedge` has those that rf_path_check gave, or is
 * NULL. */
void rf_record_path(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge,
                    rf_path_record *record);

/* Whether a path's field is worked out from its receiver. `is_swapped` says whether its search started there.
 */
static inline bool rf_runs_from_receiver(const rf_path *path, bool is_swapped) {
    return is_swapped ||
           (!rf_path_has(path, 0, RF_ROOFTOP) && rf_path_has(path, path->order - 1, RF_ROOFTOP));
}

/* The field of that record. */
rf_transfer rf_path_transfer(const rf_environment *environment, const rf_path *path, const rf_wedge *wedge);

/* Likewise for a path whose shadow is known at the environment's own frequency. `fan` is the transmitter's,
 * or NULL. */
rf_transfer rf_transfer_with_shadow(const rf_environment *environment, const rf_path *path,
                                    const rf_wedge *wedge, rf_fan *fan);

#endif
