# Also run under ThreadSanitizer.
load helpers

# alike COMMAND...: its output is the same on one thread and on four.
alike() {
    "$@" --threads 1 >one.out
    "$@" --threads 4 >four.out
    cmp one.out four.out
    [ -s one.out ]
}

@test "no stage's result depends on its threads: many scenes" {
    alike scenegen --count 700
    cp one.out links.rf
    alike canon --apply links.rf
    alike flowsample --samples 3 links.rf
    alike flowsample --order 2 --model "$FIXTURES/v1-paper.rfm" links.rf
    alike pathenum --brute --order 0-2 links.rf
    alike pathenum links.rf
    cp one.out candidates.rf
    alike imgtrace candidates.rf
    alike validate candidates.rf
    alike rfcat --csv candidates.rf
    alike pathcir candidates.rf
    alike pathscore candidates.rf candidates.rf
}

@test "no stage's result depends on its threads: one town" {
    scenegen city --size 450 --seed 3 --tx 0,0,60 --tx 90,40,70 --grid 7 -o map.rf
    alike pathenum --order 0-2 map.rf
    cp one.out candidates.rf
    alike covmap --freq 2GHz -o - candidates.rf
    alike scenegen city --size 450 --count 3 --seed 3
    cp one.out few.rf
    alike flowsample --order 0-4 --budget 200 few.rf
    alike flowsample --order 0-4 --budget 200 --memory 1 few.rf
    alike flowsample --order 0-3 --diffractions 2 --transmissions 1 --budget 200 few.rf
    alike flowsample --order 0-3 --diffractions 1 --samples 5 few.rf
    scenegen city --size 160 --seed 3 --tx=-40,-40,25 --area 16,16,32,24 --grid 2 -o tile.rf
    alike flowsample --order 0-3 --diffractions 2 tile.rf
}

@test "training does not depend on its threads" {
    scenegen --count 60 --receivers 3 -o links.rf
    for options in "--arch paper --order 1 --width 4 --batch 6" "--batch 64" "--loss flow --batch 4"; do
        read -ra options <<<"$options --steps 60"
        train links.rf "${options[@]}" --threads 1 -o one.rfm
        train links.rf "${options[@]}" --threads 4 -o four.rfm
        cmp one.rfm four.rfm
    done
}
