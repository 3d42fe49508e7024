#include "scene/model/objects.h"

#include "core/text.h"
#include "scene/model/roles.h"

const char *const rf_role_names[RF_ROLE_UNSTATED] = {"ground", "building", "vegetation", "other"};

void rf_scene_lift_vegetation(rf_scene *scene) {
    bool any = false;
    RF_EACH(const uint32_t, object, scene->object_of)
        any |= scene->object.at[*object].role == RF_ROLE_VEGETATION;
    if (!any) return;
    double *bottom = rf_alloc(scene->object.n, sizeof *bottom);
    for (size_t i = 0; i < scene->object.n; i++) bottom[i] = INFINITY;
    for (size_t f = 0; f < scene->triangle.n; f++)
        for (int k = 0; k < 3; k++)
            bottom[scene->object_of.at[f]] =
                fmin(bottom[scene->object_of.at[f]], scene->vertex.at[scene->triangle.at[f].corner[k]].z);
    size_t kept = 0;
    for (size_t f = 0; f < scene->triangle.n; f++) {
        uint32_t object = scene->object_of.at[f];
        if (scene->object.at[object].role != RF_ROLE_VEGETATION) {
            scene->triangle.at[kept] = scene->triangle.at[f];
            scene->material_of.at[kept] = scene->material_of.at[f];
            scene->object_of.at[kept++] = object;
            continue;
        }
        rf_foliage_prism prism = {.bottom = bottom[object]};
        for (int k = 0; k < 3; k++) prism.top[k] = scene->vertex.at[scene->triangle.at[f].corner[k]];
        double plan_area = rf_cross(rf_sub(prism.top[1], prism.top[0]), rf_sub(prism.top[2], prism.top[0])).z;
        double top = fmax(prism.top[0].z, fmax(prism.top[1].z, prism.top[2].z));
        scene->current_object = object;
        if (fabs(plan_area) > RF_EPSILON && top > prism.bottom) rf_scene_add_foliage(scene, prism);
    }
    scene->triangle.n = scene->material_of.n = scene->object_of.n = kept;
    rf_scene_forget_parts(scene);
    free(bottom);
}

static bool is_unstated(const rf_scene *scene, size_t facet) {
    return !scene->object_of.n || scene->object.at[scene->object_of.at[facet]].role == RF_ROLE_UNSTATED;
}

/* A named object stays whole, but for any ground in it. Facets with no name go body by body. */
static void split_unstated(rf_scene *scene) {
    const uint8_t *flags = rf_scene_interiors(scene)->flags;
    const uint32_t *body = rf_scene_interiors(scene)->body;
    rf_scene_begin_object(scene, "", RF_ROLE_UNSTATED);
    size_t stated = scene->object.n;
    uint8_t *holds_more = rf_zalloc(stated, 1), *holds_building = rf_zalloc(stated, 1);
    for (size_t f = 0; f < scene->triangle.n; f++) {
        holds_more[scene->object_of.at[f]] |= !(flags[f] & RF_FACET_GROUND);
        holds_building[scene->object_of.at[f]] |= flags[f] & RF_FACET_BUILDING;
    }
    rf_table pieces = {.key_size = 2 * sizeof(uint32_t)};
    size_t numbered[RF_ROLE_UNSTATED] = {0};
    for (size_t f = 0; f < scene->triangle.n; f++) {
        if (!is_unstated(scene, f)) continue;
        uint32_t whole = scene->object_of.at[f];
        const char *name = scene->object.at[whole].name;
        bool ground = flags[f] & RF_FACET_GROUND;
        const uint32_t key[2] = {whole, ground ? RF_ABSENT : *name ? 0 : body[f]};
        scene->object_of.at[f] = (uint32_t)stated + rf_table_add(&pieces, key);
        if (scene->object_of.at[f] < scene->object.n) continue;
        bool building = *name ? holds_building[whole] : flags[f] & RF_FACET_BUILDING;
        rf_object piece = scene->object.at[whole];
        piece.role = ground ? RF_ROLE_GROUND : building ? RF_ROLE_BUILDING : RF_ROLE_OTHER;
        if (*name) piece.name = rf_format("%s%s", name, ground && holds_more[whole] ? "-ground" : "");
        else if (ground) piece.name = rf_strdup(rf_role_names[piece.role]);
        else piece.name = rf_format("%s-%zu", rf_role_names[piece.role], ++numbered[piece.role]);
        RF_PUSH(scene->object, piece);
    }
    rf_table_free(&pieces);
    free(holds_more);
    free(holds_building);
}

/* A name that is taken gets a number after it. */
static void make_names_distinct(rf_scene *scene) {
    rf_table taken = {.key_size = sizeof(rf_name)};
    rf_indices copies = {0};
    RF_EACH(rf_object, object, scene->object)
        for (;;) {
            uint32_t number = rf_table_add(&taken, (rf_name[]){rf_name_of(object->name)});
            if (number >= copies.n) {
                RF_PUSH(copies, 1);
                break;
            }
            char *numbered = rf_format("%s.%u", object->name, ++copies.at[number]);
            free(object->name);
            object->name = numbered;
        }
    rf_table_free(&taken);
    free(copies.at);
}

void rf_scene_settle_objects(rf_scene *scene) {
    size_t f = 0;
    while (f < scene->triangle.n && !is_unstated(scene, f)) f++;
    if (f < scene->triangle.n) split_unstated(scene);
    rf_scene_drop_empty_objects(scene);
    make_names_distinct(scene);
    scene->objects_settled = true;
}

rf_scene *rf_scene_with_objects(rf_scene *scene) {
    if (scene->objects_settled) return rf_scene_retain(scene);
    rf_scene *copy = rf_scene_copy(scene);
    rf_scene_settle_objects(copy);
    return copy;
}

bool rf_parse_role_rule(const char *rule, char **pattern, rf_role *role, rf_error *err) {
    const char *equals = strrchr(rule, '=');
    int index = equals ? rf_find_word(RF_ROLE_WORDS, "|", equals + 1) : -1;
    if (index < 0) return rf_fail(err, "write NAME=ROLE, where ROLE is one of " RF_ROLE_WORDS);
    *role = (rf_role)index;
    if (pattern) *pattern = rf_strndup(rule, (size_t)(equals - rule));
    return true;
}

size_t rf_scene_assign_role(rf_scene *scene, const char *pattern, rf_role role) {
    size_t matched = 0;
    RF_EACH(rf_object, object, scene->object) {
        if (!*object->name || !rf_name_matches(pattern, object->name)) continue;
        object->role = role;
        object->no_rooms &= role == RF_ROLE_BUILDING;
        matched++;
    }
    if (matched) rf_scene_forget_parts(scene);
    return matched;
}

rf_box *rf_object_bounds(const rf_scene *scene) {
    rf_box *bounds = rf_alloc(scene->object.n, sizeof *bounds);
    for (size_t i = 0; i < scene->object.n; i++) bounds[i] = rf_box_empty();
    for (size_t f = 0; f < scene->object_of.n; f++)
        for (int k = 0; k < 3; k++)
            rf_box_grow(&bounds[scene->object_of.at[f]], scene->vertex.at[scene->triangle.at[f].corner[k]]);
    for (size_t i = 0; i < scene->foliage.n; i++) {
        rf_box *box = &bounds[scene->foliage_object.at[i]];
        for (int k = 0; k < 3; k++) rf_box_grow(box, scene->foliage.at[i].top[k]);
        box->low.z = fmin(box->low.z, scene->foliage.at[i].bottom);
    }
    return bounds;
}
