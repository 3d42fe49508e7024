#include "files/import/links_file.h"

#include "core/text.h"
#include "files/import/link_table.h"

/* Without sites, a transmitter is known by what the table calls it and by where it stands. */
typedef struct {
    rf_name label;
    rf_v3 at;
} identity;

typedef struct {
    rf_links *links;
    const rf_scene *scene;
    rf_link_defaults defaults;
    rf_table identities;
    rf_indices numbers; /* that the rows state, as long as all do */
    size_t without_fix, foreign;
    rf_bytes foreign_cells;
    bool *is_identified; /* each site, once a row has given its name or its identity */
    rf_indices by_pci;   /* the rows that give an unknown identity, and a site's PCI */
} reader;

static bool is_number(const char *text, uint32_t *number) {
    const size_t most_digits = 9;
    size_t digits = strspn(text, "0123456789");
    *number = (uint32_t)strtoul(text, NULL, 10);
    return digits && digits <= most_digits && !text[digits];
}

/* A log also holds other operators' and far cells, so a cell that is no site only leaves its row out. */
static bool find_site(reader *r, const rf_link_table *t, rf_listed_link *link, rf_error *err) {
    const char *name = rf_table_text(t, RF_COLUMN_TRANSMITTER), *cell = rf_table_text(t, RF_COLUMN_CELL),
               *pci = rf_table_text(t, RF_COLUMN_PCI);
    bool named = rf_table_has(t, RF_COLUMN_TRANSMITTER);
    r->links->unpaired = !named && !rf_table_has(t, RF_COLUMN_CELL) && !rf_table_has(t, RF_COLUMN_PCI);
    if (r->links->unpaired) return true;
    uint32_t number;
    link->transmitter = rf_find_site(r->defaults.sites, named ? name : cell, named ? "" : pci);
    if (named && link->transmitter == RF_ABSENT && is_number(name, &number) &&
        number < r->scene->sites.site.n)
        link->transmitter = number;
    if (link->transmitter == RF_SEVERAL_SITES)
        return rf_fail(err, "several sites are called \"%.80s\"; give each its own name or cell_id",
                       named   ? name
                       : *cell ? cell
                               : pci);
    if (link->transmitter != RF_ABSENT && !named && !rf_is_no_value(cell)) {
        if (rf_find_site(r->defaults.sites, cell, "") != RF_ABSENT)
            r->is_identified[link->transmitter] = true;
        else RF_PUSH(r->by_pci, (uint32_t)r->links->row.n);
    }
    if (link->transmitter != RF_ABSENT) return true;
    if (!r->foreign++) rf_list_name(&r->foreign_cells, *cell ? cell : pci);
    return !named ||
           rf_fail(err, "no site is called \"%.80s\"; give a name from --sites, or its row's number from 0",
                   name);
}

static void number_transmitter(reader *r, const rf_link_table *t, rf_listed_link *link) {
    const char *label = rf_table_text(t, RF_COLUMN_TRANSMITTER);
    uint32_t number;
    link->transmitter = rf_table_add(&r->identities, &(identity){rf_name_of(label), link->tx});
    if (is_number(label, &number)) RF_PUSH(r->numbers, number);
}

static bool read_motion(reader *r, const rf_link_table *t, rf_error *err) {
    double v[6] = {0};
    for (int k = 0; k < 6; k++) {
        *(k < 3 ? &r->links->has_turns : &r->links->has_velocities) |= rf_table_has(t, RF_COLUMN_RX_TURN + k);
        if (!rf_table_number(t, RF_COLUMN_RX_TURN + k, &v[k], err)) return false;
    }
    if (r->links->has_turns || r->links->has_velocities)
        RF_PUSH(r->links->motion, (rf_receiver_motion){{v[0], v[1], v[2]}, {v[3], v[4], v[5]}});
    return true;
}

