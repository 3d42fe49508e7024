# Diffraction, transmission, rooftop legs and scattering.
load helpers

gain_of() {
    awk -F, -v kinds="$1" 'NR > 1 && $NF == kinds { sum += $5 ^ 2 + $6 ^ 2 } END { if (!sum) exit 1; print 10 * log(sum) / log(10) }'
}

plate() {
    printf 'usemtl %s\nv 0 -%s -%s\nv 0 %s -%s\nv 0 %s %s\nv 0 -%s %s\nf 1 2 3 4\n' "$1" "$2" "$2" "$2" "$2" "$2" "$2" "$2" "$2" >plate.obj
}

town() {
    scenegen city --size 250 --seed 3 "$@"
}

@test "beams find what brute force finds, with wedges and walls" {
    unit-tests kinds_match_brute_force 2 2 2 $((${SANITIZED:-0} ? 4 : 60))
    not_sanitized
    unit-tests kinds_match_brute_force 3 2 1 4
    unit-tests kinds_match_brute_force 3 1 2 12
}

# With two wedges allowed every beam is traced. With one, the deepest are only aimed at the other end's wedges.
@test "aimed beams find what traced beams find, for few receivers and for many" {
    for receivers in 1 3 12; do
        scenegen city --size 120 --seed 3 --tx 5,5,40 --count $receivers -o links.rf
        for rules in "--order 0-3" "--order 0-3 --transmissions 2 --diffraction-extras 1"; do
            read -ra options <<<"$rules"
            pathenum "${options[@]}" --diffractions 2 links.rf | rfcat --csv | grep -v 'D.*D[RT]*$' >traced.csv
            pathenum "${options[@]}" --diffractions 1 links.rf | rfcat --csv | cmp - traced.csv
            grep -q '[RT]D$' traced.csv
            grep -q 'D[RT]$' traced.csv
        done
    done
}

@test "a leg along a roof passes over the party walls below it" {
    for x in 0 10; do
        printf 'v %s %s %s\n' $x -9 0 $((x + 10)) -9 0 $((x + 10)) 9 0 $x 9 0 $x -9 8 $((x + 10)) -9 8 $((x + 10)) 9 8 $x 9 8
        printf 'f %s %s %s %s\n' -8 -7 -3 -4 -7 -6 -2 -3 -6 -5 -1 -2 -5 -8 -4 -1 -4 -3 -2 -1
    done >terrace.obj
    for walls in 0 2; do
        scenegen terrace.obj --tx=-9,1,2 --rx 31,2,2 | pathenum --diffractions 2 --transmissions $walls | rfcat --csv >paths.csv
        same "$(grep -c '0.000000 [0-9.]* 8.000000 20.000000 [0-9.]* 8.000000,.*,DD$' paths.csv)" 1
    done
}

@test "swapping the antennas changes no path's gain" {
    unit-tests fields_are_reciprocal 12
    unit-tests fields_are_reciprocal 100 sturdy
}

@test "--within loses no path above its margin" {
    unit-tests pruning_loses_nothing 12
}

@test "a receiver's horizon hides no wedge that it sees" {
    unit-tests sight_misses_no_wedge 8
}

@test "a mast's fan of profiles makes up no screen, and keeps the highest" {
    unit-tests fans_keep_the_skyline
}

@test "walls and scattering patterns make no power" {
    unit-tests walls_make_no_power
}

@test "the summed field has no step across any boundary" {
    not_sanitized
    check diffraction continuity 1
}

@test "behind a block or a wall, two wedges give the moment method's field" {
    not_sanitized
    check diffraction thick_block
    check diffraction walls
}

@test "two screens in each other's transition zones give Fresnel's field, also by way of a mirror" {
    not_sanitized
    check diffraction two_screens
}

@test "one edge under --rooftop gives the knife-edge loss" {
    check diffraction knife_edge
}

@test "10 m through plasterboard at 3.5 GHz is -66.40 dB" {
    plate plasterboard 20
    holds "($(scenegen plate.obj --tx -5,1,2 --rx 5,1,2 | pathcir --transmissions 1 | gain_of T) + 66.40) ^ 2 < 0.006 ^ 2"
}

