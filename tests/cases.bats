# The inputs of ../shared, each with its right result.
load helpers

cases() {
    [ -d "$SHARED/$1" ] || skip "../shared/$1 is absent"
    not_sanitized
    mkdir bin
    ln -s "$PYTHON" bin/python3
    PATH=$PWD/bin:$PATH RAYFLOW=$ROOT "$SHARED/bin/run-cases" "$SHARED/$1"
}

@test "every shared case passes" { cases cases; }
@test "so does every case of the second set" { cases open-cases; }
