/* A transmitter's record, as a table of sites gives it. Transmitter number n has record n. */
#ifndef RF_SCENE_MODEL_SITE_H
#define RF_SCENE_MODEL_SITE_H

#include "core/memory.h"
#include "scene/geom/rectangle.h"
#include "scene/geom/vec.h"

#include <stdbool.h>

#define RF_MAX_SITES 20000u
#define RF_MOST_TILT 90.0 /* degrees */
#define RF_CUT_ANGLES 360
#define RF_MOST_DECIBELS 1e4 /* of any gain or power in a stream */

typedef enum {
    RF_ISOTROPIC,
    RF_SHORT_DIPOLE,
    RF_HALF_WAVE_DIPOLE,
    RF_TR38901,
    RF_MEASURED,
    RF_GAIN_TABLE,
    RF_PANEL,
    RF_PATTERNS
} rf_pattern;
extern const char *const rf_pattern_names[RF_PATTERNS];
#define RF_PATTERN_WORDS "iso|dipole|hw-dipole|tr38901"

#define RF_ALL_ROUND 360.0 /* degrees: the width of a beam that has none */

/* An antenna that is known only by its data sheet. */
typedef struct {
    double gain;          /* dBi */
    double width, height; /* degrees between the half-power points, in plan and upright */
} rf_main_lobe;

static inline bool rf_main_lobe_is_sound(rf_main_lobe beam) {
    const double narrowest = 0.1, most_gain = 100;
    return fabs(beam.gain) <= most_gain && fmin(beam.width, beam.height) >= narrowest &&
           fmax(beam.width, beam.height) <= RF_ALL_ROUND;
}

/* One or two, each with its parts along the zenith and the azimuth direction. */
typedef struct {
    int count;
    rf_v2 slant[2];
} rf_polarisation;

/* From V, H, VH, cross, a slant in degrees, or a planner's words for those. */
bool rf_parse_polarisation(const char *text, rf_polarisation *polarisation);

typedef double rf_cut[RF_CUT_ANGLES];

/* Two cuts of a pattern, in dB under its peak, at whole degrees: clockwise from the boresight seen from
 * above, and downwards from the horizon in front. */
typedef struct {
    double gain; /* dBi */
    rf_cut horizontal, vertical;
    double azimuth, tilt; /* of the beam's peak, where the cuts meet; see rf_cuts_find_peak */
} rf_cuts;

/* A pattern over the whole sphere. Its rows are even steps from straight up to straight down. Its columns are
 * even steps round, anticlockwise from the boresight. No site has one. */
typedef struct {
    size_t zeniths, azimuths;
    double peak; /* dBi */
    double dbi[];
} rf_gain_table;

#define RF_MAX_CUT_ROWS 36000
typedef RF_VEC(rf_v2) rf_cut_rows; /* each an angle from 0 up to 360 degrees, and a loss */

/* It sorts the rows. */
void rf_resample_cut(rf_cut_rows *rows, double cut[RF_CUT_ANGLES]);
void rf_cuts_find_peak(rf_cuts *cuts);
/* For a pattern that comes from a stream. */
bool rf_cuts_are_sound(const rf_cuts *cuts);

/* For a file whose horizontal angles run anticlockwise. */
void rf_cuts_reverse(rf_cuts *cuts);

typedef struct {
    char *name;
    rf_v3 at;
    rf_v3 turn;             /* yaw, pitch and roll in degrees, in the scene's frame */
    double electrical_tilt; /* degrees down all the way round, beyond the pattern's own */
    double power;           /* dBm; NaN if the table does not say */
    double frequency;       /* Hz; 0 likewise */
    rf_pattern pattern;
    uint32_t cuts;         /* for RF_MEASURED, among the table's */
    char *antenna;         /* likewise, what the table calls that pattern; or NULL */
    rf_main_lobe beam;     /* for RF_PANEL */
    char polarisation[16]; /* as the table has it; empty if it does not say */
    double feeder_loss;    /* dB, between `power` and the antenna */
    bool has_eirp, has_load;
    double eirp; /* dBm, if the table gives that in place of a power */
    double load; /* the share of its resources that it uses */
    bool is_off, is_fixed;
    char *row; /* the user's headings and cells in turn, each ending in RF_CELL_END; or NULL */
} rf_site;

#define RF_CELL_END '\x1f'

static inline bool rf_has_same_antenna(const rf_site *a, const rf_site *b) {
    return a->pattern == b->pattern && (a->pattern != RF_MEASURED || a->cuts == b->cuts) &&
           (a->pattern != RF_PANEL || (a->beam.gain == b->beam.gain && a->beam.width == b->beam.width &&
                                       a->beam.height == b->beam.height));
}

/* False if the text names no polarisation. */
bool rf_site_polarise(rf_site *site, const char *text);

/* How the user's table was read, so that a later one can be read alike. */
typedef struct {
    bool on_roofs;       /* whether a height is counted from the roof where there is one */
    bool anticlockwise;  /* whether the horizontal angles of MSI files run that way */
    rf_rectangle within; /* rows outside it are left out, unless it is all zero */
} rf_site_conventions;

static inline bool rf_limits_sites(const rf_site_conventions *conventions) {
    return conventions->within.high.x > conventions->within.low.x;
}

/* Empty when zeroed. It owns its sites' texts. */
typedef struct {
    RF_VEC(rf_site) site;
    RF_VEC(rf_cuts) cuts; /* their measured patterns */
    rf_site_conventions conventions;
} rf_site_table;

/* Appends a copy of a site, and of its pattern if that is new. `from` is the table that has the pattern. */
void rf_sites_add(rf_site_table *table, const rf_site *site, const rf_site_table *from);
static inline bool rf_sites_state_power(const rf_site_table *table) {
    return table->site.n && !isnan(table->site.at->power);
}

/* Degrees down. */
static inline double rf_tilt_of_pattern(const rf_site_table *table, const rf_site *site) {
    return site->pattern == RF_MEASURED ? table->cuts.at[site->cuts].tilt : 0;
}

/* Its patterns keep their numbers. */
rf_site_table rf_sites_copy(const rf_site_table *table);
void rf_sites_free(rf_site_table *table);

#endif
