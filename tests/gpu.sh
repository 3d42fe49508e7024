#!/bin/bash
# The comparisons of cuda.bats on a real GPU, and then its times beside the CPU's.
set -euo pipefail
PATH=$(realpath "$BUILD")/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
scenegen --count 1 -o "$work/one.rf"
if ! reason=$(validate --device cuda "$work/one.rf" 2>&1 >/dev/null); then
    echo "test-gpu: skipped: $reason"
    # A GPU that is there, but fails, is no reason to pass.
    [[ $reason == *"--device cuda: "* && $reason != *"CUDA: "* ]]
    exit
fi
tests/run tests/cuda.bats

cd "$work"
scenegen --grid 4 -o map.rf
pathenum --brute --keep --order 2 map.rf -o candidates.rf
train one.rf --arch paper --order 3 --steps 1 -o paper.rfm >/dev/null
echo "command,cpu_seconds,cuda_seconds"
TIMEFORMAT=%R
for command in "validate candidates.rf" "pathenum --brute --order 3 map.rf" "flowsample map.rf" \
    "flowsample --order 3 --model paper.rfm map.rf" "train --arch paper --order 1 --steps 300 -o m.rfm map.rf"; do
    read -ra words <<<"$command --quiet --device"
    echo "$command,$({ time "${words[@]}" cpu >/dev/null; } 2>&1),$({ time "${words[@]}" cuda >/dev/null; } 2>&1)"
done
