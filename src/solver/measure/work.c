#include "solver/measure/work.h"

#include "scheme/measure/flow.h"

/* h u v d_t, the power that the flow carries along a moving bed. */
static double carried_power(const Solver *solver, const Slice *slice, int axis, int64_t i) {
  const Flow w = flow_at(&solver->physics, slice, i);
  return w.h * w.v * w.u.of[axis] * w.d_t;
}

double work_on_stretch(const Solver *solver, Stretch s, const Slice *a, const Slice *b, double dt) {
  const Grid *grid = &solver->grid;
  double work = solver->kernels->measure->work(&solver->physics, a, b, widths_from(solver, s.at)) *
                grid_cell_size(grid, s.row);
  for (int side = 0; side < 2 * grid->dimensions; side++) {
    const int axis = axis_of(side);
    const int64_t edge = edge_cell(grid, side) - (axis == X ? s.first : s.row);
    if (!grid->has_end[side] || grid->end[side] != END_OPEN || edge < 0 ||
        edge >= (axis == X ? s.cells : 1))
      continue;
    const double length =
        grid->dimensions == 1 ? 1 : 1 / grid_geometry(grid, s.row).inverse_width[!axis];
    for (int64_t i = edge; i < (axis == X ? edge + 1 : s.cells); i++)
      work -= outward(side) * dt * length *
              (carried_power(solver, a, axis, i) + carried_power(solver, b, axis, i)) / 2;
  }
  return work;
}

double bed_work(Solver *solver, double end_time) {
  const Bed *bed = &solver->bed;
  const Instant start = bed_instant(bed, solver->clock.time), end = bed_instant(bed, end_time);
  double work = 0;
  if (!bed->moving) return 0;
  FOR_STRETCHES(s, &solver->grid) {
    const Slice a = {s.cells, unknowns_from(solver->now.y, s.at),
                     bed_row(bed, CENTRES, start, s, &solver->slides[0])};
    const Slice b = {s.cells, unknowns_from(solver->other.y, s.at),
                     bed_row(bed, CENTRES, end, s, &solver->slides[1])};
    work += work_on_stretch(solver, s, &a, &b, end_time - solver->clock.time);
  }
  return work;
}
