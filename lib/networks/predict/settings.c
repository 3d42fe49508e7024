#include "networks/predict/settings.h"

#include "files/import/calibration_file.h"
#include "files/stream/antenna_codec.h"
#include "files/stream/rules_codec.h"

void rf_prediction_settings_encode(const rf_prediction_settings *s, rf_dict *dict, rf_bytes *out) {
    rf_rules_encode(&s->rules, dict);
    rf_dict_count(dict, "near_walls", (uint64_t)s->rules.near_walls);
    rf_dict_count(dict, "search", s->method);
    rf_dict_count(dict, "estimates", s->estimates);
    rf_dict_count(dict, "rx_turned", s->rx_is_turned);
    rf_dict_key(dict, "rx_antenna");
    rf_antenna_encode(&s->rx, out);
    if (!s->calibration) return;
    char *text = rf_strndup(s->calibration->text.at, s->calibration->text.n);
    rf_dict_text(dict, "calibration", text);
    free(text);
}

static bool parse_calibration(rf_prediction_settings *s, char *text, const char *name, rf_error *err) {
    rf_bytes bytes = {text, strlen(text), strlen(text) + 1};
    if (bytes.n) s->calibration = rf_zalloc(1, sizeof *s->calibration);
    bool ok = !bytes.n || rf_parse_calibration(&bytes, name, s->calibration, err);
    free(bytes.at);
    return ok;
}

static bool decode(rf_prediction_settings *s, rf_fields *fields, const char *calibration, rf_error *err) {
    *s = (rf_prediction_settings){.rules = rf_rules_decode(fields)};
    s->rules.near_walls = (int)rf_field_count(fields, "near_walls", 0, INT32_MAX);
    s->method = (rf_search_method)rf_field_count(fields, "search", RF_SEARCH_EXACT, RF_SEARCH_LEARNED);
    s->estimates = rf_field_count(fields, "estimates", 0, 1);
    s->rx_is_turned = rf_field_count(fields, "rx_turned", 0, 1);
    if (!rf_antenna_decode(rf_field(fields, "rx_antenna", MSGPACK_OBJECT_MAP), &s->rx))
        fields->bad = "rx_antenna";
    return parse_calibration(s, rf_field_text(fields, "calibration"), calibration, err);
}

bool rf_prediction_settings_decode(rf_prediction_settings *s, rf_fields *fields, rf_error *err) {
    return decode(s, fields, "the predictions' calibration", err);
}

static rf_bytes packed(const rf_prediction_settings *s) {
    rf_bytes bytes = {0};
    rf_dict dict = rf_dict_open(&bytes);
    rf_prediction_settings_encode(s, &dict, &bytes);
    return bytes;
}

/* The copy is made by way of their record, so that stored settings are just those that were used. */
rf_prediction_settings rf_prediction_settings_of(const rf_search_settings *search, const rf_radio *radio) {
    rf_prediction_settings borrowed = {.rules = search->rules,
                                       .method = search->method,
                                       .estimates = search->estimates,
                                       .rx = radio->rx,
                                       .rx_is_turned = radio->rx_stated.turn,
                                       .calibration = radio->calibration},
                           copy;
    borrowed.rules.frequency = 0;
    rf_bytes bytes = packed(&borrowed);
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    msgpack_object record = {0};
    rf_error unread;
    rf_unpack(bytes.at, bytes.n, zone, &record, &unread);
    rf_fields fields = rf_fields_of(&record);
    decode(&copy, &fields, radio->calibration ? radio->calibration->name : "", &unread);
    msgpack_zone_free(zone);
    free(bytes.at);
    return copy;
}

void rf_prediction_settings_free(rf_prediction_settings *s) {
    rf_antenna_free(&s->rx);
    if (s->calibration) rf_calibration_free(s->calibration);
    free(s->calibration);
    *s = (rf_prediction_settings){0};
}

bool rf_prediction_settings_agree(const rf_prediction_settings *a, const rf_prediction_settings *b) {
    rf_prediction_settings other = *b;
    other.rules.physics.distrust = a->rules.physics.distrust;
    rf_bytes first = packed(a), second = packed(&other);
    const bool agree = first.n == second.n && !memcmp(first.at, second.at, first.n);
    free(first.at);
    free(second.at);
    return agree;
}

void rf_listen_as(rf_radio *radio, const rf_prediction_settings *s) {
    radio->rx = s->rx;
    radio->rx_stated = (rf_stated){.turn = s->rx_is_turned};
    radio->calibration = s->calibration;
}
