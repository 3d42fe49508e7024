#include "physics/radio/antenna.h"

#include "core/memory.h"

rf_antenna rf_plain_antenna(void) {
    return (rf_antenna){.polarisations = 1,
                        .slant = {{1, 0}},
                        .rows = 1,
                        .columns = 1,
                        .spacing = {0.5, 0.5},
                        .axis = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

rf_antenna rf_unknown_antenna(void) {
    rf_antenna antenna = rf_plain_antenna();
    antenna.is_unknown = true;
    return antenna;
}

bool rf_antenna_polarise(rf_antenna *antenna, const char *text) {
    rf_polarisation polarisation;
    if (!rf_parse_polarisation(text, &polarisation)) return false;
    antenna->polarisations = polarisation.count;
    memcpy(antenna->slant, polarisation.slant, sizeof antenna->slant);
    return true;
}

void rf_antenna_take_pattern(rf_antenna *antenna, const rf_site *site, const rf_site_table *table) {
    antenna->pattern = site->pattern;
    antenna->is_unknown = false;
    antenna->cuts = site->pattern == RF_MEASURED ? &table->cuts.at[site->cuts] : NULL;
    antenna->beam = site->beam;
}

double rf_site_gain(const rf_site *site, const rf_site_table *table) {
    rf_antenna antenna = rf_plain_antenna();
    rf_antenna_take_pattern(&antenna, site, table);
    return rf_decibels(rf_peak_gain(&antenna));
}

static double peak_of_element(const rf_antenna *antenna) {
    switch (antenna->pattern) {
    case RF_SHORT_DIPOLE: return 1.5;
    case RF_HALF_WAVE_DIPOLE: return 1.643;
    case RF_TR38901: return 6.31;
    case RF_MEASURED: return rf_from_decibels(antenna->cuts->gain);
    case RF_GAIN_TABLE: return antenna->table ? rf_from_decibels(antenna->table->peak) : 1;
    case RF_PANEL: return rf_from_decibels(antenna->beam.gain);
    default: return 1;
    }
}

double rf_peak_gain(const rf_antenna *antenna) {
    return peak_of_element(antenna) * antenna->rows * antenna->columns;
}

rf_antenna rf_one_element(rf_antenna antenna) {
    antenna.rows = antenna.columns = antenna.polarisations = 1;
    antenna.weight = NULL;
    antenna.steers = false;
    return antenna;
}
