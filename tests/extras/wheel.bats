# The two ways to install with pip, which `make test-wheel` tries.
load ../helpers
load ../installed

# installed_plans WHAT: in a new environment, with nothing of the checkout in reach.
installed_plans() {
    unset PYTHONPATH RAYFLOW_LIBRARY
    "$PYTHON" -m venv environment
    environment/bin/pip install --quiet "$1"
    PATH=$PWD/environment/bin:/usr/bin:/bin
    main_pipeline
    python3 - <<'END'
import rayflow

prediction = rayflow.load("canyon").predict(roofs=4, step=16, freq=2e9)
assert len(prediction.plan(choose=2).sites) == 2
prediction.view(browser=False).close()
END
}

@test "the wheel plans a network" {
    run_make wheel
    installed_plans "$(echo "$BUILD"/wheel/rayflow-*manylinux*.whl)"
}

@test "so does a pip install from a git URL" {
    git -C "$ROOT" rev-parse HEAD || skip "this is not a git checkout"
    installed_plans "git+file://$ROOT"
}
