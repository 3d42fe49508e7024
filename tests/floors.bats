# Layers, floors, and buildings from their plans.
load helpers

@test "each layer is the map of its own height, in every output and through a prediction" { check floors layers; }
@test "--floors and --facades follow a building's levels, and a roof and each floor cost their slab" { check floors levels; }
@test "a plan's layers become walls, doors and windows, from GeoJSON or from double lines in DXF" { check floors plans; }
@test "a plan stands in its town" { check floors in_town; }
@test "candidates under the ceilings give access points that cover an office" { check floors access_points; }

@test "an indoor map of several floors is close to its exact links" {
    not_sanitized
    check floors estimate
}

@test "the Warsaw flat has the same error when it is read as a plan" {
    need_shared
    not_sanitized
    check floors warsaw "$SHARED/measured/warsaw"
}

@test "without IfcOpenShell, an IFC file says what to install" {
    mkdir lacking
    echo 'raise ImportError' >lacking/ifcopenshell.py
    echo 'ISO-10303-21;' >house.ifc
    PYTHONPATH=$PWD/lacking refuses 1 "pip install ifcopenshell" scenegen house.ifc
}
