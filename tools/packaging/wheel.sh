#!/bin/sh
# wheel.sh BUILD: leaves one wheel in BUILD/wheel, with the shared libraries that it needs inside.
set -eu
build=$1
tools=$(realpath "$build")/wheel-tools
[ -x "$tools/bin/auditwheel" ] || { "${PYTHON:-/usr/bin/python3}" -m venv "$tools" && "$tools/bin/pip" install --quiet auditwheel patchelf; }
rm -rf "$build/wheel" "$build/bare-wheel"
"$tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$build/bare-wheel" .
PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$build/wheel" "$build"/bare-wheel/*.whl 2>"$build/auditwheel.log" ||
    { cat "$build/auditwheel.log" >&2 && exit 1; }
ls "$build"/wheel/*.whl
