load helpers

@test "a stage does the steps that were skipped before it" {
    scenegen --grid 5 -o links.rf
    flowsample links.rf | imgtrace | covmap -o short.npy
    canon links.rf | flowsample | imgtrace | validate | covmap -o long.npy
    flowsample links.rf | covmap -o shortest.npy
    covmap links.rf -o bare.npy
    for map in long shortest bare; do cmp short.npy $map.npy; done
}

@test "JSON Lines go back to the same stream" {
    scenegen --count 20 | canon | flowsample | validate | rfcat >first.jsonl
    rfcat --pack first.jsonl | rfcat | cmp - first.jsonl
    iconv -t UTF-16 first.jsonl | rfcat --pack | rfcat | cmp - first.jsonl
    head -n 1 first.jsonl | grep -F '["scenegen --count 20","canon","flowsample","validate"]'
}

@test "unknown keys and records pass through every stage" {
    scenegen --count 1 | rfcat | sed 's/^{"type":"\(header\|scene\|links\)"/&,"note":"\1"/; 2a{"type":"weather","rain":[1,2.5]}' | rfcat --pack |
        canon | pathenum | imgtrace | validate | rfcat >out.jsonl
    same "$(grep -o '"note":"[a-z]*"\|^{"type":"weather.*' out.jsonl | xargs)" "note:header note:scene {type:weather,rain:[1,2.5]} note:links"
}

@test "joined streams are a stream, as are files named in turn" {
    scenegen --count 3 --seed 1 -o a.rf
    scenegen --count 4 --seed 2 -o b.rf
    same "$(cat a.rf b.rf | pathenum | paths)" "$( (paths a.rf && paths b.rf) | sort)"
    same "$(pathenum a.rf b.rf | paths)" "$(cat a.rf b.rf | paths)"
}

@test "zstd and the Python reader read a stream" {
    scenegen --count 30 | pathenum | validate -o paths.rf
    zstd -dc paths.rf | grep -c rayflow
    same "$("$PYTHON" "$EXAMPLES/lengths.py" <paths.rf)" "$(rfcat --csv paths.rf | tail -n +2 | cut -d, -f1-3)"
    head -c -3 paths.rf >cut.rf
    run -1 "$PYTHON" "$EXAMPLES/lengths.py" <cut.rf
    [[ $output == *"cut short"* ]]
}

@test "--keep gives the reasons, and accuracy survives the dropping" {
    scenegen --tx -22,0,32 --rx 22,0,32 | pathenum --brute --keep --order 1 -o all.rf
    same "$(validate --keep all.rf | rfcat --csv --keep | cut -d, -f7 | sort | uniq -c | xargs)" "2 blocked 69 miss 1 status 3 valid"
    same "$(imgtrace --keep all.rf | paths)" "$(paths all.rf)"
    same "$(validate all.rf | pathscore --statistics | cell 1 mean_tried)" 74.00
}

@test "canon attaches the paper's frame, and --apply keeps the paths" {
    scenegen --tx 1,2,10 --rx 1,5,6 | canon | rfcat | grep -F '"frame":[[1.0,'
    scenegen --count 40 -o links.rf
    same "$(canon --apply links.rf | pathenum | rfcat --csv | cut -d, -f1,2,5)" "$(pathenum links.rf | rfcat --csv | cut -d, -f1,2,5)"
    same "$(canon --apply links.rf | rfcat --links | tail -n +2 | cut -d, -f3-8 | sort -u)" 0.000000,0.000000,0.000000,0.000000,0.000000,1.000000
    canon --apply links.rf -o moved.rf
    refuses 1 "leave out --apply" pathcir moved.rf
}

@test "no paths, a vertical link and TX = RX are ordinary" {
    scenegen --quiet --tx 3,1,20 --rx 3,1,2 --rx 3,1,20 --rx 0,20,5 -o links.rf
    same "$(canon links.rf | pathenum --order 0-1 | rfcat --csv | cut -d, -f1,2 | tail -n +2 | uniq -c | xargs)" "1 0,0 3 0,1 3 1,1"
    for stage in "canon" "canon --apply" "flowsample" "flowsample --samples 3" "flowsample --order 2 --model $FIXTURES/v1-paper.rfm"; do
        $stage links.rf | rfcat >out.jsonl
        run -1 grep -c null out.jsonl
    done
    pathcir links.rf -o out.csv -o out.png -o out.npz
    run -1 grep -ci 'nan\|inf' out.csv
    scenegen --quiet --tx 0,0,20 --rx 0,20,5 | pathenum -o none.rf
    same "$(rfcat --csv none.rf | wc -l)" 1
    covmap none.rf -o none.png -o none.npy
    pathcir none.rf -o none.png --deepmimo none
}