static bool read_link(const rf_link_table *t, void *context, rf_error *err) {
    reader *r = context;
    if (r->defaults.tx && rf_table_has(t, 0))
        return rf_fail(err, "the table has its own transmitters; leave out --tx");
    if (r->defaults.sites && rf_table_has(t, 0) && !rf_table_has(t, RF_COLUMN_TRANSMITTER))
        return rf_fail(err, "the table has its own transmitters; leave out --sites, or name the sites in a "
                            "column called transmitter");
    if (r->defaults.height && rf_table_has(t, RF_COLUMN_RX + 2))
        return rf_fail(err, "the table has its own heights; leave out --height");
    if (!read_motion(r, t, err)) return false;
    if (rf_row_has_no_fix(t)) {
        r->without_fix++;
        RF_PUSH(r->links->row, (rf_listed_link){.transmitter = RF_ABSENT});
        return true;
    }
    double v[RF_COORDINATES] = {[RF_COLUMN_RX + 2] = r->defaults.height ? *r->defaults.height : 0};
    for (int k = 0; k < RF_COORDINATES; k++)
        if (t->needed[k] && !rf_table_number(t, k, &v[k], err)) return false;
    rf_listed_link link = {
        r->defaults.tx ? *r->defaults.tx : rf_vec(v[0], v[1], v[2]), {v[3], v[4], v[5]}, 0};
    if ((t->degrees[0] && t->needed[0] && !rf_place_antenna(r->scene, &link.tx, err)) ||
        (t->degrees[1] && !rf_place_antenna(r->scene, &link.rx, err)))
        return false;
    if (!r->defaults.sites) number_transmitter(r, t, &link);
    else if (!find_site(r, t, &link, err)) return false;
    RF_PUSH(r->links->row, link);
    return true;
}

/* Numbers that count from 0, as the tools write them, are kept. Any others are only labels. */
static void keep_stated_numbers(const reader *r) {
    bool from_zero = false;
    RF_EACH(const uint32_t, number, r->numbers) from_zero |= !*number;
    if (!from_zero || r->numbers.n + r->without_fix != r->links->row.n) return;
    const uint32_t *number = r->numbers.at;
    RF_EACH(rf_listed_link, link, r->links->row)
        if (link->transmitter != RF_ABSENT) link->transmitter = *number++;
}

/* PCIs are reused. If the log knows a site by its identity, a row with another identity is of another cell.
 */
static void leave_out_namesakes(const reader *r, const char *path) {
    size_t namesakes = 0;
    RF_EACH(const uint32_t, row, r->by_pci) {
        rf_listed_link *link = &r->links->row.at[*row];
        if (!r->is_identified[link->transmitter]) continue;
        link->transmitter = RF_ABSENT;
        namesakes++;
    }
    if (namesakes)
        rf_warn("%s: %zu rows have a site's PCI but another cell's identity, and were left out", path,
                namesakes);
}

bool rf_parse_links(rf_links *links, rf_source_file *source, char decimal, const rf_scene *scene,
                    rf_link_defaults defaults, rf_error *err) {
    bool needs_tx = !defaults.tx && !defaults.sites;
    rf_link_table t = {decimal, .needed = {needs_tx, needs_tx, needs_tx, true, true, !defaults.height},
                       .scene = scene};
    const char *needs =
        needs_tx ? "the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, in metres, or those of the receivers and --tx"
                 : "rx_x,rx_y or lat,lon, and rx_z or --height";
    reader r = {links, scene, defaults, .identities.key_size = sizeof(identity)};
    r.is_identified = rf_zalloc(scene->sites.site.n, sizeof *r.is_identified);
    links->at_sites = defaults.sites;
    bool ok = rf_read_rows(&t, source, needs, read_link, &r, err);
    if (ok) keep_stated_numbers(&r);
    if (ok) leave_out_namesakes(&r, source->path);
    if (ok && !links->row.n) rf_warn("%s: has a header, but no links", source->path);
    if (ok && r.without_fix)
        rf_warn("%s: %zu rows have no position, and were left out", source->path, r.without_fix);
    if (ok && r.foreign && r.foreign + r.without_fix == links->row.n)
        ok = rf_fail(err,
                     "%s: none of its cells, such as %s, is a site; give the table of sites a column called "
                     "pci or cell_id, or those names",
                     source->path, r.foreign_cells.at);
    else if (ok && r.foreign)
        rf_warn("%s: %zu rows are of cells that are no site, such as %s, and were left out", source->path,
                r.foreign, r.foreign_cells.at);
    rf_table_free(&r.identities);
    free(r.is_identified);
    free(r.by_pci.at);
    free(r.numbers.at);
    free(r.foreign_cells.at);
    free(t.unused.at);
    return ok;
}

void rf_links_free(rf_links *links) {
    free(links->row.at);
    free(links->motion.at);
}
