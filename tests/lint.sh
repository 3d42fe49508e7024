#!/bin/bash
# The linters and type checkers, as `make lint` runs them. Each is one check in the count at the end.
# shellcheck disable=SC2317,SC2153 # the checks are called by name, and make sets the variables
set -uo pipefail
passed=0 failed=0
read -ra flags <<<"$FLAGS -Ilib/interface/api -Itests/cuda/include -DRFC_TOOLKIT_LIB=\".\" $(pkg-config --cflags openblas | sed 's/-I/-isystem /g')"
cxx_flags=(-x c++ -std=gnu++17 -I. -Ilib -Ilib/ns3 -Ilib/interface/api -Itests/cuda/include)
read -ra avx2 <<<"$AVX2"
read -ra avx512 <<<"$AVX512"

files() {
    local pattern
    for pattern; do find .ci cuda formats lib pipelines tests tools -type f -name "$pattern"; done | sort
}

each() {
    xargs -P "$(nproc)" -n 4 "$@"
}

python_tools=$BUILD/lint
[ -x "$python_tools/bin/mypy" ] ||
    { "${PYTHON:-/usr/bin/python3}" -m venv "$python_tools" && "$python_tools/bin/pip" install --quiet ruff==0.17.8 mypy==2.5.0 numpy; }

clang_format() { files '*.[ch]' '*.cu' '*.cpp' | xargs clang-format --dry-run --Werror; }

# One file at a time, or the analyser mixes up their va_lists. Its budget keeps CI short.
tidy() {
    xargs -P "$(nproc)" -I{} clang-tidy --quiet --checks="$1" {} -- "${@:2}" -Xclang -analyzer-config -Xclang max-nodes=6000 \
        2> >(grep -v 'warnings\? generated' >&2)
}

# The analyser cannot follow the counted pointers of ns-3's own headers.
clang_tidy() {
    files '*.c' | tidy '' "${flags[@]}" &&
        files '*.cpp' kernels.cu | xargs grep -L 'namespace ns3' | tidy '' "${cxx_flags[@]}" &&
        files '*.cpp' | xargs grep -l 'namespace ns3' | tidy '-clang-analyzer-cplusplus.NewDelete*' "${cxx_flags[@]}"
}

strict() {
    files '*.c' | grep -v '^tests/' | each "$1" "${flags[@]}" -Werror -fsyntax-only || return
    [ "$(uname -m)" != x86_64 ] || {
        files '*.isa.c' | each "$1" "${flags[@]}" "${avx2[@]}" -Werror -fsyntax-only &&
            files '*.isa.c' | each "$1" "${flags[@]}" "${avx512[@]}" -Werror -fsyntax-only
    }
}

# The ns-3 module is always built with warnings as errors.
gcc_warnings() {
    read -ra dual <<<"$DUAL_FLAGS"
    strict gcc && gcc "${dual[@]}" -Ilib -Werror -fsyntax-only lib/physics/gradient/*.cpp
}
clang_warnings() { strict clang; }
shell_check() { files '*.sh' '*.bash' '*.bats' run | xargs shellcheck; }
ruff() { files '*.py' | xargs "$python_tools/bin/ruff" check -q && files '*.py' | xargs "$python_tools/bin/ruff" format -q --check; }
mypy() { files '*.py' | grep -v '^tests/' | xargs "$python_tools/bin/mypy" --strict --ignore-missing-imports --cache-dir "$BUILD/mypy"; }
manual() { mandoc -Tlint -Wwarning man/*.[137]; }

# A folder includes only those before it in lib/README.md's table, which names them all.
layers() {
    local allowed=none layer
    # shellcheck disable=SC2016 # Markdown's backquotes
    while read -r layer; do
        allowed+="\\|$layer"
        ! grep -r '^#include "[a-z]*/' "lib/$layer" | grep -v "\"\\($allowed\\)/" || return
    done < <(sed -n 's/^| `\([a-z0-9/]*\)` .*/\1/p' lib/README.md)
    ! find lib -name '*.[ch]' | grep -v "^lib/\\($allowed\\)/"
}

# No two modules, each a header and its source, include each other by any way round.
circles() {
    grep -ro --include='*.[ch]' '^#include "[a-z_/]*\.h"' lib | sed 's/^lib.\(.*\)\.[ch]:#include "\(.*\)\.h"/\1 \2/' |
        while read -r from to; do [ ! -e "lib/$to.c" ] || [ ! -e "lib/$from.c" ] || echo "$from $to"; done | tsort >/dev/null
}

for check in ${CHECKS:-clang_format clang_tidy gcc_warnings clang_warnings shell_check ruff mypy manual layers circles}; do
    if $check; then passed=$((passed + 1)) && echo "ok $check"; else failed=$((failed + 1)) && echo "not ok $check"; fi
done
echo "$passed passed, $failed failed"
[ $failed = 0 ]
