load helpers

# split N SCENEGEN-ARGUMENT...
split() {
    for ((i = 0; i < $1; i++)); do scenegen "${@:2}" --shard "$i/$1" | flowsample --quiet --samples 3 -o "$i.rf"; done
    scenegen "${@:2}" | flowsample --quiet --samples 3 -o whole.rf
}

@test "shards in any order give the single run's map and channels" {
    printf '%s\n' tx_x,tx_y,tx_z,rx_x,rx_y,rx_z 1,0,9,5,1,2 2,0,9,6,1,2 3,0,9,7,1,2 1,0,9,8,1,2 2,0,9,5,1,2 >mixed.csv
    for links in "--tx 0,0,32 --tx 40,3,20 --tx -50,1,25 --tx 20,50,9 --grid 12" "--grid 12" "--count 50" "--count 7 --receivers 5" "--links mixed.csv"; do
        read -ra links <<<"$links"
        split 3 "${links[@]}"
        same "$(cat 2.rf 0.rf 1.rf | covmap --quiet --freq 3GHz -o -)" "$(covmap --quiet --freq 3GHz -o - whole.rf)"
        same "$(cat 1.rf 2.rf 0.rf | pathcir -o - -o parts.npz)" "$(pathcir -o - -o whole.npz whole.rf)"
        cmp parts.npz whole.npz
        same "$(pathscore whole.rf 2.rf 1.rf 0.rf | cell all share_found)" 1.0000
    done
}

@test "shards keep a transmitter's links together, and their numbers" {
    same "$(scenegen --count 12 --receivers 3 --shard 1/3 | rfcat --links | tail -n +2 | cut -d, -f1,2 | xargs)" "3,1 4,1 5,1"
    same "$(scenegen --count 1 --shard 0/2 | rfcat --links | wc -l)" 1
}

@test "a missing or repeated shard is reported by number" {
    split 4 --count 8
    refuses 1 "shard 1, 3 of 4 is missing" covmap 0.rf 2.rf -o map.csv
    refuses 1 "shard 2 of 4 is repeated" pathcir 0.rf 1.rf 2.rf 3.rf 2.rf
    [ ! -s refused.out ]
    [ ! -e map.csv ]
    refuses 0 "partial" covmap --partial 0.rf 2.rf
    scenegen --count 8 --seed 5 --shard 3/4 -o other.rf
    refuses 1 "is missing" covmap 0.rf 1.rf 2.rf other.rf
}

@test "GNU parallel makes the shards, and a rerun only the missing ones" {
    links=(--tx "0,0,32" --tx "40,3,20" --tx "-50,1,25" --grid 10)
    "$ROOT/pipelines/cluster/parallel.sh" "my set" 3 "${links[@]}"
    rm "my set/shard-1.rf"
    touch -d 2001-01-01 "my set"/shard-*.rf
    "$ROOT/pipelines/cluster/parallel.sh" "my set" 3 "${links[@]}"
    same "$(find "my set" -name '*.rf' -mtime -1)" "my set/shard-1.rf"
    same "$(cat "my set"/shard-*.rf | covmap -o -)" "$(scenegen "${links[@]}" | covmap -o -)"
    refuses 1 "another command" "$ROOT/pipelines/cluster/parallel.sh" "my set" 3 --grid 5
}
