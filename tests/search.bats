load helpers

# both ORDER SCENEGEN-ARGUMENT...: the paths, once the searches have agreed on them.
both() {
    scenegen --quiet "${@:2}" -o links.rf
    pathenum --order "$1" links.rf | validate -o beams.rf
    # In scenes this small, pathenum may do without beams. flowsample never does.
    paths beams.rf >beams.txt
    flowsample --quiet --order "$1" --budget 1e9 links.rf | paths | diff - beams.txt >&2 || return
    pathenum --order "$1" --brute links.rf | paths | diff - beams.txt >&2 && cat beams.txt
}

@test "a bounce on a wall's diagonal counts once, and nothing leaks through it" {
    same "$(both 0-3 "$FIXTURES/wall.obj" --tx -0.5,1,1 --rx 0.5,1,1)" $'0,0,1.000000,\n0,1,2.236068,0.000000 0.000000 1.000000'
    found=$(both 0-3 "$FIXTURES/wall.obj" --tx 0,1,1 --rx 0,-1,1)
    [ -z "$found" ]
}

@test "the canyon's symmetric link has 1, 3 and 4 paths, two of them through the foot of a wall" {
    both 0-2 --tx -22,0,32 --rx 22,0,32
    same "$(counts beams.rf)" "1 3 4"
}

@test "a closed room has 4 K^2 + 2 paths of order K" {
    both 1-4 "$FIXTURES/room.obj" --tx 1.137,3.291,1.713 --rx 5.419,1.073,0.947
    same "$(counts beams.rf)" "6 18 38 66"
    same "$(pathenum --order 1-12 links.rf | counts)" "$(seq 12 | awk '{ print 4 * $1 * $1 + 2 }' | xargs)"
}

@test "a mesh listed twice, or cut into 200 triangles, gives the same paths" {
    link=(--tx "1.137,3.291,1.713" --rx "5.419,1.073,0.947")
    cat "$FIXTURES/room.obj" "$FIXTURES/room.obj" >twice.obj
    {
        grep -v '^f 1 2 6 5' "$FIXTURES/room.obj"
        awk 'BEGIN { for (i = 0; i < 100; i++) {
            for (k = 0; k < 4; k++) print "v", 0.7 * (i % 10 + (k == 1 || k == 2)), 0, 0.3 * (int(i / 10) + (k > 1))
            print "f -4 -3 -2 -1" } }'
    } >cut.obj
    rfcat --info cut.obj | grep "triangles: 210"
    plain=$(both 0-3 "$FIXTURES/room.obj" "${link[@]}")
    same "$(both 0-3 twice.obj "${link[@]}")" "$plain"
    same "$(both 0-3 cut.obj "${link[@]}")" "$plain"
}

@test "a scene at map coordinates gives the same paths" {
    awk '$1 == "v" { $2 += 500000; $3 += 5400000 } 1' "$FIXTURES/room.obj" >far.obj
    near=$(both 0-3 "$FIXTURES/room.obj" --tx 1.137,3.291,1.713 --rx 5.419,1.073,0.947 | cut -d, -f2,3)
    same "$(both 0-3 far.obj --tx 500001.137,5400003.291,1.713 --rx 500005.419,5400001.073,0.947 | cut -d, -f2,3)" "$near"
    holds "$(wc -l <<<"$near") == 63"
}

@test "antennas on a wall or indoors get one warning, and the documented paths" {
    scenegen "$FIXTURES/room.obj" --tx 0,2.2,1.3 --rx 3,1,1 --rx -3,1,1 2>warning.txt | pathenum --order 0-1 -o out.rf 2>>warning.txt
    same "$(wc -l <warning.txt)" 1
    grep "1 of 3 antennas.* 1 on a wall.* 0 inside a building" warning.txt
silent scenegen "$FIXTURES/room.obj" --tx 2,2,1.3 --rx 3,1,1 -o out.rf
    printf 'v -50 -50 0\nv 50 -50 0\nv 0 90 0\nusemtl concrete\nf 1 2 3\n' >ground.obj
    scenegen "$FIXTURES/room.obj" ground.obj --tx 30,0,20 --rx 3,1,1 2>&1 >/dev/null | grep "1 inside a building"
    # The wall that holds TX neither blocks nor reflects: the other five do, for the receiver indoors.
    same "$(both 0-1 "$FIXTURES/room.obj" --tx 0,2.2,1.3 --rx 3,1,1 --rx -3,1,1 | cut -d, -f1,2 | uniq -c | xargs)" "1 0,0 5 0,1 1 1,0"
}