@test "a small rough plate scatters as the radar equation says, and reflects that much less" {
    plate metal 0.5
    link() { scenegen plate.obj --tx 30,0.1,0 --rx 20,0.1,0.2 "$@"; }
    # (wavelength / 4 pi)^2 S^2 area / (pi 30^2 20^2)
    holds "($(link | pathcir --scatter 0.6 | gain_of S) + 108.30) ^ 2 < 0.05 ^ 2"
    holds "($(link | pathcir --scatter 0.6 | gain_of R) - $(link | pathcir | gain_of R) + 1.938) ^ 2 < 0.002 ^ 2"
    holds "($(link --material metal=metal,scattering=0.6,xpd=0.25 | pathcir --scatter 0 --rx-polarization H | gain_of S) + 114.32) ^ 2 < 0.05 ^ 2"
}

@test "an exact path over a roof's edges takes the place of the rooftop path" {
    plate metal 20
    kinds() { scenegen plate.obj --tx -50,0,10 --rx 50,0,10 | pathenum --rooftop "$@" | rfcat --csv | awk -F, 'NR > 1 && $4 ~ / 20.0+$/ { print $NF }'; }
    same "$(kinds)" K
    same "$(kinds --diffractions 1)" D
}

@test "a ray into a right-angled corner is one path" {
    printf 'v 0 0 0\nv 30 0 0\nv 30 20 0\nv 0 20 0\nv 0 0 3\nv 30 0 3\nv 30 20 3\nv 0 20 3\n' >room.obj
    printf 'f 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n' >>room.obj
    for search in "" --brute; do
        same "$(scenegen -q room.obj --tx 10,10,1 --rx 15,10,1 | pathenum $search | counts)" "1 6 18 38"
    done
    # The default transmitter of a closed room is inside it.
    same "$(scenegen room.obj --grid 5 | covmap | grep 'with signal')" "with signal: 24"
    scenegen room.obj --grid 5 --tx 1,1,9 | covmap 2>&1 >/dev/null | grep -c 'no cell has signal'
}

@test "the outdoor preset lights every street and most buildings, with little noise" {
    town --grid 5 -o town.rf
    for seed in 1 2; do covmap -q town.rf --preset outdoor --freq 3.5GHz --seed $seed -o $seed.csv; done
    paste -d, 1.csv 2.csv | awk -F, 'NR > 1 { n[$4]++; lit[$4] += $6 > 0; if ($6 > 0) noise += ($7 - $19) ^ 2 / 2 }
        END { exit !(lit[0] == n[0] && lit[1] > 0.9 * n[1] && noise > 0 && noise / NR < 0.3 ^ 2) }'
}

@test "the indoor preset reaches a receiver eight walls away" {
    for x in 1 2 3 4 5 6 7 8; do printf 'usemtl brick\nv %s -9 -9\nv %s 9 -9\nv %s 9 9\nv %s -9 9\nf -4 -3 -2 -1\n' $x $x $x $x; done >walls.obj
    scenegen walls.obj --tx 0,0,1 --rx 9,1,1 | pathenum --preset indoor | rfcat --csv | grep -c ',TTTTTTTT$'
}

@test "a map from bare links equals the piped one, whatever the threads and shards" {
    search=(--preset outdoor --freq 2GHz)
    town --grid 12 | covmap -q "${search[@]}" -o fused.csv
    town --grid 12 | pathenum -q "${search[@]}" --threads 1 | validate | covmap -q -o piped.csv
    cmp fused.csv piped.csv
    for shard in 2 0 1; do town --grid 12 --shard $shard/3 | pathenum -q "${search[@]}"; done | covmap -q -o - | cmp - fused.csv
}

@test "paths of every kind survive JSON, and validate holds each to its law" {
    town --count 12 --receivers 12 | pathenum -q --preset outdoor --diffraction-extras 1 -o paths.rf
    rfcat paths.rf | rfcat --pack | validate | rfcat --csv | cmp - <(rfcat --csv paths.rf)
    rfcat --csv paths.rf | cut -d, -f8 >kinds
    for letter in R D S K; do grep -q $letter kinds; done
    rfcat paths.rf | check streams move_points | rfcat --pack | validate | rfcat --csv | awk -F, 'NR > 1 && $NF ~ /[RDT]/ { exit 1 }'
}

@test "unknown columns stay aligned when paths are dropped, and unknown keys of the grid pass through" {
    scenegen --grid 9 | pathenum --brute --order 1 | rfcat | check streams add_columns | rfcat --pack | validate | rfcat | check streams aligned
}

