# rayflow.jax and its examples. `make test-jax` gives a PYTHON that has JAX.
load ../helpers

@test "JAX's gradients are those of central differences, also under jit" { check gradients jax; }

@test "the example recovers a room's materials from noisy channels" {
    "$PYTHON" "$EXAMPLES/fit_materials.py" >found.csv
    for material in walls floor; do
        holds "($(cell $material permittivity <found.csv) / $(cell $material true_permittivity <found.csv) - 1) ^ 2 < 0.03 ^ 2"
        holds "($(cell $material conductivity <found.csv) / $(cell $material true_conductivity <found.csv) - 1) ^ 2 < 0.1 ^ 2"
    done
}

@test "the example moves and turns an antenna, and a new search confirms its gain" {
    "$PYTHON" "$EXAMPLES/place_antenna.py" >placed.csv
    holds "$(cell start mean_loss_db <placed.csv) - $(cell best mean_loss_db <placed.csv) > 15"
}
