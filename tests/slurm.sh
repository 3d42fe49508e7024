#!/bin/bash
# Runs pipelines/cluster/slurm.sh on a Slurm of its own: one node, on loopback, in a scratch folder. One
# task is killed midway. Needs root.
set -euo pipefail
submit=$PWD/pipelines/cluster/slurm.sh
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
trap 'jobs -p | xargs -r kill; wait; rm -rf "$work"' EXIT
mkdir state spool

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
END

await() {
    for _ in $(seq 600); do "$@" && return; sleep 0.1; done
    tail ./*.log
    false
}

mungekey --create --keyfile munge.key
munged --foreground --socket "$work/munge.socket" --key-file "$work/munge.key" --pid-file "$work/munge.pid" \
    --seed-file "$work/munge.seed" 2>munged.log &
await test -S munge.socket
slurmctld -D -c >slurmctld.log 2>&1 &
slurmd -D -N node >slurmd.log 2>&1 &
is_idle() { [ "$(sinfo -ho %T 2>/dev/null)" = idle ]; }
await is_idle

export ORDER=0-4
links=(city --size 900 --seed 3 --tx "0,0,70" --tx "200,100,70" --tx "-200,50,70" --tx "50,-250,70" --grid 2)
"$submit" set 4 "${links[@]}" 2>first.log &
first=$!
is_working() { pgrep -f "^validate .*set/shard-2.rf" >/dev/null; }
await is_working
sleep 0.5
scancel --signal KILL --full "$(squeue -hro '%F_%K' | grep '_2$')"
if wait $first; then echo "the killed task went unnoticed" && exit 1; fi
grep "shard 2 of 4 is missing" first.log
[ "$(echo set/*.rf*)" = "set/shard-0.rf set/shard-1.rf set/shard-3.rf" ]
if cat set/*.rf | covmap 2>refusal.log; then exit 1; fi
grep "shard 2 of 4 is missing" refusal.log

touch before
"$submit" set 4 "${links[@]}"
[ "$(find set -name '*.rf' -newer before)" = set/shard-2.rf ]
cat set/shard-{3,1,2,0}.rf | covmap -o parts.csv
scenegen "${links[@]}" | pathenum --order $ORDER | covmap -o whole.csv
cmp parts.csv whole.csv
echo "Slurm: the rerun did only the killed shard, and the map equals a single run's"
