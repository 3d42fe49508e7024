# Sites, objects, and maps of whole networks.
load helpers

@test "a planner's table gives each sector its antenna, power and frequency" { check networks sites; }
@test "a table's units are read from its headings or the row under them" { check networks units; }
@test "a log's rows find their cells by the columns that have values" { check networks logs; }
@test "electrical tilt is a cone, and counts once" { check networks tilts; }
@test "antennas far under the ground, and outputs of one name, draw a message" { check networks buried; }
@test "objects keep their names, and --role changes what they are" { check networks roles; }
@test "a table of times moves objects, and gives their Doppler shifts" { check networks motion; }

@test "an estimated map is close to its links, and --exact-cells equals them" {
    not_sanitized
    check networks estimates
}

@test "a long row of masts is close to its links, in any strips" {
    not_sanitized
    check networks far_masts
}

@test "a transmitter under its receivers or indoors has an estimated map that is close to its links" {
    not_sanitized
    check networks low_transmitter
}

@test "an estimated map depends on neither threads nor strips" {
    not_sanitized
    check networks strips
}

@test "a street map is close to its links, and says which search ran" {
    not_sanitized
    check networks streets
}

@test "a street prediction serves a sector that looks away from its cells" { check networks behind_a_sector; }
