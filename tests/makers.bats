# Files from vendors, cities and phones.
load helpers

@test "an MSI pattern meets its horizontal cut all the way round, either way" { check makers msi_cuts; }
@test "unsteered ports add in power" { check makers ports; }
@test "CityJSON parents, plants, closures and sequences" { check makers city_models; }
@test "OSM materials, garages and hipped roofs" { check makers map_tags; }
@test "drive-test logs: missing values, headings and cells" { check makers logs; }
@test "repeated options, a missing truth, and the scene of a .glb" { check makers options; }
