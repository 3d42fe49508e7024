# The sampler that follows power.
load helpers

RULES=(--order 0-3 --diffractions 2)

town() {
    scenegen city --size 160 --count "${1:-12}" --seed 1001 -o links.rf
    pathenum -q "${RULES[@]}" --within 50 links.rf -o truth.rf
}

# score COLUMN OPTION...
score() {
    flowsample -q "${RULES[@]}" "${@:2}" links.rf | pathscore truth.rf | cell all "$1"
}

power() {
    pathcir -o - | awk -F, 'NR > 1 { sum += $5 ^ 2 + $6 ^ 2 } END { printf "%.6e\n", sum }'
}

@test "every state of the power sampler and of its control gives pathenum's paths" {
    town 3
    for policy in learned bound; do
        same "$(flowsample -q "${RULES[@]}" --policy $policy --budget 1e9 links.rf | paths)" "$(paths truth.rf)"
    done
    scenegen city --layout interior --count 2 --seed 1001 -o rooms.rf
    walls=(-q --order 0-3 --diffractions 1 --transmissions 3 --within 30 rooms.rf)
    same "$(flowsample --budget 1e9 "${walls[@]}" | paths)" "$(pathenum "${walls[@]}" | paths)"
}

@test "among steeples, pairs of wedges and their mirrors are found alike from either end, whatever the scene recalls" {
    not_sanitized
    old=(city --layout old-town --size 220 --seed 12)
    a=3,4,45 b=-60,35,40 rules=(-q --order 3-4 --diffractions 2 --diffraction-extras 2)
    lengths() { rfcat --csv | awk -F, -v link="$1" '$1 == link && $NF ~ /DR?D/ { print $3 }' | sort -n; }
    scenegen -q "${old[@]}" --tx $a --rx $b | pathenum "${rules[@]}" | lengths 0 >cold
    holds "$(wc -l <cold) > 100"
    scenegen -q "${old[@]}" --tx $b --rx 9,9,50 --rx $a | pathenum --threads 1 "${rules[@]}" | lengths 1 >warm
    same "$(wc -l <warm)" "$(wc -l <cold)"
    paste cold warm | awk '($1 - $2) ^ 2 > 1e-8 { exit 1 }'
}

@test "by default it finds the power and the strongest paths, and nothing false" {
    not_sanitized
    town 30
    flowsample -q "${RULES[@]}" links.rf -o found.rf
    pathscore truth.rf found.rf >score.csv
    for column in within_half_db strongest_found missing_within_1_db; do holds "$(cell all $column <score.csv) >= 0.9"; done
    silent comm -13 <(paths truth.rf) <(paths found.rf)
    holds "$(score power_found --budget 100) > $(score power_found --budget 300 --policy bound)"
}

@test "under the roofs, passing over faint pairs of wedges keeps the power that comes round two corners" {
    not_sanitized
    street=(-q --order 0-4 --diffractions 2 --freq 28GHz)
    scenegen city --layout old-town --size 240 --seed 1002 --count 24 --tx-height 1,8 --rx-height 1,8 -o links.rf
    pathenum "${street[@]}" --force --within 80 links.rf -o truth.rf
    flowsample "${street[@]}" links.rf -o found.rf
    silent comm -13 <(paths truth.rf) <(paths found.rf)
    within() { pathscore truth.rf | cell all within_half_db; }
    holds "$(within <found.rf) >= 0.9"
    holds "$(pathenum "${street[@]}" --diffractions 1 links.rf | within) < 0.8"
    holds "$(rfcat --csv found.rf | grep -c DRD) > 20"
}

@test "among many wedges, launched rays find the mirrors that carry the power, alike from either end" {
    not_sanitized
    domes=(-q city --layout domes --size 260 --seed 1004)
    street=(-q --order 0-4 --diffractions 2 --freq 6GHz)
    scenegen "${domes[@]}" --count 8 --receivers 8 --tx-height 1,8 --rx-height 1,8 -o links.rf
    mirrored_shares() {
        pathcir | awk -F, '$NF ~ /DRD/ { share[$1] += 10 ^ (($7 + $13) / 10) }
            END { for (link = 0; link < 8; link++) print share[link] + 0 }'
    }
    pathenum "${street[@]}" --force --within 40 links.rf | mirrored_shares >true.txt
    flowsample "${street[@]}" links.rf -o found.rf
    holds "$(awk '$1 > 0.3' true.txt | wc -l) >= 3"
    mirrored_shares <found.rf | paste true.txt - | awk '($1 - $2) ^ 2 > 0.03 ^ 2 { exit 1 }'

    rfcat --links links.rf | sed '1s/tx_/TX_/g; 1s/rx_/tx_/g; 1s/TX_/rx_/g' | cut -d, -f3-8 >swapped.csv
    courses() { rfcat --csv | awk -F, 'NR > 1 { printf "%d %d %.2f\n", $1, $2, $3 }' | sort; }
    same "$(scenegen "${domes[@]}" --links swapped.csv | flowsample "${street[@]}" | courses)" "$(courses <found.rf)"
}