@test "property: beams find exactly the paths of brute force, with each instruction set" {
    unit-tests beams_match_brute_force 60 0
    RAYFLOW_ISA=portable unit-tests beams_match_brute_force 30 100
    if grep -qw avx2 /proc/cpuinfo; then RAYFLOW_ISA=avx2 unit-tests beams_match_brute_force 30 200; fi
}

@test "property: swapping TX and RX reverses the paths" {
    unit-tests swapping_reverses_paths 100 0
    scenegen city --size 200 --count 4 -o links.rf
    same "$(pathenum --reverse links.rf | paths)" "$(pathenum links.rf | paths)"
}

@test "property: no ray leaks through a seam" {
    unit-tests seams_do_not_leak
    RAYFLOW_ISA=portable unit-tests seams_do_not_leak
}

@test "no path enters a building under a sliver at the foot of its wall" {
    printf 'v %s\n' "-20 -20 0" "20 -20 0" "0 30 0" "-4 0 0" "4 0 0" "4 0 9" "-3.99998 0 0.00003" "-4 0 9" >sliver.obj
    printf 'f %s\n' "1 2 3" "4 5 7" "7 5 6" "4 7 8" "7 6 8" >>sliver.obj
    found=$(both 0-2 sliver.obj --tx 3.5,-2,1 --rx 3.5,2,1)
    [ -z "$found" ]
}

@test "a tree that does not fit in --memory gives the same paths" {
    scenegen city --size 400 --seed 2 --grid 12 -o links.rf
    same "$(pathenum --order 0-4 --memory 1 links.rf | paths)" "$(pathenum --order 0-4 links.rf | paths)"
}

@test "--brute refuses past its limit, with the count" {
    scenegen --tx 0,0,32 --rx 1,1,1 -o link.rf
    refuses 1 "153407297882 candidates" pathenum --brute --order 6 link.rf
}

@test "random canyons have the paper's statistics" {
    not_sanitized
    scenegen canyon --count 20000 | pathenum --brute --order 1-2 | pathscore --statistics >table.csv
    for row in "1 mean_tried 56" "2 mean_tried 3333" "1 valid_share 3.66e-2" "2 valid_share 4.15e-4"; do
        read -r order column paper <<<"$row"
        holds "($(cell "$order" "$column" <table.csv) / $paper - 1) ^ 2 < 0.1 ^ 2"
    done
}

@test "the canyon's variants" {
    triangles() { scenegen canyon --count 200 "$@" | rfcat | grep -o '"triangles":[0-9]*' | cut -d: -f2 | awk '{ print $1 % 12 }' | sort -un | xargs; }
    same "$(triangles)" 2
    same "$(triangles --ground optional)" "0 2"
    same "$(triangles --ground never)" 0
    same "$(triangles --remove facets)" "$(seq 0 11 | xargs)"
    widest() { scenegen --count 200 "$@" | rfcat --links | awk -F, 'NR > 1 && $7 > most { most = $7 } END { print most }'; }
    holds "$(widest) < 7.5 && $(widest --region whole) > 50"
}

@test "towns follow their seed, and random antennas stand outdoors" {
    for layout in grid irregular; do
        scenegen city --layout $layout --size 250 --count 100 --receivers 100 --seed 3 -o town.rf
        scenegen city --layout $layout --size 250 --count 100 --receivers 100 --seed 3 | rfcat | cmp - <(rfcat town.rf)
        covmap town.rf | grep "outdoors, 0 indoors"
        [ "$(scenegen city --layout $layout --size 250 --count 1 --seed 4 | rfcat | sed -n 2p)" != "$(rfcat town.rf | sed -n 2p)" ]
    done
    # A few see the sky through a door.
    holds "$(scenegen city --layout interior --count 20 | covmap --quiet -o - | cut -d, -f4 | grep -c 1) >= 17"
    refuses 1 "add --indoors" scenegen "$FIXTURES/room.obj" --count 5
    same "$(scenegen "$FIXTURES/room.obj" --count 5 --indoors | counts)" "5 30 90 190"
}
