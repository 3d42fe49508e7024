# shellcheck shell=bash disable=SC2034,SC2154 # the suites use the variables, and bats sets its own
bats_require_minimum_version 1.5.0

ROOT=$(realpath "${BASH_SOURCE[0]%/*}/..")
FIXTURES=$ROOT/tests/fixtures
EXAMPLES=$ROOT/pipelines/examples
SHARED=$ROOT/../shared
PYTHON=${PYTHON:-/usr/bin/python3}
TOOLS=(scenegen canon flowsample pathenum imgtrace validate covmap pathmap netplan netview train pathscore pathcir pathfit rfcat)

setup() {
    export PATH=$BUILD/bin:$BUILD/tests:$PATH PYTHONDONTWRITEBYTECODE=1
    export PYTHONPATH=$ROOT/lib/python RAYFLOW_LIBRARY=$BUILD/librayflow.so.0 MPLBACKEND=agg
    # A sanitizer's finding must not pass for an expected status of 1.
    export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 TSAN_OPTIONS='exitcode=99 halt_on_error=1'
    export LSAN_OPTIONS=suppressions=$ROOT/tests/leaks.supp:print_suppressions=0
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

need_shared() {
    [ -d "$SHARED/answers" ] || skip "../shared, with its real scenes and answer keys, is absent"
}

not_sanitized() {
    [ -z "${SANITIZED:-}" ] || skip "too slow, or not possible, under a sanitizer"
}

# refuses STATUS TEXT COMMAND...: it ends with that status and one line on standard error, which has the text.
refuses() {
    local expected=$1 text=$2 actual=0
    shift 2
    "$@" >refused.out 2>refused.err || actual=$?
    echo "$* gave status $actual and: $(cat refused.err)"
    [ "$actual" = "$expected" ] && [ "$(wc -l <refused.err)" = 1 ] && grep -qF -- "$text" refused.err
}

# Two commands that fail both print nothing, so nothing is never the same.
same() {
    [[ -n $1 && $1 == "$2" ]] || { printf 'got:\n%s\nexpected:\n%s\n' "$1" "$2" && false; }
}

# silent COMMAND...: it succeeds, and prints nothing.
silent() {
    local said
    said=$("$@" 2>&1) || said="(failed) $said"
    [ -z "$said" ] || { echo "$* said: $said" && false; }
}

# holds EXPRESSION: as awk reads it.
holds() {
    awk "BEGIN { exit !($1) }" || { echo "false: $1" && false; }
}

# cell ROW COLUMN: from the CSV on standard input, by the row's first field and the column's name.
cell() {
    awk -F, -v row="$1" -v name="$2" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i }
        NR > 1 && $1 == row && at { print $at; found = 1 } END { exit !found }'
}

# The paths of a stream, in a form that does not depend on how the scene is cut into facets.
paths() {
    rfcat --csv "$@" | tail -n +2 | cut -d, -f1-4 | sort
}

# How many paths a stream has of each order that it searched.
counts() {
    pathscore --statistics "$@" | awk -F, '$1 ~ /^[0-9]/ { print $3 }' | xargs
}

check() {
    "$PYTHON" "$ROOT/tests/checks/$1.py" "${@:2}"
}
