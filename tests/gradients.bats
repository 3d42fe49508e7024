# The derivatives of paths, against central differences.
load helpers

gradients() {
    not_sanitized
    check gradients "$1"
}

@test "reflections, walls and wedges have their derivatives by every variable" { gradients rays; }
@test "so have rooftop legs and scattering, from either end" { gradients models; }
@test "the metres inside a building count in a derivative" { gradients indoors; }
@test "so does the loss over a hill" { gradients hills; }
@test "so do an antenna's aim, its steering, its polarisation and the carrier's phase" { gradients aims; }
@test "a loss's gradient is that of free space by hand, and wrong variables are refused" { gradients losses; }
