#!/bin/sh
# train-paper.sh ORDER MODEL.rfm [TRAIN OPTION...]
# The paper's network for one order, in minutes on two cores: a quarter of its width, and a faster rate
# that falls to the end. Run it again to resume.
set -eu
order=$1 model=$2
shift 2
case $order in
1) steps=3000 ;;
2) steps=12000 ;;
*) steps=20000 ;;
esac
scenegen canyon --count 100000 --seed 1 |
    train --arch paper --order "$order" --width 32 --rate 2e-3 --steps "$steps" --decay-steps "$steps" --resume -o "$model" "$@"
