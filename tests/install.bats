load helpers
load installed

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

@test "plain make installs nothing, and names what is missing" {
    mkdir nothing
    PKG_CONFIG_LIBDIR=$PWD/nothing PKG_CONFIG_PATH='' run ! make -C "$ROOT" BUILD="$PWD/build"
    [[ $output == *"needs these packages"*libgeos-dev*libzstd-dev* ]]
    [[ $output != *Installing* ]]
}
