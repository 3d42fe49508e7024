/* A Mitsuba scene file as a tree of elements, with its includes and $defaults resolved. */
#ifndef RF_FILES_IMPORT_MITSUBA_TREE_H
#define RF_FILES_IMPORT_MITSUBA_TREE_H

#include "files/import/xml.h"

typedef struct rf_element {
    const char *name, *file;
    const char *const *attribute;
    size_t line;
    struct rf_element *child, *next;
} rf_element;

typedef struct {
    rf_element *first; /* the children of <scene>, those of included files among them */
    const char *main_file;
    RF_VEC(const char *) folder; /* of each <path> */
    RF_VEC(void *) owned;
} rf_element_tree;

/* The tree is to be freed even on failure. */
bool rf_element_tree_read(rf_element_tree *tree, rf_source_file *source, rf_error *err);
void rf_element_tree_free(rf_element_tree *tree);

/* Looks where Mitsuba does: in each <path>, the latest first, and beside the main file. Failing those, beside
 * the file that names it. The caller frees the result. */
char *rf_element_tree_find(const rf_element_tree *tree, const char *file, const char *name);

/* An attribute, or "". */
const char *rf_element_get(const rf_element *element, const char *attribute);
bool rf_element_is(const rf_element *element, const char *name);
/* The child whose `name` attribute is this, or NULL. */
const rf_element *rf_element_property(const rf_element *element, const char *name);
/* Puts the element's file, line and id before the message. Returns false. */
bool rf_element_blame(const rf_element *element, rf_error *err);

/* An affine map: three rows of four. */
typedef struct {
    double m[3][4];
} rf_transform;

extern const rf_transform rf_identity;
rf_transform rf_transform_then(const rf_transform *first, const rf_transform *second);
rf_v3 rf_transform_point(const rf_transform *transform, rf_v3 point);
/* The shape's `to_world`, or the identity. */
bool rf_element_transform(const rf_element *shape, rf_transform *transform, rf_error *err);

/* Takes what one <bsdf> says of a material, as Sionna would. Properties that have no effect are added to a
 * list. */
bool rf_read_bsdf(const rf_element *bsdf, rf_material *material, rf_bytes *ignored, rf_error *err);
void rf_note_ignored(rf_bytes *ignored, const rf_element *property, const char *where);

#endif