@test "a stream of the wrong kind is refused" {
    scenegen --count 2 -o links.rf
    pathenum links.rf -o candidates.rf
    refuses 1 "needs links" flowsample candidates.rf -o out.rf
    refuses 1 "needs links" pathenum candidates.rf -o out.rf
    refuses 1 "needs links" train candidates.rf -o out.rf
    refuses 1 "holds only links" pathscore links.rf candidates.rf
    refuses 1 "is a model" validate "$FIXTURES/v1-paper.rfm"
    refuses 1 "not a model" flowsample --model links.rf links.rf
    refuses 1 "not a rayflow stream" covmap "$FIXTURES/room.obj"
    refuses 1 "is empty" covmap </dev/null
    refuses 1 "absent.rf: cannot open" covmap absent.rf
    [ ! -e out.rf ]
}

@test "pathscore follows the paper's definitions, and notices other links" {
    scenegen --tx -22,0,32 --rx 22,0,32 -o link.rf
    pathenum --order 1 link.rf -o truth.rf
    # Of 10 draws, 3 and 2 are two of the 3 valid paths, 1 misses, and 4 were dropped earlier.
    candidates='{"type":"candidates","min_order":1,"max_order":1,"link":[0],"transmitter":[0],"tx":[-22,0,32],"rx":[22,0,32],"tried":[10],"count":[3],"order":[1,1,1],"status":[0,0,0],"draws":[3,2,1],"facet":[18,72,0],"kind":[0,0,0]}'
    same "$(rfcat link.rf | sed "3c$candidates" | rfcat --pack | pathscore truth.rf | sed -n 2p)" 1,1,3,2,0,0.5000,0.6667,0.6667
    scenegen --count 1 -o other.rf
    refuses 1 "other antennas" pathscore truth.rf other.rf
}

@test "streams, models and checkpoints of format version 1 open" {
    same "$(rfcat --csv "$FIXTURES/v1.rf" | cut -d, -f1-7)" "$(cat "$FIXTURES/v1.csv")"
    rfcat --info "$FIXTURES/v1.rf" | grep "origin: latitude 48.0001500"
    scenegen --count 30 -o links.rf
    pathenum --order 2 links.rf -o truth.rf
    holds "$(flowsample --model "$FIXTURES/v1-guided.rfm" --order 2 --samples 2 links.rf | pathscore truth.rf | cell 2 accuracy) > 0.6"
    holds "$(flowsample --model "$FIXTURES/v1-paper.rfm" --order 2 --samples 100 links.rf | pathscore truth.rf | cell 2 hit_rate) > 0.3"
    cp "$FIXTURES/v1-paper.ckpt" more.rfm.ckpt
    train "$FIXTURES/v1-links.rf" --arch paper --order 1 --width 2 --replay 70 --validate-every 20 --steps 60 --resume -o more.rfm >curves.csv
    same "$(cut -d, -f1 curves.csv | xargs)" "step 20 40 60"
}

@test "a power model that takes no sketch still samples, resumes and starts another" {
    links=$FIXTURES/v1-power-links.rf
    scenegen --count 4 --seed 1 | flowsample -q --order 0-2 --diffractions 1 --within 30 --model "$FIXTURES/v1-power.ckpt" -o found.rf
    holds "$(pathscore "$links" found.rf | cell all power_found) > 0.95"
    cp "$FIXTURES/v1-power.ckpt" more.rfm.ckpt
    train "$links" --arch power --width 3 --batch 64 --validate-every 100 --steps 300 --resume -o more.rfm >curves.csv
    same "$(cut -d, -f1 curves.csv | xargs)" "step 100 200 300"
    train "$links" --init more.rfm --steps 10 -o next.rfm
    for model in more next; do rfcat --info $model.rfm | grep -x "  parameters: 167"; done
}

@test "a newer format version is refused by name" {
    check damage newer "$FIXTURES/v1.rf" >new.rf
    refuses 1 "stream format version 2 is newer" rfcat new.rf
    check damage newer "$FIXTURES/v1-paper.rfm" >new.rfm
    refuses 1 "model format version 2 is newer" flowsample --model new.rfm "$FIXTURES/v1-links.rf"
}
