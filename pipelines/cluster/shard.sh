#!/bin/bash
# shard.sh FOLDER N I SCENEGEN-ARGUMENT...     writes FOLDER/shard-I.rf, whole or not at all
# shard.sh FOLDER N missing SCENEGEN-ARGUMENT...  lists the shards that are still to do
# shard.sh FOLDER N join                          prints the strips of a map as one table
# With PREDICT, which holds options of pathmap, a shard has the predictions of some masts. STRIPS cuts the area
# too, into so many strips; it must divide N. With MAP, which holds options of covmap, a shard is a strip of that
# map: FOLDER/shard-I.csv. Otherwise SEARCH holds options of pathenum, such as "--preset outdoor --freq 3.5GHz".
# ORDER sets the orders alone, and THREADS those of each stage. An I of "slurm" is the task number plus FIRST_SHARD.
set -euo pipefail
folder=$1 shards=$2 shard=$3
shift 3
read -ra search <<<"${SEARCH:-} ${ORDER:+--order $ORDER}"
[ -n "${SEARCH:-}" ] || search=(--order "${ORDER:-0-3}")

read -ra map <<<"${MAP:-}"
read -ra predict <<<"${PREDICT:-}"
strips_of_area=${STRIPS:-1}
if [[ -n ${PREDICT:-} && (-n ${MAP:-} || $((shards % strips_of_area)) != 0) ]]; then
    echo "shard.sh: with PREDICT, leave MAP empty, and let STRIPS divide the $shards shards" >&2
    exit 1
fi
groups_of_masts=$((shards / strips_of_area))
suffix=${MAP:+csv}
suffix=${suffix:-rf}

if [ "$shard" = join ]; then
    strips=()
    for ((i = 0; i < shards; i++)); do
        strips+=("$folder/shard-$i.csv")
        [ -e "${strips[i]}" ] || { echo "shard.sh: strip $i of $shards is missing from $folder" >&2 && exit 1; }
    done
    [ ! -e "$folder/shard-$shards.csv" ] || { echo "shard.sh: $folder holds more than $shards strips" >&2 && exit 1; }
    exec awk 'NR == 1 || FNR > 1' "${strips[@]}"
fi

if [ "$shard" = missing ]; then
    mkdir -p "$folder"
    command="scenegen $* --shard I/$shards | pathenum ${search[*]}"
    [ -z "${MAP:-}" ] || command="scenegen $* | covmap $MAP --shard I/$shards"
    [ -z "${PREDICT:-}" ] || command="scenegen $* --shard I/$groups_of_masts | pathmap $PREDICT --shard J/$strips_of_area"
    [ -s "$folder/command" ] || echo "$command" >"$folder/command"
    if [ "$(cat "$folder/command")" != "$command" ]; then
        echo "shard.sh: $folder holds the shards of another command; see $folder/command, or use a new folder" >&2
        exit 1
    fi
    for ((i = 0; i < shards; i++)); do [ -e "$folder/shard-$i.$suffix" ] || echo "$i"; done
    exit
fi

[ "$shard" != slurm ] || shard=$((SLURM_ARRAY_TASK_ID + ${FIRST_SHARD:-0}))
threads=(${THREADS:+--threads "$THREADS"})
if [ -n "${PREDICT:-}" ]; then
    scenegen "$@" --shard "$((shard / strips_of_area))/$groups_of_masts" "${threads[@]}" |
        pathmap "${predict[@]}" --shard "$((shard % strips_of_area))/$strips_of_area" "${threads[@]}" -o "$folder/shard-$shard.rf"
    exit
fi
if [ -n "${MAP:-}" ]; then
    scenegen "$@" "${threads[@]}" | covmap "${map[@]}" --shard "$shard/$shards" "${threads[@]}" -o "$folder/shard-$shard.csv"
    exit
fi
scenegen "$@" --shard "$shard/$shards" "${threads[@]}" | pathenum "${search[@]}" "${threads[@]}" |
    validate "${threads[@]}" -o "$folder/shard-$shard.rf"
