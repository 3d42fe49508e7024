# The physics of real places.
load helpers

@test "a ridge and the horizon cost what Bullington says, and no path goes under the ground" { check nature hills; }
@test "entering a shell costs TR 38.901's facade and metres, and no cell is dark" { check nature entry; }
@test "air and rain follow ITU-R P.676 and P.838" { check nature air_and_rain; }
@test "foliage follows ITU-R P.833" { check nature trees; }
@test "--trust blends the traced loss with the reference" { check nature trust; }
@test "grazed walls, thin panels and solid walls cost what they should" { check nature edges; }
@test "scattered fields are continuous, and pass through walls" { check nature scattered_fields; }
@test "--within prunes for the antennas in use, and warns of others" { check nature pruning; }

@test "property: every preset is reciprocal, on hills and indoors" {
    not_sanitized
    check nature reciprocity
}

@test "property: no passive scene gives back more than it gets" {
    not_sanitized
    check nature passivity
}

@test "a real profile loses what ITU-R P.1812 says" {
    need_shared
    not_sanitized
    check nature real_profile "$SHARED"
}