@test "a link's paths do not depend on the other receivers of its tile" {
    not_sanitized
    old=(-q city --layout old-town --size 240 --seed 1002)
    scenegen "${old[@]}" --tx=-70,-60,30 --area 32,32,48,40 --grid 4 -o tile.rf
    rfcat --links tile.rf >links.csv
    rules=(-q --order 0-4 --diffractions 2)
    of_link() { paths | awk -F, -v link="$1" '$1 == link' | cut -d, -f2-; }
    flowsample "${rules[@]}" tile.rf -o together.rf
    same "$(flowsample "${rules[@]}" --memory 1 --threads 1 tile.rf | paths)" "$(paths together.rf)"
    for link in 2 7; do
        sed -n "1p;$((link + 2))p" links.csv >one.csv
        same "$(scenegen "${old[@]}" --links one.csv | flowsample "${rules[@]}" | of_link 0)" "$(of_link $link <together.rf)"
    done
}

@test "a small budget reports the power that it left, and joined streams keep one table" {
    town 4
    flowsample "${RULES[@]}" --budget 5 links.rf -o few.rf 2>note.txt
    grep dB note.txt
    flowsample -q "${RULES[@]}" links.rf -o many.rf
    missing() { rfcat --links "$1" | awk -F, 'NR > 1 { sum += $13 } END { print sum }'; }
    holds "$(missing few.rf) > 2 * $(missing many.rf) && $(missing many.rf) >= 0"
    widths() { cat "$@" | rfcat --links | awk -F, '{ print NF }' | sort -u; }
    same "$(widths few.rf links.rf) $(widths links.rf few.rf)" "13 12"
}

@test "draws are weighted so that the summed power is unbiased" {
    not_sanitized
    link=(--tx "30,2,15" --rx "-16,25,1.5")
    exact=$(scenegen "${link[@]}" | pathenum "${RULES[@]}" | power)
    for _ in $(seq 600); do echo "${link[1]},${link[3]}"; done | sed '1i tx_x,tx_y,tx_z,rx_x,rx_y,rx_z' >same.csv
    scenegen --links same.csv | flowsample -q "${RULES[@]}" --samples 3 -o drawn.rf
    pathcir drawn.rf -o - | awk -F, -v exact="$exact" 'NR > 1 { link[$1] += ($5 ^ 2 + $6 ^ 2) / exact }
        END { for (i in link) { sum += link[i]; square += link[i] ^ 2 }
              mean = sum / 600; print mean, sqrt((square / 600 - mean ^ 2) / 600) }' >mean.txt
    read -r mean error <mean.txt
    holds "($mean - 1) ^ 2 < (3 * $error) ^ 2 && $error > 0 && $error < 0.05"
    holds "$(paths drawn.rf | wc -l) < 300 * $(scenegen "${link[@]}" | pathenum "${RULES[@]}" | paths | wc -l)"
}

@test "the power network learns by either loss, and resumes where it stopped" {
    not_sanitized
    town 30
    for loss in regression flow; do
        train --arch power --loss $loss --steps 300 --validate-every 100 truth.rf -o $loss.rfm >curve.csv
        holds "$(cell 300 loss <curve.csv) < $(cell 100 loss <curve.csv)"
    done
    train --arch power --steps 1 truth.rf -o new.rfm
    holds "$(score power_found --budget 60 --model regression.rfm) > $(score power_found --budget 60 --model new.rfm)"
    train --arch power --steps 200 --validate-every 100 truth.rf -o resumed.rfm
    train --arch power --steps 300 --validate-every 100 --resume truth.rf -o resumed.rfm
    same "$(score power_found --budget 60 --model resumed.rfm)" "$(score power_found --budget 60 --model regression.rfm)"
}

@test "what cannot follow power is refused" {
    scenegen --count 2 -o links.rf
    refuses 2 "knows only reflections" flowsample --diffractions 1 --arch guided links.rf
    refuses 2 "knows only reflections" flowsample --diffractions 1 --policy widest links.rf
    refuses 2 "starts from both ends" flowsample --diffractions 1 --reverse links.rf
    refuses 1 "pathenum" train --arch power links.rf -o m.rfm
}

@test "the sampler follows beams, keeps every plain reflection, and owns up to what it lacks" {
    not_sanitized
    check beams known
}

@test "a beam that is applied after the sampler draws a warning, and a larger missing_db" {
    not_sanitized
    check beams unknown
}
