#!/bin/bash
# parallel.sh FOLDER N SCENEGEN-ARGUMENT...
# Makes the missing shards with GNU parallel, one core each. Its own variable PARALLEL takes more options,
# such as --sshloginfile with a shared FOLDER. Then: cat FOLDER/shard-*.rf | covmap
set -euo pipefail
folder=$1 shards=$2
shift 2
shard=$(dirname "$(readlink -f "$0")")/shard.sh
"$shard" "$folder" "$shards" missing "$@" |
    parallel --no-run-if-empty --workdir "$PWD" --quote env PATH="$PATH" THREADS=1 ORDER="${ORDER:-}" SEARCH="${SEARCH:-}" MAP="${MAP:-}" \
        PREDICT="${PREDICT:-}" STRIPS="${STRIPS:-}" "$shard" "$folder" "$shards" {} "$@"
