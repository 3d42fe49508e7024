/* A scene's named objects and their roles. Vegetation is a volume, and has no facets. */
#ifndef RF_SCENE_OBJECT_H
#define RF_SCENE_OBJECT_H

#include "core/memory.h"
#include "geom/bvh.h"

#include <stdbool.h>

/* Stored in streams: never renumber. A file that does not say leaves a role unstated, and
 * rf_scene_settle_objects works it out. */
typedef enum {
    RF_ROLE_GROUND,
    RF_ROLE_BUILDING,
    RF_ROLE_VEGETATION,
    RF_ROLE_OTHER,
    RF_ROLE_UNSTATED
} rf_role;

#define RF_ROLE_WORDS "ground|building|vegetation|other"
extern const char *const rf_role_names[RF_ROLE_UNSTATED];

typedef struct {
    char *name; /* empty for the facets that their file gives no name */
    rf_role role;
    bool no_rooms;  /* known to be a shell, as an extruded footprint is */
    rf_v3 velocity; /* metres a second */
} rf_object;

/* An upright prism of foliage under a triangle. Prisms may overlap. */
typedef struct {
    rf_v3 top[3];
    double bottom;
} rf_foliage_prism;

typedef struct rf_scene rf_scene;

/* What is added from now on belongs to the object of this name and role, which is made if it is new. */
uint32_t rf_scene_begin_object(rf_scene *scene, const char *name, rf_role role);
/* Likewise, but the object is always new. */
uint32_t rf_scene_add_object(rf_scene *scene, const char *name, rf_role role);
/* Likewise for a building that is known to have no rooms. */
void rf_scene_begin_shell(rf_scene *scene, const char *name);
void rf_scene_add_foliage(rf_scene *scene, rf_foliage_prism prism);

/* Gives every facet an object with a role and a name of its own. The scene's geometry must be final. */
void rf_scene_settle_objects(rf_scene *scene);
/* A new reference to the scene if its objects are settled, and otherwise a copy in which they are. */
rf_scene *rf_scene_with_objects(rf_scene *scene);
/* Replaces the facets of vegetation by the volume under them. */
void rf_scene_lift_vegetation(rf_scene *scene);
/* Forgets the objects that have neither facets nor foliage. */
void rf_scene_drop_empty_objects(rf_scene *scene);

/* A box for each object. The caller frees them. */
rf_box *rf_object_bounds(const rf_scene *scene);

/* Splits NAME=ROLE. The caller frees *pattern, unless that is NULL. */
bool rf_parse_role_rule(const char *rule, char **pattern, rf_role *role, rf_error *err);
/* Gives a role to the objects whose names match, with shell wildcards. Returns how many do. */
size_t rf_scene_assign_role(rf_scene *scene, const char *pattern, rf_role role);

#endif
