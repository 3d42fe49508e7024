#!/bin/sh
# install.sh install|uninstall, with the variables that install.mk sets. One list of files serves both.
set -eu
action=$1
share=$PREFIX/share

# put MODE TARGET COMMAND...: the command's output becomes the file.
put() {
    mode=$1 target=$DESTDIR$2
    shift 2
    rm -f "$target"
    [ "$action" = install ] || return 0
    install -d "${target%/*}"
    "$@" >"$target"
    chmod "$mode" "$target"
}

put_link() {
    rm -f "$DESTDIR$2"
    [ "$action" = install ] || return 0
    install -d "$DESTDIR${2%/*}"
    ln -s "$1" "$DESTDIR$2"
}

package_config() {
    # The loader does not search every PREFIX.
    # shellcheck disable=SC2016 # pkg-config expands these
    if [ "$PREFIX" = /usr ]; then search=; else search=' -Wl,-rpath,${libdir}'; fi
    cat <<END
includedir=$PREFIX/include
libdir=$LIBDIR

Name: rayflow
Description: Specular radio paths between antennas in a 3D scene
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir}$search -lrayflow
Libs.private: $STATIC_LIBS -lm -pthread
END
}

# Scripts call the tools by their plain names.
example() {
    if [ -n "$PROGRAM_PREFIX" ]; then
        sed "s|^set -eu.*|&\\nexport PATH=\"$PREFIX/libexec/rayflow:\$PATH\"|" "$1"
    else
        cat "$1"
    fi
}

put_name() {
    put 644 "$share/man/man1/$2.1" cat "man/$1.1"
    put 644 "$share/bash-completion/completions/$2" sed "\$s/\$/ $2/" tools/packaging/completion.bash
}

# A plain name may be another package's. It is ours if our help answers to it.
for tool in $TOOLS; do
    other=$DESTDIR$PREFIX/bin/$PROGRAM_PREFIX$tool
    if [ -e "$other" ] && ! grep -q 'man 7 rayflow' "$other"; then
        echo "$other belongs to another program; make $action with another PROGRAM_PREFIX, such as rf-" >&2
        exit 1
    fi
done

for tool in $TOOLS; do
    put 755 "$PREFIX/bin/$PROGRAM_PREFIX$tool" cat "$BUILD/bin/$tool"
    put_name "$tool" "$PROGRAM_PREFIX$tool"
    [ -z "$PROGRAM_PREFIX" ] || put_link "../../bin/$PROGRAM_PREFIX$tool" "$PREFIX/libexec/rayflow/$tool"
done
for tool in $ALSO_PLAIN; do
    put_link "$PROGRAM_PREFIX$tool" "$PREFIX/bin/$tool"
    put_name "$tool" "$tool"
done
put 644 "$share/man/man3/librayflow.3" cat man/librayflow.3
for page in rayflow.7 rayflow-python.7 rayflow-ns3.7; do put 644 "$share/man/man7/$page" cat "man/$page"; done
put 644 "$PREFIX/include/rayflow.h" cat lib/interface/api/rayflow.h
put 644 "$LIBDIR/librayflow.a" cat "$BUILD/librayflow.a"
put 644 "$LIBDIR/librayflow.so.0" cat "$BUILD/librayflow.so.0"
put_link librayflow.so.0 "$LIBDIR/librayflow.so"
put 644 "$LIBDIR/pkgconfig/rayflow.pc" package_config
put 644 "$share/doc/rayflow/copyright" cat LICENSE
for file in README.md man/*.md man/figures/* pipelines/README.md pipelines/*.png formats/*.* pipelines/*.sh pipelines/cluster/*.sh pipelines/examples/*.* lib/ns3/rayflow-*; do
    if [ -x "$file" ]; then put 755 "$share/rayflow/$file" example "$file"; else put 644 "$share/rayflow/$file" cat "$file"; fi
done

if [ "$action" = uninstall ]; then
    for folder in "$share/rayflow" "$share/doc/rayflow" "$PREFIX/libexec/rayflow"; do
        [ ! -d "$DESTDIR$folder" ] || find "$DESTDIR$folder" -depth -type d -empty -delete
    done
fi
