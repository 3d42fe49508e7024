# Files from vendors, cities and phones.
load helpers

@test "an MSI pattern meets its horizontal cut all the way round, either way" { check makers msi_cuts; }
@test "unsteered ports add in power" { check makers ports; }
@test "CityJSON parents, plants, closures and sequences" { check makers city_models; }
@test "OSM materials, garages and hipped roofs" { check makers map_tags; }
@test "drive-test logs: missing values, headings and cells" { check makers logs; }
@test "repeated options, a missing truth, and the scene of a .glb" { check makers options; }
@test "rasters in feet, masked, askew, zipped, as XYZ and with a sea floor" { check registers rasters; }
@test "registers give their own heights, and their fields are no houses" {
    not_sanitized
    check registers buildings
}
@test "every kind of PBF gives the scene of the plain file, in a wood that holds the box" { check registers packed; }
@test "a site outside the box keeps the hills between, with no crack in the ground" {
    not_sanitized
    check registers surroundings
}
@test "data sheets, EIRP, polarisation and NSMA patterns in a table of sites" { check registers tables; }
@test "turning objects and each receiver's own velocity give Doppler shifts" {
    not_sanitized
    check registers turning
}
@test "a city model of buildings alone gets a ground" { check registers bare_city; }
