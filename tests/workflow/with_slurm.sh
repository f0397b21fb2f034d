#!/usr/bin/env bash
# Usage: with_slurm.sh COMMAND...
# Starts a one-node Slurm, runs the command, and stops Slurm. Needs root, and Debian's slurm-wlm,
# munge and iproute2. It all runs in a network namespace that has only the loopback interface.
set -euo pipefail

if [[ ${1-} != --inside ]]; then
    # When the first process of the new PID namespace ends, so does every job that is left.
    exec unshare --net --uts --mount --pid --fork --kill-child --mount-proc "$0" --inside "$@"
fi
shift

hostname localhost
ip link set lo up
# With 127.0.0.1 alone, the resolver takes the machine to have no IPv4.
ip address add 127.0.0.2/8 dev lo

state=$(mktemp -d /tmp/slurm.XXXXXX)
chmod 755 "$state"
mkdir "$state/controller" "$state/spool"
daemons=()
stop() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    umount /etc/slurm || true
    rm -rf "$state"
}
trap stop EXIT

# Jobs then find the configuration whatever their environment. The mount is seen in the namespace alone.
mount --bind "$state" /etc/slurm
export COLINEA_TEST_SLURM=1
cat >"$state/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=task=1
JobAcctGatherParams=OverMemoryKill
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=test Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONF

within_30_seconds() {
    for _ in {1..150}; do
        "$@" && return
        sleep 0.2
    done
    tail "$state"/*.log >&2
    return 1
}
node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }

mungekey --create --keyfile "$state/munge.key"
munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munged.pid" --seed-file "$state/munged.seed" 2>"$state/munged.log" &
daemons+=($!)
within_30_seconds test -S "$state/munge.socket"
slurmctld -D >"$state/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$state/slurmd.log" 2>&1 &
daemons+=($!)
within_30_seconds node_is_idle

"$@"
