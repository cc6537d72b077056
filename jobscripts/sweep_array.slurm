#!/bin/bash
# A sweep, shared among the jobs of an array. Each requeues itself until its part is done, and the
# last to finish draws the picture. Give the folder, then the arguments of msv-mpi:
#
#     sbatch jobscripts/sweep_array.slurm my_sweep -options_file my_sweep.opts
#
#SBATCH --account=ACCOUNT
#SBATCH --partition=PARTITION
#SBATCH --job-name=msv-sweep
#SBATCH --array=0-3
#SBATCH --ntasks=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

PATH=$PATH:$PWD/build/bin # for a tree that is not installed
(($#)) || set -- slope_anomaly -options_file runs/slope_anomaly.opts
folder=$1
most_restarts=100 # ends a job that makes no headway

# The job's place in the array. SLURM_ARRAY_TASK_STEP would not do: it is 1 for a list like 0,2,4.
gaps=$((SLURM_ARRAY_TASK_COUNT - 1))
span=$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN))
offset=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
step=$((gaps ? span / gaps : 1))
if ((step * gaps != span || offset % step)); then
  echo "The array's indices are not evenly spaced, so members would be left out." \
    "Submit it again with --array=0-$gaps." >&2
  exit 2
fi
part=$((offset / step))/$SLURM_ARRAY_TASK_COUNT

# SLURM's warning, USR1, reaches this shell alone. Pre-emption and scancel send TERM to everything,
# and the shell must outlast the checkpoint. Either signal cuts `wait` short.
mpirun -n "$SLURM_NTASKS" msv-mpi "${@:2}" -output "$folder" -sweep_part "$part" -resume &
trap 'kill -USR1 $!' USR1
trap 'most_restarts=0' TERM # MPICH returns 75 then too, but a cancelled job must not requeue
while kill -0 $! 2>/dev/null; do wait $!; done
wait $!
status=$?

if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
elif ((status == 0 || status == 3)); then
  grep -qE ',(pending|running|stopped),' -- "$folder/summary.csv" || msv-plot -- "$folder"
fi
exit "$status"
