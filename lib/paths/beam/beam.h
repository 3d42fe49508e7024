/* Beams: the states of the exact search and of the guided sampler.
 *
 * A state is a sequence of surfaces that rays from the transmitter really follow. Its beam is the last
 * image of the transmitter, and the lit part of the last surface, as convex windows. Windows may cover a
 * little more than is lit, and never less. */
#ifndef RF_PATHS_BEAM_BEAM_H
#define RF_PATHS_BEAM_BEAM_H

#include "physics/path/path.h"
#include "scene/geom/query.h"
#include "scene/model/scene.h"

#define RF_WINDOW_CORNERS 24
#define RF_LARGE_SCENE 1000 /* polygons: enough to share one link's work among threads */

typedef struct rf_children rf_children;

typedef struct rf_beam {
    rf_v3 image;
    const struct rf_beam *parent;  /* NULL for the root, which is the transmitter and shines everywhere */
    rf_children *_Atomic children; /* kept by an rf_tree; NULL until then */
    const rf_v2 *corner;           /* the windows' corners, in the surface's coordinates */
    const uint8_t *size;           /* how many corners each window has */
    uint32_t windows, surface;
    float low[2], high[2]; /* bounds of the windows */
    uint8_t order;
    uint8_t kind; /* RF_REFLECTION, or RF_TRANSMISSION for a beam that has crossed its surface */
    bool kept;    /* whether a tree owns it */
} rf_beam;

/* What the guided sampler needs to know of a beam's lit region. Rotating the scene rotates it. */
typedef struct {
    rf_v3 centre;
    rf_hit ahead; /* of the ray from the image through the centre */
    float area, solid_angle;
    float half_azimuth; /* radians */
    float slope[2];     /* the least and greatest rise over run of its rays */
} rf_outline;

/* The children of a state, in the order of their surfaces. One allocation: release it with free(). */
struct rf_children {
    size_t count, bytes;
    rf_outline *outline; /* one for each child, if they were asked for */
    rf_beam child[];
};

static inline rf_beam rf_beam_root(rf_v3 tx) {
    return (rf_beam){.image = tx, .surface = RF_ABSENT};
}

/* The children of this state: one beam for each surface that it lights. They point to `beam`. */
rf_children *rf_beam_children(const rf_surfaces *surfaces, const rf_beam *beam, bool outlined);

/* Whether a point is in the beam's cone and beyond its windows. Nothing is said of what lies between. */
bool rf_beam_covers(const rf_surfaces *surfaces, const rf_beam *beam, rf_v3 point);

/* A beam that no tree keeps, and that borrows another's windows. */
static inline rf_beam rf_beam_copy(const rf_beam *b) {
    return (rf_beam){b->image,
                     b->parent,
                     NULL,
                     b->corner,
                     b->size,
                     b->windows,
                     b->surface,
                     {b->low[0], b->low[1]},
                     {b->high[0], b->high[1]},
                     b->order,
                     b->kind,
                     false};
}

/* The beam that goes on through the surface off which a child reflects. It keeps the image that lit it. */
static inline rf_beam rf_beam_through(const rf_beam *child) {
    rf_beam through = rf_beam_copy(child);
    through.image = child->parent->image;
    through.kind = RF_TRANSMISSION;
    return through;
}

rf_outline rf_beam_outline(const rf_surfaces *surfaces, const rf_beam *beam);
/* Likewise, but it does not look ahead. */
rf_outline rf_beam_shape(const rf_surfaces *surfaces, const rf_beam *beam);

#endif
