/* The course of a path over wedges: its edges and mirrors, without its points. Receivers that are near each
 * other have most of their courses in common, and following one takes no search. */
#ifndef RF_WEDGE_COURSE_H
#define RF_WEDGE_COURSE_H

#include "search/finder.h"

/* Equal courses have equal bytes. A mirror is named by the first facet of its surface. */
typedef struct {
    uint32_t order, facet[RF_MAX_ORDER];
    uint8_t kind[RF_MAX_ORDER], side[RF_MAX_ORDER];
} rf_course;

/* False unless the path has a wedge, and otherwise only reflects. */
bool rf_course_of(const rf_space *space, const rf_path *path, rf_course *course);

/* Adds the finder's path on that course, if it has one. */
void rf_follow_course(rf_finder *finder, const rf_course *course);

#endif
