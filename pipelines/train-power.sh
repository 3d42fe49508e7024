#!/bin/sh
# train-power.sh MODEL.rfm [TRAIN OPTION...]
# The recipe of the built-in power model. It sees generated towns and interiors only. The exact search's paths
# are kept in MODEL.rfm.paths, so running it again resumes.
set -eu
model=$1
shift
steps=${STEPS:-30000}
mkdir -p "$model.paths"
seed=0

# search 'SCENEGEN OPTIONS' PATHENUM OPTION...
search() {
    seed=$((seed + 1))
    links=$1
    shift
    # shellcheck disable=SC2086 # the options are to be split
    [ -e "$model.paths/$seed.rf" ] || scenegen city $links --seed $seed |
        pathenum --quiet --force --within 30 --freq $freq "$@" -o "$model.paths/$seed.rf"
}

for freq in 3GHz 30GHz 1GHz 8GHz; do
    search '--count 60 --size 250' --order 0-5 --diffractions 2
    search '--count 50 --size 500' --order 0-4 --diffractions 2
    search '--count 100 --size 900' --order 0-3 --diffractions 2
    search '--count 100 --size 500' --order 0-5 --diffractions 1
    search '--count 40 --size 300' --order 0-4 --diffractions 1 --transmissions 3
    search '--count 200' --order 0-6
    search '--count 80 --layout interior' --order 0-6 --diffractions 1 --transmissions 6
    search '--count 15 --layout interior' --order 0-8 --diffractions 1 --transmissions 8
    search '--count 60 --layout interior --material plasterboard=brick' --order 0-6 --diffractions 1 --transmissions 6
    search '--count 30 --layout interior' --order 0-4 --diffractions 2 --transmissions 1
done
street='--tx-height 1,8 --rx-height 1,8 --area=-170,-170,170,170 --receivers 3'
freq=6GHz
search "--count 150 --layout old-town --size 700 $street" --order 0-6 --diffractions 2
for freq in 28GHz 3GHz 12GHz; do
    search "--count 90 --layout old-town --size 400 $street" --order 0-6 --diffractions 2
    search "--count 24 --size 400 $street" --order 0-6 --diffractions 2
done
for freq in 5GHz 24GHz; do
    search "--count 210 --layout domes --size 360 $street" --order 0-6 --diffractions 2
done
for part in $(seq $seed); do cat "$model.paths/$part.rf"; done |
    train --arch power --loss flow --steps "$steps" --decay-steps "$steps" --validate-every "$steps" \
        --checkpoint-every 5000 --resume -o "$model" "$@"
