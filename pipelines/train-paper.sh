#!/bin/sh
# train-paper.sh ORDER MODEL.rfm [TRAIN OPTION...]
# The paper's network for one order, in minutes on two cores: a quarter of its width, and a faster rate
# that falls to the end. Run it again to resume.
#
# At first the loss only pushes flows down, and a fast rate throws them to zero for good, so it warms up.
# Paths of order 3 are too rare to meet in so few steps, so there the replay buffer starts full.
set -eu
order=$1 model=$2
shift 2
case $order in
1) steps=3000 warmup=0 prefill=0 ;;
2) steps=12000 warmup=3000 prefill=0 ;;
*) steps=20000 warmup=3000 prefill=10000 ;;
esac
scenegen canyon --count 100000 --seed 1 |
    train --arch paper --order "$order" --width 32 --rate 2e-3 --steps "$steps" --decay-steps "$steps" \
        --warmup-steps "$warmup" --prefill "$prefill" --resume -o "$model" "$@"
