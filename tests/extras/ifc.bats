# IFC models. `make test-ifc` puts a python3 with IfcOpenShell on the path.
load ../helpers

@test "IFC 2x3 and 4 keep their storeys, openings, thicknesses and materials, in three languages" { check ifc houses; }

@test "a real house has a map of both floors" {
    need_shared
    scenegen -q "$SHARED/scenes/duplex/duplex.ifc" --floors --grid 1 | covmap -q --preset indoor --freq 2.4GHz -o map.csv
    holds "$(awk -F, 'NR > 1 && $6 == 1 && $8 > 0 && $NF == 1' map.csv | wc -l) > 80"
}
