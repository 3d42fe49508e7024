#!/bin/bash
# shard.sh FOLDER N I SCENEGEN-ARGUMENT...     writes FOLDER/shard-I.rf, whole or not at all
# shard.sh FOLDER N missing SCENEGEN-ARGUMENT...  lists the shards that are still to do
# SEARCH holds options of pathenum, such as "--preset outdoor --freq 3.5GHz". ORDER sets the orders alone, and
# THREADS those of each stage. An I of "slurm" is the task number plus FIRST_SHARD.
set -euo pipefail
folder=$1 shards=$2 shard=$3
shift 3
read -ra search <<<"${SEARCH:-} ${ORDER:+--order $ORDER}"
[ -n "${SEARCH:-}" ] || search=(--order "${ORDER:-0-3}")

if [ "$shard" = missing ]; then
    mkdir -p "$folder"
    command="scenegen $* --shard I/$shards | pathenum ${search[*]}"
    [ -s "$folder/command" ] || echo "$command" >"$folder/command"
    if [ "$(cat "$folder/command")" != "$command" ]; then
        echo "shard.sh: $folder holds the shards of another command; see $folder/command, or use a new folder" >&2
        exit 1
    fi
    for ((i = 0; i < shards; i++)); do [ -e "$folder/shard-$i.rf" ] || echo "$i"; done
    exit
fi

[ "$shard" != slurm ] || shard=$((SLURM_ARRAY_TASK_ID + ${FIRST_SHARD:-0}))
threads=(${THREADS:+--threads "$THREADS"})
scenegen "$@" --shard "$shard/$shards" "${threads[@]}" | pathenum "${search[@]}" "${threads[@]}" |
    validate "${threads[@]}" -o "$folder/shard-$shard.rf"
