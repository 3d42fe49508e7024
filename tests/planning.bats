# A planner's quantities, netplan, and the live map.
load helpers

@test "RSRP, RSRQ, rates, overlap, probability and exposure are those worked by hand" { check planning quantities; }
@test "zones, roads, classes and a GeoTIFF's system" { check planning zones; }
@test "a plan keeps to its limits and the user's columns, on any threads, and its table gives its figures" { check planning limits; }
@test "the best 5 of 20 masts are within 1 % of trying all, and --cover takes the fewest" { check planning choice; }
@test "goals, weights and a limit on changes steer a plan" { check planning goals; }
@test "impossible limits are refused" { check planning impossible; }

@test "Python plans as netplan does" {
    not_sanitized
    check planning python
}

@test "netview answers only its own page, and explains bad requests" { check live guards; }

@test "in a browser, a planner tilts, turns, drags, adds, undoes, plans and saves" {
    not_sanitized
    PYTHONPATH+=:$ROOT/pipelines check live browser
}

@test "Python opens the live map" {
    not_sanitized
    check live python
}
