# shellcheck shell=bash
# For the suites that install and package.
run_make() {
    make -s -C "$ROOT" BUILD="${BUILD#"$ROOT"/}" "$@"
}

main_pipeline() {
    found=$(scenegen --grid 8 | flowsample | imgtrace | covmap)
    same "$found" "$("$BUILD/bin/scenegen" --grid 8 | "$BUILD/bin/covmap")"
    same "$(scenegen -q --grid 16 --roofs 4 | netplan -q --freq 2GHz --choose 2 -o - | wc -l)" 3
}
