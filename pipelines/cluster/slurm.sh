#!/bin/bash
# slurm.sh FOLDER N SCENEGEN-ARGUMENT...
# Makes the missing shards as a Slurm job array, and waits for it. FOLDER must be shared by the nodes.
# SBATCH_PARTITION and its like choose the queue, and CPUS the cores of a task (default 1).
# Then: cat FOLDER/shard-*.rf | covmap
set -euo pipefail
folder=$1 shards=$2
shift 2
shard=$(dirname "$(readlink -f "$0")")/shard.sh
list_missing() { "$shard" "$folder" "$shards" missing "$@" | paste -sd,; }

missing=$(list_missing "$@")
if [ -n "$missing" ]; then
    # What is on the disk says more than the job's status does.
    THREADS=${CPUS:-1} sbatch --wait --job-name rayflow --array "$missing" --cpus-per-task "${CPUS:-1}" --export ALL \
        --output "$folder/shard-%a.log" "$shard" "$folder" "$shards" slurm "$@" || true
    missing=$(list_missing "$@")
fi
[ -z "$missing" ] || { echo "slurm.sh: shard $missing of $shards is missing; see its log in $folder, and run this again" >&2 && exit 1; }
