/* Settles the roles and the names of a scene's objects. */
#ifndef RF_SCENE_MODEL_OBJECTS_H
#define RF_SCENE_MODEL_OBJECTS_H

#include "scene/model/scene.h"

/* Gives every facet an object with a role and a name of its own. The scene's geometry must be final. */
void rf_scene_settle_objects(rf_scene *scene);
/* A new reference to the scene if its objects are settled, and otherwise a copy in which they are. */
rf_scene *rf_scene_with_objects(rf_scene *scene);
/* Replaces the facets of vegetation by the volume under them. */
void rf_scene_lift_vegetation(rf_scene *scene);
/* A box for each object. The caller frees them. */
rf_box *rf_object_bounds(const rf_scene *scene);

/* Splits NAME=ROLE. The caller frees *pattern, unless that is NULL. */
bool rf_parse_role_rule(const char *rule, char **pattern, rf_role *role, rf_error *err);
/* Gives a role to the objects whose names match, with shell wildcards. Returns how many do. */
size_t rf_scene_assign_role(rf_scene *scene, const char *pattern, rf_role role);

#endif
