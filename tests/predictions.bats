# Masts that are traced once, and mapped with any antennas.
load helpers

@test "turned panels, steered arrays and both polarisations are close to their links" {
    not_sanitized
    check predictions antennas
}

@test "so is a map with a directional receiver, trust and a calibration" {
    not_sanitized
    check predictions corrections
}

@test "joined predictions equal one run, and one more mast lowers no cell" { check predictions joins; }
@test "--sites turns, removes and adds sectors as a fresh run would" { check predictions sites; }
@test "a mast in the clear serves its cells beside six behind a wood" {
    not_sanitized
    check predictions wood
}
@test "--against compares what --show names" { check predictions against; }
@test "the Python reader's directions add up to covmap's gains" { check predictions reader; }
@test "a prediction that is cut, damaged or at odds with another is refused" { check predictions damage; }
@test "a grid at two times of a motion is refused" { check predictions motion; }
@test "the example Makefile traces only new masts" { check predictions makefile "$EXAMPLES"; }
@test "cluster shards of masts and strips give the map of one run" { check predictions cluster "$ROOT/pipelines/cluster"; }
@test "receivers over a transmitter get the paths that each gets alone" { check predictions upstairs; }

@test "Python maps a prediction again, and no call depends on those before it" {
    not_sanitized
    check predictions python
}

@test "False turns every switch off, also under a preset" {
    not_sanitized
    check predictions switches
}
