# The GPU stages against the CPU's. STAND_IN is a build whose CUDA code runs on the host, under ASan.
# make test-gpu leaves it unset, and so uses a real device.
load helpers

gpu() {
    RAYFLOW_DEVICE=cuda "${STAND_IN:-$BUILD}/bin/$1" "${@:2}"
}

need_stand_in() {
    [ -n "${STAND_IN:-}" ] || skip "only the stand-in can be made to do this"
}

@test "flows, gradients and Muon's steps match within 1e-4" {
    "${STAND_IN:-$BUILD}/tests/unit-tests" device_matches_cpu
}

@test "imgtrace and validate give the same records, reasons included" {
    { scenegen --count 5 && scenegen city --size 120 --count 7 --receivers 7; } | pathenum --brute --keep --order 0-1 -o all.rf
    scenegen --tx -22,0,32 --rx 22,0,32 --rx 3,1,2 | pathenum --brute --keep --order 2 >>all.rf
    # Little free memory cuts each batch into many chunks.
    for free in 1000000000 400000; do
        STAND_IN_FREE=$free gpu imgtrace --keep all.rf | STAND_IN_FREE=$free gpu validate --keep | rfcat | cmp - <(imgtrace --keep all.rf | validate --keep | rfcat)
    done
}

@test "pathenum --brute gives the same candidates" {
    scenegen --count 2 -o links.rf
    gpu pathenum --brute links.rf | rfcat | cmp - <(pathenum --brute links.rf | rfcat)
    # With room for one hit, sweeps overflow and are cut.
    STAND_IN_FREE=1 gpu pathenum --brute --order 0-2 links.rf | rfcat | cmp - <(pathenum --brute --order 0-2 links.rf | rfcat)
}

@test "flowsample finds the same paths with both architectures" {
    scenegen --count 37 -o links.rf
    for options in "--budget 6" "--samples 3" "--order 2 --samples 50 --model $FIXTURES/v1-paper.rfm"; do
        read -ra options <<<"$options"
        same "$(STAND_IN_FREE=20000000 gpu flowsample "${options[@]}" links.rf | paths)" "$(flowsample "${options[@]}" links.rf | paths)"
    done
}

@test "the power network chooses the same paths, and paths of every kind are solved alike" {
    scenegen --count 3 -o links.rf
    options=(-q --diffractions 2 --transmissions 1 --budget 30 links.rf)
    same "$(gpu flowsample "${options[@]}" | gpu imgtrace | gpu validate | paths)" "$(flowsample "${options[@]}" | paths)"
}

@test "train takes the same steps, and its checkpoint resumes on the CPU" {
    scenegen --count 40 -o links.rf
    options=(links.rf --arch paper --order 1 --width 5 --batch 7 --rate 1e-3 --validate-every 10 --validation-links 3)
    gpu train "${options[@]}" --steps 40 -o gpu.rfm >gpu.csv
    train "${options[@]}" --steps 40 -o cpu.rfm >cpu.csv
    holds "$(cell 40 replay <gpu.csv) == $(cell 40 replay <cpu.csv) && $(cell 30 replay <gpu.csv) >= 7"
    holds "($(cell 40 loss <gpu.csv) / $(cell 40 loss <cpu.csv) - 1) ^ 2 < 1e-4 ^ 2"
    train "${options[@]}" --steps 50 --resume -o gpu.rfm
}

@test "empty batches and free space" {
    echo "<scene/>" >empty.xml
    { scenegen empty.xml --count 2 && scenegen --count 1 --shard 0/2 && scenegen --quiet --tx 0,0,9 --rx 0,20,5; } >links.rf
    for search in "pathenum --brute --order 0-1" "flowsample" "flowsample --order 2 --model $FIXTURES/v1-paper.rfm"; do
        read -ra search <<<"$search"
        found=$(gpu "${search[@]}" links.rf | gpu imgtrace | gpu validate | rfcat --links)
        same "$found" "$("${search[@]}" links.rf | validate | rfcat --links)"
    done
}

@test "a failed allocation is reported, wherever it happens" {
    need_stand_in
    scenegen --count 3 -o links.rf
    for nth in 1 2 3 5 6; do
        export STAND_IN_FAIL=$nth
        refuses 1 "out of memory" gpu validate links.rf -o out
        refuses 1 "out of memory" gpu flowsample links.rf -o out
        refuses 1 "out of memory" gpu flowsample --order 2 --model "$FIXTURES/v1-paper.rfm" links.rf -o out
        STAND_IN_FAIL=$((nth * 7)) refuses 1 "out of memory" gpu train links.rf --arch paper --order 2 --width 3 --steps 2 -o out
        STAND_IN_FAIL=$(((nth + 1) / 2)) refuses 1 "out of memory" gpu pathenum --brute --order 1 links.rf -o out
    done
    [ ! -e out ]
}

@test "every thread uses the chosen device, and an absent one is refused" {
    need_stand_in
    scenegen --count 600 -o links.rf
    same "$(gpu validate --device cuda:1 --threads 4 links.rf | paths)" "$(paths links.rf)"
    refuses 1 "no GPU 2" gpu validate --device cuda:2 links.rf
    STAND_IN_DRIVER=11040 refuses 1 "supports CUDA 11.4" gpu validate links.rf
    refuses 2 "give cpu, cuda" gpu validate --device tpu links.rf
}

@test "without a usable GPU, --device cuda fails and says why" {
    scenegen --count 1 -o links.rf
    export CUDA_VISIBLE_DEVICES=-1
    for command in imgtrace validate flowsample "pathenum --brute" "train -o m.rfm"; do
        read -ra command <<<"$command"
        refuses 1 "or use --device cpu" "${command[@]}" --device cuda links.rf
        RAYFLOW_DEVICE=cuda refuses 1 "RAYFLOW_DEVICE=cuda: " "${command[@]}" links.rf
    done
    refuses 2 "needs --brute" pathenum --device cuda links.rf
}
