#include "files/stream/site_codec.h"

#include "core/limits.h"
#include "core/text.h"

void rf_main_lobe_encode(rf_main_lobe beam, rf_dict *dict) {
    rf_dict_number(dict, "gain", beam.gain);
    rf_dict_number(dict, "beamwidth", beam.width);
    rf_dict_number(dict, "vertical_beamwidth", beam.height);
}

rf_main_lobe rf_main_lobe_decode(rf_fields *fields) {
    const rf_main_lobe beam = {rf_field_number(fields, "gain", 0), rf_field_number(fields, "beamwidth", 0),
                               rf_field_number(fields, "vertical_beamwidth", 0)};
    if (!rf_main_lobe_is_sound(beam)) fields->bad = "beamwidth";
    return beam;
}

static void encode_site(const rf_site *site, rf_bytes *out) {
    rf_dict record = rf_dict_open(out);
    rf_dict_text(&record, "name", site->name);
    rf_dict_number(&record, "x", site->at.x);
    rf_dict_number(&record, "y", site->at.y);
    rf_dict_number(&record, "z", site->at.z);
    rf_dict_number(&record, "yaw", site->turn.x);
    rf_dict_number(&record, "pitch", site->turn.y);
    if (site->electrical_tilt != 0) rf_dict_number(&record, "electrical_tilt", site->electrical_tilt);
    if (!isnan(site->power)) rf_dict_number(&record, "power", site->power);
    if (site->frequency > 0) rf_dict_number(&record, "frequency", site->frequency);
    rf_dict_text(&record, "antenna", rf_pattern_names[site->pattern]);
    if (site->pattern == RF_MEASURED) rf_dict_count(&record, "pattern", site->cuts);
    if (site->pattern == RF_PANEL) rf_main_lobe_encode(site->beam, &record);
    if (site->antenna && *site->antenna) rf_dict_text(&record, "pattern_name", site->antenna);
    if (*site->polarisation) rf_dict_text(&record, "polarization", site->polarisation);
    if (site->feeder_loss != 0) rf_dict_number(&record, "feeder_loss", site->feeder_loss);
    if (site->has_eirp) rf_dict_number(&record, "eirp", site->eirp);
    if (site->has_load) rf_dict_number(&record, "load", site->load);
    if (site->is_off) rf_dict_count(&record, "off", 1);
    if (site->is_fixed) rf_dict_count(&record, "fixed", 1);
    if (site->row && *site->row) rf_dict_text(&record, "row", site->row);
}

void rf_sites_encode(const rf_scene *scene, rf_dict *dict, rf_bytes *out) {
    const rf_site_conventions *conventions = &scene->sites.conventions;
    if (conventions->on_roofs) rf_dict_count(dict, "sites_on_roofs", 1);
    if (conventions->anticlockwise) rf_dict_count(dict, "msi_anticlockwise", 1);
    if (rf_limits_sites(conventions))
        rf_dict_array(dict, "sites_within", &conventions->within, sizeof conventions->within);
    if (!scene->sites.site.n) return;
    if (scene->sites.cuts.n)
        rf_dict_array(dict, "patterns", scene->sites.cuts.at, scene->sites.cuts.n * sizeof(rf_cuts));
    msgpack_pack_array(rf_dict_key(dict, "sites"), scene->sites.site.n);
    RF_EACH(const rf_site, site, scene->sites.site) encode_site(site, out);
}

static bool decode_antenna(const rf_site_table *table, rf_fields *fields, rf_site *site) {
    char *antenna = rf_field_text(fields, "antenna"), *polarisation = rf_field_text(fields, "polarization");
    const int pattern =
        *antenna ? rf_find_word(RF_PATTERN_WORDS "|measured|table|panel", "|", antenna) : RF_ISOTROPIC;
    const bool is_polarised = !*polarisation || rf_site_polarise(site, polarisation);
    free(antenna);
    free(polarisation);
    site->pattern = (rf_pattern)RF_MAX(pattern, 0);
    site->cuts = (uint32_t)rf_field_count(fields, "pattern", 0, UINT32_MAX);
    if (pattern == RF_MEASURED) site->antenna = rf_field_text(fields, "pattern_name");
    if (pattern == RF_PANEL) site->beam = rf_main_lobe_decode(fields);
    return is_polarised && pattern >= 0 && pattern != RF_GAIN_TABLE &&
           (pattern != RF_MEASURED || site->cuts < table->cuts.n);
}

static bool decode_site(rf_site_table *table, const msgpack_object *value) {
    rf_fields fields = rf_fields_of(value);
    rf_site site = {.name = rf_field_text(&fields, "name"), .row = rf_field_text(&fields, "row")};
    site.at = rf_vec(rf_field_number(&fields, "x", 0), rf_field_number(&fields, "y", 0),
                     rf_field_number(&fields, "z", 0));
    site.turn = rf_vec(rf_field_number(&fields, "yaw", 0), rf_field_number(&fields, "pitch", 0), 0);
    site.electrical_tilt = rf_field_number(&fields, "electrical_tilt", 0);
    site.power = rf_field_number(&fields, "power", NAN);
    site.frequency = rf_field_number(&fields, "frequency", 0);
    site.feeder_loss = rf_field_number(&fields, "feeder_loss", 0);
    site.has_eirp = !isnan(site.eirp = rf_field_number(&fields, "eirp", NAN));
    site.has_load = !isnan(site.load = rf_field_number(&fields, "load", NAN));
    site.is_off = rf_field_count(&fields, "off", 0, 1);
    site.is_fixed = rf_field_count(&fields, "fixed", 0, 1);
    const bool has_antenna = decode_antenna(table, &fields, &site);
    RF_PUSH(table->site, site);
    const bool in_band =
        site.frequency == 0 || (site.frequency >= RF_LEAST_FREQUENCY && site.frequency <= RF_MOST_FREQUENCY);
    const double loudest = fmax(fmax(fabs(site.power), fabs(site.eirp)), fabs(site.feeder_loss));
    return !fields.bad && has_antenna && in_band && rf_point_valid(site.at) && loudest <= RF_MOST_DECIBELS &&
           fabs(site.electrical_tilt) <= RF_MOST_TILT && !(site.load < 0 || site.load > 1);
}

void rf_sites_decode(rf_scene *scene, rf_fields *fields) {
    rf_site_table *table = &scene->sites;
    size_t count;
    const char *data = rf_field_array(fields, "patterns", sizeof(rf_cuts), &count);
    if (count) RF_APPEND(table->cuts, data, count);
    RF_EACH(const rf_cuts, pattern, table->cuts)
        if (!rf_cuts_are_sound(pattern)) fields->bad = "patterns";
    table->conventions =
        (rf_site_conventions){.on_roofs = rf_field_count(fields, "sites_on_roofs", 0, 1),
                              .anticlockwise = rf_field_count(fields, "msi_anticlockwise", 0, 1)};
    data = rf_field_array(fields, "sites_within", sizeof(rf_rectangle), &count);
    if (count) memcpy(&table->conventions.within, data, sizeof(rf_rectangle));
    const msgpack_object *sites = rf_field(fields, "sites", MSGPACK_OBJECT_ARRAY);
    for (size_t i = 0; sites && !fields->bad && i < sites->via.array.size; i++)
        if (i == RF_MAX_SITES || !decode_site(table, &sites->via.array.ptr[i])) fields->bad = "sites";
}
