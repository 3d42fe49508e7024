# rayflow.torch, which `make test-torch` runs.
load ../helpers

@test "PyTorch's gradients are those of central differences" { check gradients torch; }
