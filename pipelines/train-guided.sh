#!/bin/sh
# train-guided.sh MODEL.rfm [TRAIN OPTION...]
# The recipe of the built-in model. It sees generated scenes only. Run it again to resume.
set -eu
model=$1
shift
steps=${STEPS:-30000}
{
    scenegen city --count 90000 --receivers 150 --seed 1
    scenegen city --count 36000 --receivers 300 --size 1200 --seed 2
    # From the street up to masts, as --reverse searches.
    scenegen city --count 45000 --receivers 150 --tx-height 1,3 --rx-height 2,50 --seed 3
    scenegen city --count 18000 --receivers 300 --size 1200 --tx-height 1,3 --rx-height 2,50 --seed 4
    scenegen city --count 800 --receivers 10 --layout interior --seed 5
    scenegen canyon --count 10000 --receivers 10 --seed 6
    scenegen canyon --count 10000 --receivers 10 --region whole --seed 7
} | train --order 0-7 --steps "$steps" --decay-steps "$steps" --validate-every 5000 --checkpoint-every 5000 \
    --validation-links 300 --resume -o "$model" "$@"
