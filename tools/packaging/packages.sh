#!/bin/sh
# packages.sh check|install GROUP...
# Names the Debian or Ubuntu packages that a group of make targets lacks, or installs them.
set -eu

has_command() { command -v "$1" >/dev/null 2>&1; }
has_module() { ${PKG_CONFIG:-pkg-config} --exists "$1" 2>/dev/null; }
has_python() { "${PYTHON:-/usr/bin/python3}" -c "import $1" 2>/dev/null; }
has_package() { ! has_command dpkg-query || dpkg-query -Wf '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }

msgpack_package() {
    if apt-cache show libmsgpack-c-dev >/dev/null 2>&1; then echo libmsgpack-c-dev; else echo libmsgpack-dev; fi
}

# Each argument is WHAT:PACKAGE, or one name for both.
need() {
    kind=$1
    shift
    for pair; do "has_$kind" "${pair%%:*}" || echo "${pair##*:}"; done
}

missing_from() {
    case $1 in
    build)
        compiler=${CC:-cc}
        need command "${compiler%% *}:build-essential" c++:build-essential "${PKG_CONFIG:-pkg-config}:pkg-config"
        has_module msgpack-c || has_module msgpack || msgpack_package
        need module libzstd:libzstd-dev expat:libexpat1-dev jansson:libjansson-dev geos:libgeos-dev \
            cairo:libcairo2-dev libzip:libzip-dev zlib:zlib1g-dev libmicrohttpd:libmicrohttpd-dev
        need package libbz2-dev libjs-leaflet
        ;;
    test)
        need command gdalinfo:gdal-bin osmium:osmium-tool chromium bats zstd git g++ parallel dpkg-shlibdeps:dpkg-dev /usr/bin/time:time
        need python numpy:python3-numpy msgpack:python3-msgpack zstandard:python3-zstandard matplotlib:python3-matplotlib
        ;;
    lint)
        need command clang clang-format clang-tidy shellcheck mandoc
        need python ensurepip:python3-venv
        ;;
    fuzz)
        need command clang osmium:osmium-tool zstd
        need package libclang-rt-dev
        ;;
    bench)
        need command /usr/bin/time:time
        need package libembree-dev libopenblas-dev
        need python numpy:python3-numpy matplotlib:python3-matplotlib ensurepip:python3-venv
        ;;
    ns3) need package libns3-dev libgsl-dev libsqlite3-dev libxml2-dev ;;
    torch) need python torch:python3-torch ;;
    peers) need package libllvm19 ;;
    wheel) need python ensurepip:python3-venv ;;
    cross) need command aarch64-linux-gnu-gcc:crossbuild-essential-arm64 qemu-aarch64:qemu-user ;;
    slurm) need command slurmctld:slurm-wlm munged:munge ;;
    *) echo "packages.sh: no group is called $1" >&2 && exit 2 ;;
    esac
}

missing() {
    for group; do missing_from "$group"; done | sort -u | xargs
}

action=$1
shift
packages=$(missing "$@")
[ -n "$packages" ] || exit 0
if [ "$action" = check ] || ! has_command apt-get; then
    echo "rayflow needs these packages, as Debian names them: $packages" >&2
    echo "On Debian or Ubuntu, 'make demo' installs them." >&2
    exit 1
fi
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update -qq
packages=$(missing "$@")
echo "Installing: $packages"
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $packages >/dev/null
