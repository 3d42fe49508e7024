/* Transmitters on a picture: their colours, their directions and their names. */
#ifndef RF_INTERFACE_PLOT_SERVERS_H
#define RF_INTERFACE_PLOT_SERVERS_H

#include "interface/plot/figure.h"
#include "networks/map/coverage.h"

/* A colour for each, from its name alone, or else its number. The caller frees the result. */
uint32_t *rf_server_colours(const rf_coverage *map);
/* A name that fits a label, or else the number. The caller frees it. */
char *rf_server_label(const rf_coverage *map, size_t server);
/* A label is left out if it has no free place near its transmitter. */
void rf_draw_servers(const rf_axes *axes, const rf_coverage *map, const uint32_t *colours);

#endif
