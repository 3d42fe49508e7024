load helpers

run_make() {
    make -s -C "$ROOT" BUILD="${BUILD#"$ROOT"/}" "$@"
}

main_pipeline() {
    found=$(scenegen --grid 8 | flowsample | imgtrace | covmap)
    same "$found" "$("$BUILD/bin/scenegen" --grid 8 | "$BUILD/bin/covmap")"
    same "$(scenegen -q --grid 16 --roofs 4 | netplan -q --freq 2GHz --choose 2 -o - | wc -l)" 3
}

@test "make install carries everything, the examples run from it, and uninstall removes it" {
    run_make install PREFIX="$PWD/opt"
    export PATH=$PWD/opt/bin:/usr/bin:/bin PKG_CONFIG_PATH=$PWD/opt/lib/pkgconfig
    main_pipeline
    ls opt/share/man/man{1/train.1,3/librayflow.3,7/rayflow.7} opt/share/bash-completion/completions/covmap
    examples=opt/share/rayflow/pipelines/examples
    read -ra flags <<<"$(pkg-config --cflags --libs rayflow)"
    cc "$examples/paths.c" "${flags[@]}" -o paths
    # The last two meet a wall and the ground in their corner: 79.603² = 77.717² + 47.252² - 44².
    same "$(./paths | cut -d, -f1,2 | sort -u | xargs)" \
        "order 0, 44.000 m order 1, 47.252 m order 1, 47.984 m order 1, 77.717 m order 2, 57.086 m order 2, 79.603 m order 2, 80.040 m"
    refuses 1 "absent.obj: cannot open" ./paths absent.obj
    read -ra flags <<<"$(pkg-config --static --cflags --libs rayflow | sed 's/-lrayflow/-l:librayflow.a/')"
    cc "$examples/paths.c" "${flags[@]}" -o static
    same "$(./static)" "$(./paths)"
    same "$(scenegen --tx -22,0,32 --rx 22,0,32 | validate | "$PYTHON" "$examples/lengths.py" | sed -n 1p)" 0,0,44.000000
    # It exports the header's functions, and nothing else.
    same "$(nm -D --defined-only opt/lib/librayflow.so | cut -d' ' -f3 | sort)" \
        "$(grep -o '\<rf_[a-z_]*(' opt/include/rayflow.h | tr -d '(' | sort)"
    run_make uninstall PREFIX="$PWD/opt"
    silent find opt ! -type d
}

@test "another program's name is left alone, and a prefix avoids it" {
    mkdir -p root/usr/bin && echo other >root/usr/bin/train
    run ! run_make install DESTDIR="$PWD/root" PREFIX=/usr
    [[ $output == *PROGRAM_PREFIX* ]]
    run_make install DESTDIR="$PWD/root" PREFIX=/usr PROGRAM_PREFIX=rf-
    root/usr/bin/rf-train --version
    run_make uninstall DESTDIR="$PWD/root" PREFIX=/usr PROGRAM_PREFIX=rf-
    same "$(find root ! -type d) $(cat root/usr/bin/train)" "root/usr/bin/train other"
}

@test "the Debian package runs the main pipeline, and claims no common word" {
    run_make deb
    dpkg-deb -f "$BUILD"/rayflow_*.deb Depends | grep libzstd
    dpkg-deb -x "$BUILD"/rayflow_*.deb root
    silent find root/usr/bin root/usr/share/man root/usr/share/bash-completion -regex '.*/\(train\|validate\)[.1gz]*'
    PATH=$PWD/root/usr/bin:/usr/bin:/bin main_pipeline
    root/usr/libexec/rayflow/train --version
    grep -F /usr/libexec/rayflow root/usr/share/rayflow/pipelines/cluster/shard.sh
}

@test "a clone builds without CUDA, draws the demo, and gives a source archive" {
    git -C "$ROOT" rev-parse HEAD || skip "this is not a git checkout"
    git clone -q "file://$ROOT" clone
    make -C clone demo dist CUDA=0 CFLAGS=-O0 GRID=10
    [ -s clone/coverage.png ]
    silent git -C clone status --short
    tar -tzf clone/build/rayflow-*.tar.gz | grep lib/learning/nn/models/guided.rfm
    PATH=$PWD/clone/build/bin:/usr/bin:/bin main_pipeline
    refuses 1 "built without CUDA" clone/build/bin/validate --device cuda /dev/null
}

@test "plain make installs nothing, and names what is missing" {
    mkdir nothing
    PKG_CONFIG_LIBDIR=$PWD/nothing PKG_CONFIG_PATH='' run ! make -C "$ROOT" BUILD="$PWD/build"
    [[ $output == *"needs these packages"*libgeos-dev*libzstd-dev* ]]
    [[ $output != *Installing* ]]
}
