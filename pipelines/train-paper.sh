#!/bin/sh
# train-paper.sh ORDER MODEL.rfm [TRAIN OPTION...]
# The paper's network for one order, in minutes on two cores: a quarter of its width, and a faster rate
# that falls to the end. Run it again to resume.
#
# Until the replay buffer holds a batch, the loss only pushes flows towards zero, where a fast rate leaves
# them for good. So order 2 warms up, and higher orders, whose paths are too rare to meet, start it full.
set -eu
order=$1 model=$2
shift 2
case $order in
1) steps=3000 start=--warmup-steps=0 ;;
2) steps=12000 start=--warmup-steps=3000 ;;
*) steps=20000 start=--prefill=10000 ;;
esac
scenegen canyon --count 100000 --seed 1 |
    train --arch paper --order "$order" --width 32 --rate 2e-3 "$start" --steps "$steps" --decay-steps "$steps" \
        --resume -o "$model" "$@"
