#include "files/import/source.h"

uint32_t rf_role_material(rf_scene *scene, const char *itu, const char *role) {
    uint32_t index = rf_scene_material(scene, itu ? itu : role);
    if (index == RF_ABSENT) return 0;
    if (!*scene->material.at[index].model)
        memcpy(scene->material.at[index].model, RF_DEFAULT_MATERIAL, sizeof RF_DEFAULT_MATERIAL);
    return index;
}
