#!/bin/bash
# slurm.sh FOLDER N SCENEGEN-ARGUMENT...
# Makes the missing shards as a Slurm job array, and waits for it. FOLDER must be shared by the nodes.
# SBATCH_PARTITION and its like choose the queue, and CPUS the cores of a task (default 1).
# Then: cat FOLDER/shard-*.rf | covmap
set -euo pipefail
folder=$1 shards=$2
shift 2
shard=$(dirname "$(readlink -f "$0")")/shard.sh
list_missing() { "$shard" "$folder" "$shards" missing "$@"; }

# An array's indices must stay under MaxArraySize, so each array takes one block of shards.
block=$(scontrol show config 2>/dev/null | awk '$1 == "MaxArraySize" { print $3 }' || true)
block=$((${block:-0} > 0 && ${block:-0} < 1001 ? block : 1001))
missing=$(list_missing "$@")
for ((first = 0; first < shards; first += block)); do
    tasks=$(awk -v first=$first -v block=$block 'NF && $1 >= first && $1 < first + block { print $1 - first }' <<<"$missing" | paste -sd,)
    [ -n "$tasks" ] || continue
    after=$first+
    # What is on the disk says more than the job's status does.
    THREADS=${CPUS:-1} FIRST_SHARD=$first sbatch --wait --job-name rayflow --array "$tasks" --cpus-per-task "${CPUS:-1}" \
        --export ALL --output "$folder/shard-${after#0+}%a.log" "$shard" "$folder" "$shards" slurm "$@" &
done
wait
missing=$(list_missing "$@" | paste -sd,)
[ -z "$missing" ] || { echo "slurm.sh: shard $missing of $shards is missing; see its log in $folder, and run this again" >&2 && exit 1; }
