/* The limits that rayflow(7) states. Readers check sizes against them before they allocate. */
#ifndef RF_CORE_LIMITS_H
#define RF_CORE_LIMITS_H

#define RF_MAX_ORDER 12
#define RF_MAX_DIFFRACTIONS 2
#define RF_MAX_ROOFS 8 /* points of a rooftop leg, which do not count toward the order */
#define RF_MAX_POINTS (RF_MAX_ORDER + RF_MAX_ROOFS)
#define RF_MAX_FACETS 50000000u
#define RF_MAX_VERTICES 150000000u
#define RF_MAX_MATERIALS 65535u
#define RF_MAX_LINKS 1000000000000ull
#define RF_MAX_CELLS 400000000u
#define RF_MAX_SHARDS 1000000u
#define RF_MAX_COORDINATE 1e8      /* metres */
#define RF_MAX_RECORD (128u << 20) /* bytes of one stream record */
#define RF_LEAST_FREQUENCY 1e5     /* Hz */
#define RF_MOST_FREQUENCY 1e14
#define RF_BATCH_LINKS 4096u

#endif
