#!/usr/bin/env bash
# Runs a command with a Slurm of one node, whose files go in the current folder.
# Start it in new network, host-name and process namespaces, so that it has only loopback and leaves nothing running.
set -euo pipefail
ip link set lo up
# Slurm's look-ups of names fail on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

here=$PWD/slurm
mkdir -p "$here/state" "$here/spool"
export SLURM_CONF=$here/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthType=auth/munge
AuthInfo=socket=$here/munge.socket
SlurmUser=root
StateSaveLocation=$here/state
SlurmdSpoolDir=$here/spool
SlurmctldPidFile=$here/slurmctld.pid
SlurmdPidFile=$here/slurmd.pid
SlurmctldLogFile=$here/slurmctld.log
SlurmdLogFile=$here/slurmd.log
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000
PartitionName=all Nodes=localhost Default=YES
CONF

mungekey --create --keyfile="$here/munge.key"
munged --force --key-file="$here/munge.key" --socket="$here/munge.socket" --pid-file="$here/munge.pid" \
  --log-file="$here/munge.log" --seed-file="$here/munge.seed"
slurmctld
slurmd -N localhost
for _ in {1..100}; do
  [[ $(sinfo --noheader --format=%t) == idle ]] && exec "$@"
  sleep 0.2
done
cat "$here"/*.log >&2
exit 1