@test "streams of different orders add up, and the same paths count once" {
    search() { scenegen --tx 0,0,32 --tx 30,2,12 --grid 15 | pathenum --order "$1"; }
    search 0-3 >all.rf
    { search 1-3 && search 0; } >parts.rf
    covmap --freq 2GHz --coherent -o - all.rf | cut -d, -f1-5,7- >want.csv
    covmap --freq 2GHz --coherent -o - parts.rf | cut -d, -f1-5,7- | cmp - want.csv
    covmap --freq 2GHz --coherent -o - <(search 0-1) all.rf all.rf | cut -d, -f1-5,7- | cmp - want.csv
    pathcir --summary - parts.rf | cmp - <(pathcir --summary - all.rf)
    refuses 1 "twice" covmap <(search 0-2) <(search 1-3)
}

@test "covmap takes the stream's frequency, or asks for one" {
    scenegen --grid 20 | pathenum --order 0-1 --diffractions 1 -o bare.rf
    refuses 1 "add --freq" covmap bare.rf
    scenegen --grid 20 | pathenum --order 0-1 --diffractions 1 --freq 2GHz | covmap --power 1W -o - | cmp - <(covmap bare.rf --freq 2GHz -o -)
}

@test "a search that would take hours says so at once" {
    town --count 200000 --receivers 200000 -o links.rf
    refuses 1 "lower --order" pathenum links.rf --order 0-7 --diffractions 2
}

@test "grids follow hills, and antennas stand by their height over the ground or a roof" {
    printf 'v -50 -50 10\nv 50 -50 30\nv 50 50 30\nv -50 50 10\nf 1 2 3 4\nv 0 0 40\nv 9 0 40\nv 0 9 40\nf 5 6 7\n' >hill.obj
    same "$(scenegen hill.obj --grid 50 | covmap -o - | tail -n +2 | cut -d, -f3 | xargs)" "16.500000 26.500000 16.500000 26.500000"
    same "$(scenegen hill.obj --tx 1,1,3 --tx-above roof --rx 1,1,2 --rx-above ground | rfcat --links | tail -n 1 | cut -d, -f5,8)" "43.000000,22.200000"
    scenegen hill.obj --grid 10 --height 1.5 | covmap 2>&1 >/dev/null | grep -c 'under the ground'
}

@test "in a town of 20,000 triangles, searches from both ends agree" {
    not_sanitized
    scenegen city --size 1700 --seed 5 --count 40 --receivers 40 --area=-150,-150,150,150 --tx 0,0,70 -o links.rf
    holds "$(rfcat --info links.rf | awk '/triangles:/ { print $2; exit }') > 20000"
    pathenum links.rf --order 0-4 | paths >forward
    pathenum links.rf --order 0-4 --reverse | paths | cmp - forward
    holds "$(wc -l <forward) > 40"
    rfcat --links links.rf | sed -n 1,4p >near.csv
    sed '1s/tx_/TX_/g; 1s/rx_/tx_/g; 1s/TX_/rx_/g' near.csv >swapped.csv
    lengths() { scenegen city --size 1700 --seed 5 --links "$1" | pathenum --order 0-2 --diffractions 2 --transmissions 1 | counts; }
    same "$(lengths near.csv)" "$(lengths swapped.csv)"
}

@test "--max-loss leaves out the paths that lose more, and no others" {
    scenegen --tx -40,2,15 --rx 30,-3,1.5 --rx 25,20,1.5 -o links.rf
    gains() { pathcir links.rf --diffractions 1 --freq 3.5GHz "$@" | awk -F, 'NR > 1 { print $7 }' | sort; }
    gains >all.txt
    gains --max-loss 110 >kept.txt
    silent comm -23 <(awk '$1 > -110' all.txt) kept.txt
    holds "$(wc -l <kept.txt) > 5 && $(wc -l <kept.txt) < $(wc -l <all.txt) / 2"
    # The limit is for the strongest pair of polarisations, so a path may be a little weaker between vertical antennas.
    holds "$(sort -g kept.txt | awk '{ gain[NR] = $1 } END { print gain[int(NR / 4) + 1] }') > -110"
}

@test "--near-walls keeps the light from over the roofs to a receiver's nearest walls" {
    scenegen -q city --layout grid --size 400 --tx 0,0,60 --count 30 -o links.rf
    search() { pathcir -q links.rf --preset outdoor --near-walls "$1" --summary "links-$1.csv" -o "paths-$1.csv"; }
    for walls in 0 1 100000; do search $walls; done
    cmp paths-0.csv paths-100000.csv
    holds "$(grep -c 'KR$' paths-1.csv) < $(grep -c 'KR$' paths-0.csv)"
    same "$(grep -c ',R*$' paths-1.csv)" "$(grep -c ',R*$' paths-0.csv)"
}
