#include "networks/map/quantity.h"

const rf_quantity_names rf_quantities[RF_QUANTITIES] = {
    {"gain", "gain_db", "Path gain", "gain (dB)", 4},
    {"power", "power_dbm", "Received power", "power (dBm)", 4},
    {"server", "server", "Best server", "transmitter", 0},
    {"sinr", "sinr_db", "SINR", "SINR (dB)", 4},
    {"paths", "paths", "Paths", "paths", 0},
    {"kind", "kind", "Main kind of path", "", 0},
    {"delay_spread", "delay_spread_ns", "RMS delay spread", "delay spread (ns)", 3},
    {"rsrp", "rsrp_dbm", "RSRP", "RSRP (dBm)", 4},
    {"rsrq", "rsrq_db", "RSRQ", "RSRQ (dB)", 4},
    {"throughput", "throughput_mbps", "Throughput", "throughput (Mbit/s)", 4},
    {"uplink", "uplink_mbps", "Uplink throughput", "uplink (Mbit/s)", 4},
    {"overlap", "overlap", "Sectors within 6 dB", "sectors", 0},
    {"probability", "probability", "Coverage probability", "probability", 5},
    {"field", "field_v_m", "Field strength", "field (V/m)", -1},
    {"exposure", "icnirp_share", "Exposure", "share of the ICNIRP limit", -1}};

bool rf_map_has(const rf_coverage_options *o, rf_quantity quantity) {
    if (quantity == RF_SHOW_RSRP || quantity == RF_SHOW_RSRQ)
        return o->air.technology == RF_LTE || o->air.technology == RF_NR;
    if (quantity == RF_SHOW_THROUGHPUT || quantity == RF_SHOW_UPLINK) return o->air.technology;
    return (quantity != RF_SHOW_FIELD && quantity != RF_SHOW_EXPOSURE) || o->gives_field;
}

double rf_cell_sinr(const rf_coverage *map, const rf_cell *cell) {
    return cell->best > 0 ? cell->best / (cell->loaded_others + map->server.at[cell->server].noise) : 0;
}

static bool counts_something(rf_quantity quantity) {
    return quantity == RF_SHOW_GAIN || quantity >= RF_SHOW_THROUGHPUT;
}

double rf_coverage_value(const rf_coverage *map, size_t index, rf_quantity quantity) {
    const rf_cell *cell = &map->cell.at[index];
    if (cell->is_absent || !rf_map_has(&map->options, quantity)) return NAN;
    if (quantity == RF_SHOW_PATHS) return cell->paths;
    if (quantity == RF_SHOW_FIELD) return sqrt(RF_FREE_SPACE_IMPEDANCE * cell->density);
    if (quantity == RF_SHOW_EXPOSURE) return cell->exposure;
    if (!(cell->best > 0)) return counts_something(quantity) ? 0 : NAN;
    const rf_server *server = &map->server.at[cell->server];
    const rf_carrier_plan *carrier = &server->carrier;
    switch (quantity) {
    case RF_SHOW_GAIN: return cell->best / server->power;
    case RF_SHOW_POWER: return rf_decibels(cell->best);
    case RF_SHOW_SERVER: return cell->server;
    case RF_SHOW_KIND: return cell->kind;
    case RF_SHOW_SPREAD: return 1e9 * cell->spread;
    case RF_SHOW_RSRP: return rf_decibels(rf_rsrp(carrier, cell->best));
    case RF_SHOW_RSRQ:
        return rf_decibels(rf_rsrq(carrier, (rf_received_powers){cell->best, cell->others, server->load,
                                                                 cell->loaded_others, server->noise}));
    case RF_SHOW_THROUGHPUT: return rf_downlink_rate(carrier, rf_cell_sinr(map, cell)) / 1e6;
    case RF_SHOW_UPLINK: return rf_uplink_rate(carrier, cell->best / server->power * server->feeders) / 1e6;
    case RF_SHOW_OVERLAP: return cell->overlap;
    case RF_SHOW_PROBABILITY:
        return erfc((map->options.threshold - rf_decibels(cell->best)) / (M_SQRT2 * map->options.sigma)) / 2;
    default: return rf_decibels(rf_cell_sinr(map, cell));
    }
}
