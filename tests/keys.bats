# Real scenes, answer keys and the authors' weights, from ../shared.
load helpers

# answers KEY ORDERS LEAST-PERCENT SEARCH...
answers() {
    local scene=$SHARED/scenes/$1.obj
    [ -e "$scene" ] || scene=$SHARED/scenes/$1/$1.xml
    scenegen "$scene" --links "$SHARED/answers/$1/links.csv" | "${@:4}" | rfcat --csv | awk -F, -v orders="$2" \
        'BEGIN { split(orders, range, "-") } NR == 1 || ($2 >= range[1] && $2 <= range[2])' |
        "$PYTHON" "$SHARED/bin/check-paths" "$scene" "$SHARED/answers/$1" --order "$2" --min-hit "$3"
}

@test "pathenum finds every path of the five answer keys" {
    need_shared
    not_sanitized
    for key in two_buildings simple_street_canyon manhattan etoile munich; do answers $key 0-5 100 pathenum --order 0-5; done
}

@test "pathenum --brute finds every path, to the orders that it can reach" {
    need_shared
    not_sanitized
    for pair in two_buildings:0-4 simple_street_canyon:0-3 manhattan:0-2 munich:0-1; do
        answers "${pair%:*}" "${pair#*:}" 100 pathenum --brute --order "${pair#*:}"
    done
}

@test "the built-in model finds 95 % of orders 2-5 in cities that it never saw" {
    need_shared
    not_sanitized
    for key in manhattan etoile munich; do
        answers $key 2-5 95 flowsample --order 0-5
        answers $key 0-1 99 flowsample --order 0-1
    done
}

@test "the authors' weights give the published flows" {
    need_shared
    unit-tests published_flows "$SHARED/scenes/simple_street_canyon/simple_street_canyon.xml" "$SHARED/weights"
}

@test "the authors' weights give their hit rates and accuracies" {
    need_shared
    not_sanitized
    scenegen --count 3000 -o links.rf
    pathenum links.rf -o truth.rf
    flowsample --model "$SHARED"/weights/model_1.eqx --model "$SHARED"/weights/model_2.eqx --model "$SHARED"/weights/model_3.eqx links.rf |
        pathscore truth.rf >score.csv
    for row in "1 0.92 0.66" "2 0.80 0.42" "3 0.50 0.31"; do
        read -r order hit_rate accuracy <<<"$row"
        holds "($(cell "$order" hit_rate <score.csv) - $hit_rate) ^ 2 < 0.04 ^ 2"
        holds "($(cell "$order" accuracy <score.csv) - $accuracy) ^ 2 < 0.04 ^ 2"
    done
    head -c 100000 "$SHARED"/weights/model_1.eqx >cut.eqx
    refuses 1 "cut short" flowsample --order 1 --model cut.eqx links.rf
}

@test "the generated canyon is Sionna's, facet for facet" {
    need_shared
    links=$SHARED/answers/simple_street_canyon/links.csv
    scenegen "$SHARED/scenes/simple_street_canyon/simple_street_canyon.xml" --links "$links" | rfcat --csv | cut -d, -f1,2,5 >file.csv
    scenegen canyon --links "$links" | rfcat --csv | cut -d, -f1,2,5 | cmp - file.csv
}

@test "pathenum finds every path of the keys that diffract and cross walls" {
    need_shared
    not_sanitized
    while read -r key scene orders search; do
        # shellcheck disable=SC2086 # a list of words
        scenegen -q "$SHARED/scenes/$scene" --links "$SHARED/answers/$key/links.csv" | pathenum --order "$orders" $search | rfcat --csv |
            "$PYTHON" "$SHARED/bin/check-paths" "$SHARED/scenes/$scene" "$SHARED/answers/$key" --order "$orders" --min-hit 100
    done <<END
canyon-edges simple_street_canyon/simple_street_canyon.xml 0-3 --diffractions 2
munich-edges munich/munich.xml 0-3 --diffractions 1
etoile-edges etoile/etoile.xml 0-3 --diffractions 1
munich-double munich/munich.xml 0-2 --diffractions 2
munich-walls munich/munich.xml 0-4 --transmissions 2
office-walls office.obj 0-4 --transmissions 4
office-edges office.obj 0-3 --diffractions 1 --transmissions 3
END
}

@test "the field by a metal wedge is the exact one" {
    need_shared
    not_sanitized
    "$PYTHON" "$SHARED/bin/check-wedges"
}

@test "rooftop legs lose what physical optics says" {
    need_shared
    not_sanitized
    for frequency in 0.9GHz 3.5GHz; do
        table=$SHARED/answers/rooftop-munich-$frequency.csv
        scenegen -q "$SHARED/scenes/munich/munich.xml" --links "$table" | pathcir -q --order 0 --rooftop --freq $frequency --summary - |
            "$PYTHON" "$SHARED/bin/score-measured" "$table" --max-std 4 >score
        holds "($(sed 's/.*mean //; s/ dB.*//' score)) ^ 2 < 2 ^ 2"
    done
}
