#include "interface/output/audit_output.h"

#include "files/import/sites_file.h"
#include "interface/output/sites_table.h"

static const char *const verdicts[] = {"cannot tell", "as stated", "points elsewhere"};

static double azimuth_of(const rf_scene *scene, const rf_audited_sector *sector, rf_v3 turn) {
    return rf_site_azimuth(scene, &(rf_site){.at = sector->at, .turn = turn});
}

static void put_name(const rf_scene *scene, const rf_audited_sector *sector, rf_bytes *out) {
    const rf_site *site = rf_scene_site(scene, sector->transmitter);
    if (site) rf_bytes_printf(out, "%s", site->name);
    else rf_bytes_printf(out, "transmitter %llu", (unsigned long long)sector->transmitter);
}

static void put_findings(const rf_audit *audit, const rf_scene *scene, const rf_audited_sector *s,
                         rf_bytes *out) {
    const double notable_tilt = 2; /* degrees */
    if (s->verdict == RF_POINTS_ELSEWHERE) {
        rf_bytes_printf(out, "  ");
        put_name(scene, s, out);
        rf_bytes_printf(out, " points elsewhere: to %.0f +- %.0f degrees, not %.0f\n",
                        azimuth_of(scene, s, s->turn), s->yaw_error, azimuth_of(scene, s, s->stated_turn));
    }
    if (fabs(s->turn.y - s->stated_turn.y) >= fmax(notable_tilt, 3 * s->tilt_error)) {
        rf_bytes_printf(out, "  ");
        put_name(scene, s, out);
        rf_bytes_printf(out, " is tilted by %.1f +- %.1f degrees, not %.1f\n", s->turn.y, s->tilt_error,
                        s->stated_turn.y + 0.0);
    }
    if (s->crossed_with == RF_ABSENT || &audit->sector.at[s->crossed_with] > s) return;
    rf_bytes_printf(out, "  ");
    put_name(scene, &audit->sector.at[s->crossed_with], out);
    rf_bytes_printf(out, " and ");
    put_name(scene, s, out);
    rf_bytes_printf(out, " look crossed: each points where the other should\n");
}

void rf_audit_summary(const rf_audit *audit, rf_scene *scene, rf_bytes *out) {
    size_t count[RF_COUNT(verdicts)] = {0}, aimless = 0;
    RF_EACH(const rf_audited_sector, s, audit->sector) {
        count[s->verdict]++;
        aimless += !rf_antenna_aims(&s->stated);
    }
    rf_bytes_printf(
        out,
        "audit: of %zu measured sectors, %zu point as stated and %zu do not; the drive cannot tell of %zu\n",
        audit->sector.n, count[RF_AS_STATED], count[RF_POINTS_ELSEWHERE], count[RF_CANNOT_TELL]);
    RF_EACH(const rf_audited_sector, s, audit->sector) put_findings(audit, scene, s, out);
    if (aimless)
        rf_bytes_printf(
            out, "  %zu have no pattern with a direction; give them an antenna, or gain_dbi and beamwidth\n",
            aimless);
    rf_bytes_printf(
        out,
        "  error on the fitted rows: %.2f dB with the stated antennas, and %.2f dB with the fitted ones\n",
        audit->error_before, audit->error_after);
    rf_bytes_printf(out, "What follows is with the fitted antennas, which have seen every row.\n");
}

static rf_site_table stated_sites(const rf_audit *audit, const rf_scene *scene) {
    rf_site_table table = rf_sites_copy(&scene->sites);
    for (size_t i = 0; !scene->sites.site.n && i < audit->sector.n; i++) {
        const rf_audited_sector *s = &audit->sector.at[i];
        const rf_pattern pattern = s->stated.pattern == RF_TR38901 ? RF_TR38901 : RF_ISOTROPIC;
        RF_PUSH(table.site, (rf_site){rf_format("%llu", (unsigned long long)s->transmitter), s->at,
                                      s->stated_turn, .power = NAN, .pattern = pattern});
    }
    return table;
}

static void record(const rf_audit *audit, const rf_audited_sector *s, rf_scene *scene,
                   const rf_site_table *table, rf_site *site) {
    const rf_site before = *site;
    if (s) {
        const double as_stated = RF_SAME_POINT; /* degrees, lost on the way through the antenna's axes */
        if (fabs(remainder(s->turn.x - site->turn.x, 360)) > as_stated) site->turn.x = s->turn.x;
        if (fabs(s->turn.y - site->turn.y) > as_stated) site->turn.y = s->turn.y;
    }
    if (s && audit->fits_widths && s->fitted.pattern == RF_PANEL) {
        site->pattern = RF_PANEL;
        site->beam = s->fitted.beam;
    }
    const bool had_row = site->row && *site->row;
    rf_site_record_changes(scene, table, site, &before);
    if (s && !had_row && !site->pattern) rf_site_set_number(site, "azimuth", rf_site_azimuth(scene, site), 1);
    rf_site_set_number(site, "azimuth_uncertainty", s ? s->yaw_error : NAN, 1);
    rf_site_set_number(site, "tilt_uncertainty", s ? s->tilt_error : NAN, 1);
    rf_site_set_text(site, "audit", s ? verdicts[s->verdict] : "not measured");
    rf_bytes other = {0};
    if (s && s->crossed_with != RF_ABSENT) put_name(scene, &audit->sector.at[s->crossed_with], &other);
    rf_site_set_text(site, "crossed_with", other.n ? other.at : "");
    free(other.at);
}

bool rf_write_audit(const rf_audit *audit, rf_scene *scene, const char *path, rf_error *err) {
    rf_site_table table = stated_sites(audit, scene);
    for (size_t i = 0; i < table.site.n; i++) {
        const rf_audited_sector *found = NULL;
        RF_EACH(const rf_audited_sector, s, audit->sector)
            if (scene->sites.site.n ? s->transmitter == i : s == &audit->sector.at[i]) found = s;
        record(audit, found, scene, &table, &table.site.at[i]);
    }
    const bool ok = rf_write_sites(scene, &table, path, err);
    rf_sites_free(&table);
    return ok;
}
