#!/bin/sh
# wheel.sh BUILD: leaves one wheel in BUILD/wheel, with the shared libraries that it needs and their licences inside.
set -eu
build=$1
tools=$(realpath "$build")/wheel-tools
[ -x "$tools/bin/wheel" ] || { "${PYTHON:-/usr/bin/python3}" -m venv "$tools" && "$tools/bin/pip" install --quiet auditwheel patchelf wheel; }
work=$build/wheel-work
rm -rf "$build/wheel" "$work"
mkdir -p "$build/wheel" "$work"
RAYFLOW_BUNDLE=1 "$tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$work/bare" .
PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$work/repaired" "$work"/bare/*.whl 2>"$work/auditwheel.log" ||
    { cat "$work/auditwheel.log" >&2 && exit 1; }
"$tools/bin/wheel" unpack --dest "$work/open" "$work"/repaired/*.whl >/dev/null

licences=$(echo "$work"/open/*/*.dist-info)/licenses/bundled
mkdir -p "$licences"
system=$(sed -n 's/^PRETTY_NAME="\(.*\)"/\1/p' /etc/os-release)

# add_licence WHAT PACKAGE: a Debian package's copyright file, and the common licences that it refers to.
add_licence() {
    cp "/usr/share/doc/$2/copyright" "$licences/$2.txt"
    grep -o '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$licences/$2.txt" | while read -r common; do
        [ ! -e "$common" ] || cp "$common" "$licences/"
    done
    dpkg-query -Wf "$1: see $2.txt; the source is the package \${source:Package} \${source:Version} of $system\n" "$2" >>"$licences/README.txt"
}

for library in "$work"/open/*/rayflow.libs/*; do
    # auditwheel puts a hash in each name.
    name=$(basename "$library" | sed 's/-[0-9a-f]\{8\}\././')
    package=$(dpkg-query -S "*/$name" | sed -n '1s/[:,].*//p')
    [ -n "$package" ] || { echo "wheel.sh: no package owns $name, so its licence is unknown" >&2 && exit 1; }
    add_licence "$name" "$package"
done
add_licence Leaflet libjs-leaflet
"$tools/bin/wheel" pack --dest-dir "$build/wheel" "$work"/open/* >/dev/null
ls "$build"/wheel/*.whl
