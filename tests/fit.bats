# pathfit, and calibrations.
load helpers

# A row of rooms, between walls of brick and of glass, with the transmitter in the middle.
rooms() {
    for i in 1 2 3 4 5 6 7 8; do
        x=$((4 * i - 18))
        printf 'usemtl %s\nv %s -9 0\nv %s 9 0\nv %s 9 3\nv %s -9 3\nf -4 -3 -2 -1\n' "$([ $((i % 3)) = 0 ] && echo glass || echo brick)" $x $x $x $x
    done >rooms.obj
    scenegen -q rooms.obj --tx 0.5,1,2 --count 300 --area=-17,-5,17,5 | pathenum --order 0-6 --transmissions 6 --reflections 1 --freq 2.4GHz -o rooms.rf
}

# measure BRICK GLASS: walls that lose so many dB more, with noise, outliers, and two receivers of different gains.
measure() {
    pathcir rooms.rf | awk -F, -v brick="$1" -v glass="$2" 'NR > 1 { n = split($17, names, "|"); loss = 0
            for (k = 1; k <= n; k++) if (substr($18, k, 1) == "T") loss += names[k] == "brick" ? brick : glass
            power[$1] += 10 ^ (($7 - loss) / 10) }
        END { srand(1); print "group,rsrp_dbm"
            for (i = 0; i < 300; i++) print (i % 2 ? "odd" : "even") "," (i == 7 ? "" : 10 * log(power[i]) / log(10) + 20 + 3 * (i % 2) + 4 * (rand() + rand() - 1) + 30 * (i % 40 == 0)) }' >walk.csv
}

fitted() {
    "$PYTHON" -c 'import json, sys; c = json.load(open("site.json")); print(eval(sys.argv[1]))' "$1"
}

@test "pathfit recovers the losses of walls, and the groups' offsets, through noise and outliers" {
    rooms
    measure 5 -0.5
    pathfit rooms.rf --measured walk.csv -o site.json -o fit.png -o rows.csv >report
    holds "($(fitted 'c["kinds_db"]["transmission"] + c["materials_db"]["brick"]["transmission"]') + 5) ^ 2 < 1"
    holds "($(fitted 'c["kinds_db"]["transmission"] + c["materials_db"]["glass"]["transmission"]') - 0.5) ^ 2 < 1"
    holds "($(fitted 'c["groups_db"]["odd"] - c["groups_db"]["even"]') - 3) ^ 2 < 0.6 ^ 2"
    grep -q 'of which 1 have no value' report
    same "$(wc -l <rows.csv)" 300
    # pathcir and covmap apply it alike, and come near the measurements.
    pathcir rooms.rf --calibration site.json --summary - | cut -d, -f10 >loss
    covmap rooms.rf --calibration site.json -o - | cut -d, -f7,8 | paste -d, - loss walk.csv |
        awk -F, 'NR > 1 { if (($1 + $3) ^ 2 > 1e-6) exit 1; near += $5 != "" && ($2 - $5) ^ 2 < 36 } END { if (near < 280) exit 1 }'
}

@test "two phones that went different ways leave no step in the residual layer" {
    printf 'v 0 -99 0\nv 1 -99 0\nv 0 -99 1\nf 1 2 3\n' >far.obj
    scenegen -q far.obj --tx 0,0,9 --count 300 --area=-50,-10,50,10 --height 1.5 | pathenum --order 0 --freq 2GHz -o open.rf
    # The loss grows by 0.2 dB a metre eastward. The phones are alike, and both cover the middle.
    pathcir open.rf --summary - | awk -F, 'NR == 1 { print "group,loss_db" }
        NR > 1 { print ($6 + (NR % 2 ? 15 : -15) > 0 ? "east" : "west") "," $10 + 0.2 * $6 }' >walk.csv
    pathfit open.rf --measured walk.csv -o site.json
    error=$(pathcir open.rf --calibration site.json --summary - | paste -d, - walk.csv |
        awk -F, 'NR > 1 { sum += ($10 - $NF) ^ 2 } END { print sqrt(sum / (NR - 1)) }')
    holds "$error < 0.3"
}

