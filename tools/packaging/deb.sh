#!/bin/sh
# deb.sh FOLDER VERSION: packs FOLDER/debian/rayflow, where the files are installed, beside FOLDER.
set -eu
cd "$1"
root=debian/rayflow
architecture=$(dpkg --print-architecture)
binaries=$(find $root/usr/bin $root/usr/lib -type f \( -name 'rf-*' -o -name '*.so.0' \))
# shellcheck disable=SC2086 # a list of files
strip --strip-unneeded $binaries
find $root/usr/share/man -type f -exec gzip -9n {} +
printf 'Source: rayflow\n\nPackage: rayflow\nArchitecture: any\n' >debian/control
install -d $root/DEBIAN
echo "activate-noawait ldconfig" >$root/DEBIAN/triggers
# shellcheck disable=SC2086
depends=$(dpkg-shlibdeps --warnings=0 -O $binaries | sed 's/^shlibs:Depends=//')
cat >$root/DEBIAN/control <<END
Package: rayflow
Version: $2
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The rayflow authors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk $root/usr | cut -f1)
Depends: $depends
Recommends: gdal-bin
Suggests: python3-numpy, python3-msgpack, python3-zstandard, parallel
Section: science
Priority: optional
Description: radio paths, channels and coverage maps in 3D cities
 Small tools that compose in pipelines. Each is installed as rf-NAME, and as NAME in
 /usr/libexec/rayflow. See rayflow(7).
END
dpkg-deb --root-owner-group --build $root "../rayflow_$2_$architecture.deb"
