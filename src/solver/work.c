#include "solver/work.h"

/* h u v d_t, the power that the flow carries along a moving bed. */
static double carried_power(double g, const Slice *slice, int64_t i) {
  BedPoint bed = bed_at(&slice->bed, i, true);
  Column w = column(g, bed, surface_at(&slice->bed, slice->q, i, true), slice->U[i]);
  return vertical_momentum(bed, w) * w.u * bed.d_t;
}

double work_on_slice(const Solver *solver, int64_t first, const Slice *a, const Slice *b,
                     double dt) {
  const Grid *grid = &solver->grid;
  double g = solver->physics.g, work = solver->kernel->work(&solver->physics, a, b) * grid->dx;
  for (int side = LEFT; side <= RIGHT; side++) {
    int64_t i = edge_cell(grid, side) - first;
    if (grid->has_end[side] && grid->end[side] == END_OPEN && i >= 0 && i < a->cells)
      work -= (double)outward(side) * dt * (carried_power(g, a, i) + carried_power(g, b, i)) / 2;
  }
  return work;
}

double bed_work(Solver *solver, const double *q0, const double *U0, double t0, const double *q1,
                const double *U1, double t1) {
  const Bed *bed = &solver->bed;
  Slide *room = solver->workspaces->centres;
  Instant start = bed_instant(bed, t0), end = bed_instant(bed, t1);
  double work = 0;
  for (int64_t i = 0; bed->moving && i < solver->grid.count[X]; i += TILE_CELLS) {
    int n = tile_length(i, solver->grid.count[X]);
    Slice a = {n, q0 + i, U0 + i, bed_row(bed, CENTRES, start, i, n, &room[0])};
    Slice b = {n, q1 + i, U1 + i, bed_row(bed, CENTRES, end, i, n, &room[1])};
    work += work_on_slice(solver, i, &a, &b, t1 - t0);
  }
  return work;
}