@test "residuals belong to the mast and the place, and fade" {
    printf '{"format": "rayflow-calibration", "version": 1, "frequency": 2e9, "searched": "", "later": 1,
        "residuals": [{"tx": [0, 0, 9], "boresight": [1, 0, 0], "range_m": 10, "points": [[20, 0, 9, 6]]}]}' >site.json
    gained() { scenegen --tx "$1" --rx "$2" -o link.rf && for with in "" "--calibration site.json"; do
        # shellcheck disable=SC2086 # a list of words
        pathcir link.rf --order 0 --freq 2GHz $with "${@:3}" | cell 0 gain_db
    done | xargs | awk '{ printf "%.2f", $2 - $1 }'; }
    same "$(gained 0,0,9 20,0,9) $(gained 0,0,9 30,0,9) $(gained 2,0,9 20,0,9) $(gained 0,0,9 20,0,9 --tx-orientation 120,0,0)" "6.00 2.21 0.00 6.00"
}

@test "pathfit says when the distance law is better" {
    rooms
    rfcat --links rooms.rf | awk -F, 'NR == 1 { print "loss_db" } NR > 1 { print 40 + 17 * log(($3 - $6) ^ 2 + ($4 - $7) ^ 2 + ($5 - $8) ^ 2) / log(10) }' >law.csv
    pathfit rooms.rf --measured law.csv >report
    grep -q '34.0 log d' report
    grep -q 'The distance law, which needs no map, beats' report
}

@test "a wrong frequency, scene, row count or version is refused" {
    rooms
    measure 0 0
    pathfit rooms.rf --measured walk.csv -o site.json >report
    refuses 1 "was fitted at 2.4 GHz" pathcir rooms.rf --freq 5GHz --calibration site.json
    refuses 1 "another scene" covmap <(scenegen --grid 30) --freq 2.4GHz --calibration site.json
    refuses 1 "has 99 rows" pathfit rooms.rf --measured <(head -n 100 walk.csv)
    refuses 1 "power_dbm" pathfit rooms.rf --measured <(sed 1s/rsrp_dbm/volts/ walk.csv)
    refuses 1 "upgrade rayflow" pathcir rooms.rf --calibration <(sed 's/"version": 2/"version": 3/' site.json)
}

@test "a table of receivers alone takes --tx, in metres or in degrees" {
    printf 'Lat;Lon;RSRP (dBm)\n48,0001;11,0;-80,5\n' >drive.csv
    same "$(scenegen --origin 48,11 --links drive.csv --tx 0,0,32 --height 2 -q | rfcat --links | tail -n 1 | cut -d, -f3-8)" \
        "0.000000,0.000000,32.000000,0.000000,11.119032,2.000000"
    refuses 1 "--tx" scenegen --origin 48,11 --links drive.csv
}

@test "on the Duke drive test, the errors of the preset and of a fit on the other sector have not grown" {
    need_shared
    not_sanitized
    declare -A yaw=([a]=-122 [c]=60)
    antenna() { echo --tx-antenna tr38901 --tx-orientation="${yaw[$1]}",0,0; }
    score() {
        # shellcheck disable=SC2046 # a list of words
        pathcir "$1.rf" $(antenna "$1") "${@:3}" --summary - | "$PYTHON" "$SHARED/bin/score-measured" "$SHARED/measured/duke/sector-$1.csv" --max-std "$2"
    }
    for sector in a c; do
        table=$SHARED/measured/duke/sector-$sector.csv
        scenegen -q "$SHARED/measured/duke/buildings.obj" --links "$table" | pathenum --preset outdoor --freq 3.6GHz -o $sector.rf
        # shellcheck disable=SC2046 # likewise
        pathfit $sector.rf $(antenna $sector) --measured "$table" -o $sector.json
    done
    score a 9.2
    score c 10.9
    score a 7.6 --calibration c.json
    score c 7.8 --calibration a.json
}

@test "an audit names crossed and turned sectors, and its kriged layer holds at any tilt" {
    not_sanitized
    check audit
}
