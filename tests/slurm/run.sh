#!/usr/bin/env bash
# Tests the job scripts on a SLURM of its own, which listens on the loopback address only and is
# stopped afterwards. Needs root. Any arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/../.."

if ((EUID != 0)); then
  echo "$0: SLURM's daemons need root" >&2
  exit 1
fi

home=$(mktemp -d)
daemons=()
stop_slurm() {
  # Jobs go first: their step daemons would outlive the others.
  if ((${#daemons[@]})); then
    timeout 10 scancel --user=root || true
    for _ in {1..20}; do
      [ -n "$(timeout 2 squeue --noheader)" ] || break
      sleep 0.5
    done
    kill "${daemons[@]}" || true
    wait
  fi
  rm -rf "$home"
}
trap stop_slurm EXIT
trap 'exit 130' INT TERM

# Run from inside a real job, the tests must not take its settings for theirs.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}"
export SLURM_CONF=$home/slurm.conf
host=$(hostname -s)
mkdir "$home/state" "$home/spool"

# The node claims 64 processors, so that the scripts' own requests can be met. A short life for
# credentials lets a requeued job start again in seconds, where SLURM would wait two minutes.
cat >"$SLURM_CONF" <<END
ClusterName=msv
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=64
PartitionName=test Nodes=$host Default=YES State=UP
PartitionName=urgent Nodes=$host PriorityTier=2 State=UP
END

slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$home/slurmd.log" 2>&1 &
daemons+=($!)

until [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; do
  if ((SECONDS > 60)) || ! kill -0 "${daemons[@]}"; then
    echo "$0: SLURM did not start" >&2
    tail "$home"/*.log >&2
    exit 1
  fi
  sleep 0.5
done

tools/env python -m pytest tests/slurm/jobscripts.py "$@"
