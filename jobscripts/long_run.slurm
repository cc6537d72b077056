#!/bin/bash
# A run longer than the time limit. The job requeues itself until the run is complete, and goes on
# after pre-emption too. The arguments are those of msv-mpi:
#
#     sbatch jobscripts/long_run.slurm -options_file my.opts
#
#SBATCH --account=ACCOUNT
#SBATCH --partition=PARTITION
#SBATCH --job-name=msv-long
#SBATCH --ntasks=64
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

PATH=$PATH:$PWD/build/bin # for a tree that is not installed
(($#)) || set -- -options_file runs/tsunami.opts -cells 128000 -halo 9
most_restarts=100 # ends a job that makes no headway

# SLURM's warning, USR1, reaches this shell alone. Pre-emption and scancel send TERM to everything,
# and the shell must outlast the checkpoint. Either signal cuts `wait` short.
mpirun -n "$SLURM_NTASKS" msv-mpi "$@" -resume &
trap 'kill -USR1 $!' USR1
trap 'most_restarts=0' TERM # MPICH returns 75 then too, but a cancelled job must not requeue
while kill -0 $! 2>/dev/null; do wait $!; done
wait $!
status=$?

# 75 means stopped with a checkpoint.
if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
