/* A Mitsuba scene file as a tree of elements, with its includes and $defaults resolved. */
#ifndef RF_IMPORT_MITSUBA_TREE_H
#define RF_IMPORT_MITSUBA_TREE_H

#include "import/xml.h"

typedef struct rf_element {
    const char *name, *file;
    const char *const *attribute;
    size_t line;
    struct rf_element *child, *next;
} rf_element;

typedef struct {
    rf_element *first; /* the children of <scene>, those of included files among them */
    RF_VEC(void *) owned;
} rf_element_tree;

/* The tree is to be freed even on failure. */
bool rf_element_tree_read(rf_element_tree *tree, rf_source *source, rf_error *err);
void rf_element_tree_free(rf_element_tree *tree);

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

#endif
