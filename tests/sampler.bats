load helpers

town() {
    scenegen city --size 350 --count 60 --receivers 30 --seed 1001 -o links.rf
    pathenum --order 0-4 links.rf | validate -o truth.rf
}

share() {
    flowsample --order 0-4 "$@" links.rf | pathscore truth.rf | cell all share_found
}

@test "property: flows ignore translation, turning about z, scale and the order of facets" {
    unit-tests paper_invariance
    unit-tests guided_invariance
}

@test "matrix products are right with each instruction set" {
    unit-tests products_match_plain_loops
    RAYFLOW_ISA=portable unit-tests products_match_plain_loops
    if grep -qw avx2 /proc/cpuinfo; then RAYFLOW_ISA=avx2 unit-tests products_match_plain_loops; fi
}

@test "a larger budget never loses a path, and every state gives pathenum's" {
    town
    touch before.txt
    for budget in 1 5 30 200 1e9; do
        flowsample --order 0-4 --budget $budget links.rf | paths >after.txt
        silent comm -23 before.txt after.txt
        mv after.txt before.txt
    done
    paths truth.rf | cmp - before.txt
    flowsample --order 0-4 --budget all links.rf | paths | cmp - before.txt
}

@test "the network beats the controls in a town that it never saw" {
    not_sanitized
    town
    holds "$(share --budget 60) >= $(share --budget 180 --policy widest)"
    holds "$(share --budget 180 --policy widest) > $(share --budget 180 --policy uniform)"
    holds "$(share) >= 0.95"
}

@test "the estimate of completeness is near the truth" {
    not_sanitized
    town
    flowsample --order 0-4 --budget 10 links.rf -o some.rf 2>note.txt
    found=$(pathscore truth.rf some.rf | cell all share_found)
    holds "$found < 0.95 && ($(grep -o '[0-9.]* % complete' note.txt | cut -d' ' -f1) / 100 - $found) ^ 2 < 0.1 ^ 2"
    same "$(rfcat --links some.rf | tail -n +2 | cut -d, -f11 | sort -u)" 10
    silent flowsample --quiet links.rf -o /dev/null
}

@test "the canyon at order 3: hit rates, and the paper's map" {
    not_sanitized
    scenegen --count 500 --seed 1002 -o links.rf
    pathenum --order 3 links.rf -o truth.rf
    holds "$(flowsample --order 3 links.rf | pathscore truth.rf | cell 3 hit_rate) >= 0.99"
    holds "$(flowsample --order 3 --samples 10 links.rf | pathscore truth.rf | cell 3 hit_rate) >= 0.95"
    scenegen --grid 3 | pathenum -o map.rf
    holds "$(scenegen --grid 3 | flowsample --samples 20 | covmap --against map.rf | awk '/^RMSE/ { print $2 }') <= 0.3"
}

@test "the built-in networks of the paper's kind find most paths" {
    not_sanitized
    scenegen --count 500 --seed 1003 -o links.rf
    pathenum links.rf -o truth.rf
    flowsample --arch paper links.rf | pathscore truth.rf >score.csv
    holds "$(cell 1 hit_rate <score.csv) > 0.85 && $(cell 2 hit_rate <score.csv) > 0.5 && $(cell 3 hit_rate <score.csv) > 0.5"
    refuses 2 "up to order 3" flowsample --arch paper --order 4 links.rf
}

@test "guided samples do not repeat, and follow the seed" {
    scenegen --count 50 -o links.rf
    flowsample --samples 2 --seed 1 links.rf | rfcat --csv >a.csv
    same "$(tail -n +2 a.csv | cut -d, -f6 | sort -u)" 1
    flowsample --samples 2 --seed 1 links.rf | rfcat --csv | cmp - a.csv
    flowsample --samples 2 --seed 2 links.rf | rfcat --csv >b.csv
    run -1 cmp -s a.csv b.csv
    same "$(flowsample --samples 1000 links.rf | paths)" "$(paths links.rf)"
}

@test "a model for another order or architecture is refused" {
    scenegen --count 2 -o links.rf
    refuses 1 "no model is for order 3" flowsample --order 3 --model "$FIXTURES/v1-paper.rfm" links.rf
    refuses 1 "is a paper model" flowsample --arch guided --model "$FIXTURES/v1-paper.rfm" links.rf
    refuses 1 "give it alone" flowsample --model "$FIXTURES/v1-paper.rfm" --model builtin links.rf
    refuses 2 "needs a guided model" flowsample --budget 5 --model "$FIXTURES/v1-paper.rfm" links.rf
    same "$(flowsample --order 0 --model "$FIXTURES/v1-paper.rfm" links.rf | counts)" 2
}
