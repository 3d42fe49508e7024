load helpers

# Waits for a condition, for up to a minute.
await() {
    for _ in $(seq 1200); do "$@" && return; sleep 0.05; done
    false
}

@test "a stream cut at any record, or at random bytes, is refused and leaves no file" {
    scenegen --count 3 | pathenum -o whole.rf
    check damage cuts whole.rf
}

@test "a flipped bit in a stream or a model is noticed" {
    check damage flips "$FIXTURES/v1.rf"
    check damage flips "$FIXTURES/v1-paper.rfm"
}

@test "a stage that is killed midway fails every stage after it" {
    scenegen --count 3000 -o links.rf
    size=$(stat -c %s links.rf)
    for stage in scenegen canon flowsample pathenum imgtrace validate; do
        rm -f feed pipe seen.rf && mkfifo feed pipe
        (set +o pipefail && tee seen.rf <pipe | validate 2>/dev/null | covmap -o map.csv 2>error.txt) &
        reader=$!
        if [ $stage = scenegen ]; then scenegen --count 1e9 <feed >pipe & else $stage <feed >pipe & fi
        victim=$!
        # The rest of its input never comes, so it is surely midway.
        exec 7>feed
        [ $stage = scenegen ] || head -c $((size / 2)) links.rf >&7
        await test -s seen.rf
        kill -9 $victim
        exec 7>&-
        status=0
        wait $reader || status=$?
        same "$status $(wc -l <error.txt)" "1 1"
        [ ! -e map.csv ]
    done
}

@test "a killed or failing writer leaves the earlier file as it was" {
    mkdir out && echo earlier >out/kept.rf
    run -137 timeout -s KILL 0.5 scenegen --count 1e9 -o out/kept.rf
    refuses 1 "is empty" validate -o out/kept.rf </dev/null
    same "$(cat out/kept.rf)" earlier
}

@test "a full disk is reported, and leaves no file" {
    scenegen --grid 3 | pathenum -o paths.rf
    for command in "scenegen" "validate paths.rf" "rfcat paths.rf" "rfcat --csv paths.rf" "rfcat --info paths.rf" "covmap paths.rf" "pathcir paths.rf"; do
        refuses 1 "No space left" bash -c "$command >/dev/full"
    done
    mkdir out
    for command in "validate -o out/a.rf" "covmap -o out/a.png" "covmap -o out/a.npy" "covmap -o out/a.csv" "pathcir -o out/a.npz" "pathcir --deepmimo out/a"; do
        refuses 1 "File too large" bash -c "ulimit -f 4; $command paths.rf"
    done
    scenegen --count 9 -o links.rf
    refuses 1 "File too large" bash -c "ulimit -f 4; train --steps 1 -o out/a.rfm links.rf"
    silent ls -A out
}

@test "| head ends a pipeline quietly" {
    run --separate-stderr -0 bash -c "trap '' PIPE; scenegen --count 1e9 | pathenum | rfcat --csv | head -n 2"
    # shellcheck disable=SC2154 # set by run
    same "${#lines[@]} [$stderr]" "2 []"
}

@test "after kill -9 during checkpoints, the last one resumes to the unbroken result" {
    scenegen --count 50 -o links.rf
    options=(links.rf --arch paper --order 1 --width 8 --batch 8 --steps 400 --validation-links 2 --quiet)
    train "${options[@]}" -o whole.rfm
    for pause in 0 0.003 0.011 0.02; do
        # With a checkpoint at every step, most of the time goes to writing them.
        touch started
        train "${options[@]}" --checkpoint-every 1 --resume -o broken.rfm >/dev/null &
        await test broken.rfm.ckpt -nt started
        sleep $pause
        kill -9 $! || break
        wait $! || true
        rfcat --info broken.rfm.ckpt | grep "checkpoint: yes"
    done
    train "${options[@]}" --resume -o broken.rfm
    cmp whole.rfm broken.rfm
}

@test "huge counts, bombs, entities and cycles are refused" {
    check damage oversized
    for case in array.rf:limit bytes.rf:limit scene.rf:limit "promise.rf:less than it declares" bomb.rf:limit "nested.rf:nests too deeply"; do
        refuses 1 "${case#*:}" validate "${case%%:*}"
    done
    for case in "count.ply:cut short" limit.ply:limit laughs.xml:entity external.xml:entity include.xml:cycle cycle.xml:cycle instances.xml:limit; do
        refuses 1 "${case#*:}" scenegen "${case%%:*}"
    done
    refuses 1 "past the limit" scenegen --grid 0.001
}

@test "each parser survives its sample cut short, and whatever fuzzing has found" {
    for sample in stream:"$FIXTURES/v1.rf" model:"$FIXTURES/v1-paper.ckpt" ply:"$FIXTURES/room.ply" obj:"$FIXTURES/room.obj" \
        geojson:"$FIXTURES/block.geojson" xml:"$EXAMPLES/street.xml" osm:"$EXAMPLES/block.osm" links:"$EXAMPLES/links.csv"; do
        for size in 0 5 40 90 150 250 1200 9000; do head -c $size "${sample#*:}" >"${sample%%:*}-$size"; done
    done
    shopt -s nullglob
    unit-tests replay_findings ./*-[0-9]* "$ROOT"/tests/fuzz/findings/*
}
