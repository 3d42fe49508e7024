#!/bin/bash
# Cross-builds for aarch64, and checks under qemu that the portable code finds what the host's does.
# Debian's arm64 libraries are unpacked under $BUILD, so the host's own packages stay as they are.
set -euo pipefail
host=$(realpath "$BUILD")
target=$host/aarch64
root=$target/root
make -s -j"$(nproc)" BUILD="$BUILD" all

if [ ! -e "$root/ready" ]; then
    mkdir -p "$target"/apt/{lists,archives}/partial "$root"
    touch "$target/apt/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State="$target/apt" -o Debug::NoLocking=1
        -o Dir::State::status="$target/apt/status" -o Dir::Cache="$target/apt" -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update
    msgpack=libmsgpack-c-dev
    apt-cache show $msgpack >/dev/null 2>&1 || msgpack=libmsgpack-dev
    "${apt[@]}" install -y --download-only --no-install-recommends $msgpack libzstd-dev libexpat1-dev libjansson-dev \
        libgeos-dev libcairo2-dev libzip-dev libbz2-dev zlib1g-dev libmicrohttpd-dev
    rm -f "$target"/apt/archives/{libc6-dev,linux-libc-dev}_*.deb # the cross compiler brings its own
    for package in "$target"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root"; done
    [ -e "$root/lib" ] || ln -s usr/lib "$root/lib"
    find "$root" -type l -lname '/*' | while read -r link; do ln -sfn "$root$(readlink "$link")" "$link"; done
    touch "$root/ready"
fi

libraries=$root/usr/lib/aarch64-linux-gnu:$root/lib/aarch64-linux-gnu
PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$root/usr/lib/aarch64-linux-gnu/pkgconfig:$root/usr/share/pkgconfig \
    make -s -j"$(nproc)" BUILD="$target" CUDA=0 CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
    CPPFLAGS="-isystem $root/usr/include" CFLAGS="-O2 -Werror" LDFLAGS="-L${libraries%:*} -Wl,-rpath-link,$libraries" test-programs

arm() { qemu-aarch64 -L "$root" -E LD_LIBRARY_PATH="$libraries" "$target/$1" "${@:2}"; }
links=(pipelines/examples/street.xml --links pipelines/examples/links.csv)
diff <(arm bin/scenegen "${links[@]}" | arm bin/flowsample --quiet | arm bin/imgtrace | arm bin/rfcat --csv) \
    <("$host/bin/scenegen" "${links[@]}" | "$host/bin/pathenum" | "$host/bin/rfcat" --csv)
arm bin/scenegen --grid 8 | arm bin/pathenum | arm bin/covmap --freq 3.5GHz -o "$target/map.png"
arm bin/rfcat --csv tests/fixtures/v1.rf | cut -d, -f1-7 | diff - tests/fixtures/v1.csv
arm tests/unit-tests beams_match_brute_force 20
arm tests/unit-tests products_match_plain_loops
echo "aarch64: the smoke test passed"
