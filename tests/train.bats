load helpers

last() {
    local step
    step=$(tail -n 1 "$2" | cut -d, -f1)
    cell "$step" "$1" <"$2"
}

@test "every gradient matches finite differences" {
    unit-tests paper_gradients
    unit-tests guided_gradients
}

@test "Muon's and Adam's steps match optax's" {
    unit-tests optimiser_matches_optax "$FIXTURES/muon.txt"
}

@test "the paper's network learns order 1" {
    not_sanitized
    scenegen --count 5000 | train --arch paper --order 1 --width 16 --rate 3e-3 --steps 1500 --decay-steps 1500 --validate-every 100 -o m.rfm --log curves.csv
    holds "$(cell 100 hit_rate <curves.csv) < 0.6 && $(last hit_rate curves.csv) > 0.75"
    rfcat --info m.rfm | grep '"input":"scenegen --count 5000".*"steps":1500.*"rate":0.003'
}

@test "the guided network learns by either loss" {
    not_sanitized
    scenegen --count 3000 --receivers 5 -o links.rf
    scenegen --count 300 --seed 9 -o test.rf
    pathenum --order 3 test.rf -o truth.rf
    accuracy() { flowsample --order 3 --samples 1 "$@" test.rf | pathscore truth.rf | cell 3 accuracy; }
    train links.rf --steps 400 --batch 512 -o counted.rfm
    train links.rf --loss flow --steps 1500 -o matched.rfm
    for model in counted matched; do holds "$(accuracy --model $model.rfm) > 3 * $(accuracy --policy uniform)"; done
}

@test "a resumed run, on other threads, gives the very model of an unbroken one" {
    scenegen --count 200 -o links.rf
    for options in "--arch paper --order 1 --width 4 --batch 8 --replay 12 --symmetric on" "--batch 64 --width 8" "--loss flow --batch 4 --width 8"; do
        read -ra options <<<"$options --validate-every 20 --validation-links 5"
        train links.rf "${options[@]}" --steps 130 -o whole.rfm --threads 3 >whole.csv
        train links.rf "${options[@]}" --steps 75 -o parts.rfm --threads 1
        train links.rf "${options[@]}" --steps 130 -o parts.rfm --resume >parts.csv
        cmp whole.rfm parts.rfm
        same "$(cut -d, -f1,3- parts.csv)" "$(cut -d, -f1,3- whole.csv)"
    done
}

@test "each of the paper's switches changes the training" {
    not_sanitized
    scenegen --count 100 -o links.rf
    for switch in "--seed 0" "--seed 1" "--epsilon 0.5" "--replay 0" "--alpha 0.9" "--symmetric on" "--action-mask off" \
        "--distance-weight on" "--optimiser adam" "--momentum 0.5" "--rate 1e-3" "--decay-steps 40" "--warmup-steps 40" "--prefill 9"; do
        read -ra switch <<<"$switch"
        train links.rf --arch paper --order 2 --width 2 --batch 2 --steps 60 --prefill 4 --validation-links 0 \
            "${switch[@]}" -o m.rfm >curves.csv
        last loss curves.csv
    done >losses.txt
    same "$(sort -u losses.txt | wc -l)" 14
}

@test "--resume refuses other options and other links" {
    scenegen --count 20 -o links.rf
    train links.rf --steps 5 -o m.rfm
    refuses 1 "another --rate" train links.rf --steps 9 --rate 0.1 --resume -o m.rfm
    refuses 1 "raise --steps" train links.rf --steps 2 --resume -o m.rfm
    scenegen --count 21 -o other.rf
    refuses 1 "other links" train other.rf --steps 9 --resume -o m.rfm
    refuses 1 "cannot create" train links.rf -o absent/m.rfm
}

@test "--validation holds no training links out" {
    scenegen --count 500 -o links.rf
    scenegen --count 9 --seed 1 -o apart.rf
    train links.rf --steps 1 -o held.rfm
    train links.rf --steps 1 --validation apart.rf -o all.rfm
    same "$(rfcat --info held.rfm all.rfm | grep -o '"links":[0-9]*' | xargs)" "links:400 links:500"
}

@test "--init fine-tunes on a user's scene" {
    scenegen "$EXAMPLES/street.xml" --count 100 --receivers 20 -o links.rf
    train links.rf --init builtin --steps 5 -o tuned.rfm >tuned.csv
    train links.rf --steps 5 -o fresh.rfm >fresh.csv
    holds "$(last loss tuned.csv) < $(last loss fresh.csv) / 2"
    refuses 1 "--init" train links.rf --init builtin --width 5 -o m.rfm
}
