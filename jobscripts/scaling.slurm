#!/bin/bash
# Strong scaling: the benchmark's case on 1, 2, 4, ... ranks. The arguments are the grids' numbers
# of cells. A line is run with both halos, and a plane with the least output and with the default.
# The table goes to the log and to scaling-JOB.csv.
#
#     sbatch jobscripts/scaling.slurm 4000 1000000 2000x2000
#     sbatch --ntasks=4096 jobscripts/scaling.slurm 4000x4000 16000x16000
#
#SBATCH --account=ACCOUNT
#SBATCH --partition=PARTITION
#SBATCH --job-name=msv-scaling
#SBATCH --ntasks=64
#SBATCH --exclusive
#SBATCH --time=01:00:00

set -euo pipefail
PATH=$PATH:$PWD/build/bin # for a tree that is not installed
(($#)) || set -- 4000 100000 1000000 1000x1000 4000x4000

# A plane's shares: a larger one takes minutes, and a smaller one is mostly halo.
most_cells_per_rank=4000000 fewest_cells_per_rank=1000

for grid; do
  if ! [[ $grid =~ ^[1-9][0-9]*([x,][1-9][0-9]*)?$ ]]; then
    echo "'$grid' is not a number of cells, such as 4000 or 400x300" >&2
    exit 2
  fi
done

work=scaling-$SLURM_JOB_ID
mkdir "$work"
trap 'rm -r "$work"' EXIT

attribute() {
  h5dump -m %.9g -a "$1" "$work/run.h5" | awk '$1 == "(0):" {print $2}'
}

# measure RANKS OUTPUT OPTION... prints one row, for $grid, $cells, $halo and $final_time.
measure() {
  local ranks=$1 output=$2 start seconds tries loop
  shift 2
  [ "$output" = default ] || set -- "$@" -snapshots "$final_time" -sample_interval "$final_time"
  rm -f "$work"/run.h5*
  start=$(date +%s%N)
  mpirun -n "$ranks" msv-mpi -gravity 1 "$@" -final_time "$final_time" -output "$work/run.h5" -quiet
  seconds=$(($(date +%s%N) - start))e-9
  tries=$(($(attribute steps) + $(attribute rejected_steps)))
  loop=$(attribute step_seconds)
  LC_ALL=C awk -v cells="$cells" -v halo="$halo" -v ranks="$ranks" -v tries="$tries" -v loop="$loop" \
    -v grid="$grid" -v output="$output" -v seconds="$seconds" 'BEGIN {
    printf "%.0f,%s,%d,%.0f,%d,%.0f,%s,%s,%.2f\n", cells, halo, ranks, cells / ranks, tries,
      1e9 * loop / tries, grid, output, seconds
  }'
}

quotient() { LC_ALL=C awk "BEGIN {print $1 / $2}"; }

# About 2,000 steps.
scale_line() {
  cells=$grid final_time=$(quotient 26000 "$grid")
  for halo in 2 9; do
    for ranks in "${counts[@]}"; do
      ((cells / ranks >= halo)) || continue # a rank needs at least as many cells as its halo
      measure "$ranks" least -domain -10,10 -cells "$cells" -halo "$halo" \
        -bed '1 + 0.1*sin(6*x)' -eta '0.2*sech(x)^2'
    done
  done
}

# About 1,000 steps. A plane too large for any count still runs on the whole allocation.
scale_plane() {
  local nx=${grid%x*} ny=${grid#*x}
  cells=$((nx * ny)) halo='' final_time=$(quotient 24000 $((nx + ny)))
  for output in least default; do
    for ranks in "${counts[@]}"; do
      ((ranks == SLURM_NTASKS || cells / ranks <= most_cells_per_rank)) || continue
      ((ranks == 1 || cells / ranks >= fewest_cells_per_rank)) || continue
      measure "$ranks" "$output" -domain -10,10,-10,10 -cells "$nx,$ny" \
        -bed '1 + 0.1*sin(6*(0.6*x + 0.8*y))' -eta '0.2*sech(x)^2'
    done
  done
}

counts=()
for ((ranks = 1; ranks < SLURM_NTASKS; ranks *= 2)); do counts+=("$ranks"); done
counts+=("$SLURM_NTASKS")
{
  echo cells,halo,ranks,cells_per_rank,steps,ns_per_step,grid,output,run_seconds
  for grid in "${@/,/x}"; do
    if [[ $grid == *x* ]]; then scale_plane; else scale_line; fi
  done
} | tee "$work.csv"
