/* The limits that rayflow(7) states. Readers check sizes against them before they allocate. */
#ifndef RF_CORE_LIMITS_H
#define RF_CORE_LIMITS_H

#define RF_MAX_ORDER 12
#define RF_MAX_FACETS 50000000u
#define RF_MAX_VERTICES 150000000u
#define RF_MAX_MATERIALS 65535u
#define RF_MAX_LINKS 1000000000000ull
#define RF_MAX_CELLS 400000000u
#define RF_MAX_SHARDS 1000000u
#define RF_MAX_COORDINATE 1e8      /* metres */
#define RF_MAX_RECORD (128u << 20) /* bytes of one stream record */
#define RF_BATCH_LINKS 4096u

#endif
