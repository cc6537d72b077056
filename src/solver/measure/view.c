#include "solver/measure/view.h"

#include "scheme/hermite.h"
#include "solver/ends.h"
#include "solver/step/trial.h"

/* The time over which v is differenced, as a part of a wave's time to cross a cell. */
static const double NUDGE = 1e-4;

static bool views_the_present(const Solver *solver) {
  return solver->view.time == solver->clock.time;
}

static double part_of_step(const Solver *solver) {
  return (solver->view.time - solver->other_time) / solver->clock.last_dt;
}

void view_at(Solver *solver, double t) {
  solver->view.time = t;
  solver->view.instant = bed_instant(&solver->bed, t);
  want_ghosts(solver, &solver->now);
  if (!views_the_present(solver)) want_ghosts(solver, &solver->other);
}

/* Ahead of a front the cubic dips below the ground, and showing that as dry would show water that
 * is not there. The deeper neighbour makes it up. That is right for the stretch and one ghost each
 * side. */
static void refill_from_neighbours(const Solver *solver, Stretch s, double *q) {
  const double *depth = solver->bed.at[CENTRES].depth + s.at, dry = solver->physics.dry_depth;
  const Range held = grid_around(&solver->grid, X, (Range){s.first, s.first + s.cells}, REACH);
  const int64_t first = held.first - s.first, end = held.end - s.first;
  double padded[TILE_SPAN], *h = padded + MARGIN;
  for (int64_t i = first; i < end; i++) h[i] = q[i] + depth[i];
  h[first - 1] = h[end] = -INFINITY;
  for (int64_t i = first; i < end; i++) {
    const int64_t deeper = h[i - 1] > h[i + 1] ? i - 1 : i + 1;
    if (!(h[i] < -dry && h[deeper] > 0)) continue;
    const double *inverse_dx = solver->inverse_dx + s.at;
    q[i] -= h[i];
    q[deeper] += h[i] * inverse_dx[deeper] / inverse_dx[i];
  }
}

Slice view_slice(Solver *solver, Stretch s) {
  const Grid *grid = &solver->grid;
  View *view = &solver->view;
  const Range cells = {-REACH, s.cells + REACH};
  const Unknowns y = {{view->y[Q] + MARGIN, view->y[FLOW] + MARGIN, view->y[FLOW + Y] + MARGIN}};
  const State now = state_from(solver->now, s.at), other = state_from(solver->other, s.at);
  if (views_the_present(solver)) {
    for (int k = 0; k < UNKNOWNS && now.y.of[k]; k++)
      memcpy(y.of[k] + cells.first, now.y.of[k] + cells.first,
             (size_t)(cells.end - cells.first) * sizeof(double));
  } else {
    uint64_t mode = subnormals_off();
    const double *depth = solver->bed.at[CENTRES].depth + s.at;
    if (solver->kernels->measure->interpolate(&solver->physics, part_of_step(solver),
                                              solver->clock.last_dt, cells, &other, &now, depth,
                                              y) &&
        grid->dimensions == 1)
      refill_from_neighbours(solver, s, y.of[Q]);
    subnormals_restore(mode);
  }
  for (int side = LEFT; side <= RIGHT && grid->dimensions == 1 && !is_periodic(grid, X); side++) {
    const int64_t i = end_cell(grid, side) - s.first;
    if (side == LEFT ? i > cells.first : i < cells.end - 1)
      fill_end_ghosts(solver, side, unknowns_from(y, i), view->instant);
  }
  return (Slice){s.cells, y, bed_row(&solver->bed, CENTRES, view->instant, s, &solver->slides[0])};
}

static double rate_of(const Solver *solver, int unknown, int64_t at) {
  const State now = solver->now, other = solver->other;
  if (views_the_present(solver)) return now.y_t.of[unknown][at];
  return hermite(hermite_rate(part_of_step(solver), solver->clock.last_dt), other.y.of[unknown][at],
                 now.y.of[unknown][at], other.y_t.of[unknown][at], now.y_t.of[unknown][at]);
}

/* v from the cell before a stretch to the one after. NaN marks one that a difference must not use.
 */
static void vertical_velocities(Solver *solver, Stretch s, int64_t row, double *v) {
  const Grid *grid = &solver->grid;
  const Range rows = grid_around(grid, Y, (Range){s.row, s.row + 1}, 1);
  const Range cells = grid_around(grid, X, (Range){s.first, s.first + s.cells}, 1);
  for (int i = -1; i <= s.cells; i++) v[i] = NAN;
  if (row < rows.first || row >= rows.end) return;
  const Slice slice = view_slice(solver, stretch_of(grid, row, s.first, s.first + s.cells));
  for (int64_t i = cells.first - s.first; i < cells.end - s.first; i++) {
    const Cell cell = cell_in(&solver->physics, &slice, i);
    if (cell.wet) v[i] = cell.flow.v;
  }
}

/* Central where it can be. The gaps are those from the middle to each side. */
static double derivative(double before, double own, double after, double gap_before,
                         double gap_after) {
  const double gap = (isnan(before) ? 0 : gap_before) + (isnan(after) ? 0 : gap_after);
  return gap > 0 ? ((isnan(after) ? own : after) - (isnan(before) ? own : before)) / gap : 0;
}

/* Differencing v asks no second derivative of the bed. */
void view_vertical_acceleration(Solver *solver, Stretch s, double *gamma) {
  const Physics *physics = &solver->physics;
  const Grid *grid = &solver->grid;
  const Geometry shape = grid_geometry(grid, s.row);
  double padded[3][TILE_CELLS + 2], dx[TILE_CELLS + 2], nudged[UNKNOWNS][TILE_CELLS] = {{0}};
  double *south = padded[0] + 1, *v = padded[1] + 1, *north = padded[2] + 1;
  for (int k = 0; k < 3; k++) vertical_velocities(solver, s, s.row + k - 1, padded[k] + 1);
  grid_widths(grid, s.first - 1, s.cells + 2, dx);
  for (int i = 0; grid->dimensions == 2 && i < s.cells + 2; i++) dx[i] = 1 / shape.inverse_width[X];

  const double t = solver->view.time, later = t + NUDGE * grid->dx / physics->deep_speed;
  const Slice slice = view_slice(solver, s);
  const Slice then = {
      s.cells,
      {{nudged[0], nudged[1], nudged[2]}},
      bed_row(&solver->bed, CENTRES, bed_instant(&solver->bed, later), s, &solver->slides[1])};
  for (int i = 0; i < s.cells; i++) {
    for (int k = 0; k < FLOW + grid->dimensions; k++)
      nudged[k][i] = slice.y.of[k][i] + (later - t) * rate_of(solver, k, s.at + i);
    const Cell cell = cell_in(physics, &slice, i);
    const double v_x =
        derivative(v[i - 1], v[i], v[i + 1], (dx[i] + dx[i + 1]) / 2, (dx[i + 1] + dx[i + 2]) / 2);
    gamma[i] = cell.wet
                   ? (flow_at(physics, &then, i).v - v[i]) / (later - t) + cell.flow.u.of[X] * v_x
                   : 0;
    if (cell.wet && grid->dimensions == 2)
      gamma[i] +=
          cell.flow.u.of[Y] * derivative(south[i], v[i], north[i], 1, 1) * shape.inverse_width[Y];
  }
}

static double value_of(const Solver *solver, Field field, Cell cell) {
  const Flow w = cell.flow;
  const double g = solver->physics.g;

  if (field == FIELD_D) return w.d - solver->problem->sea_level;
  if (!cell.wet) return 0;

  /* A wave that runs up or down the slope is the slowest. */
  const BedPoint bed = bed_point(
      w.d, solver->grid.dimensions == 1 ? w.slope.of[X] : hypot(w.slope.of[X], w.slope.of[Y]),
      w.d_t);
  switch (field) {
  case FIELD_H:
    return w.h;
  case FIELD_POTENTIAL_VELOCITY:
    return w.U.of[X];
  case FIELD_VERTICAL_VELOCITY:
    return w.v;
  case FIELD_CELERITY:
    return celerity(g, bed, w.h);
  case FIELD_GROUP_VELOCITY:
    return group_velocity(g, bed, (Column){.h = w.h, .U = w.U.of[X]});
  case FIELD_FROUDE:
    return hypot(w.u.of[X], w.u.of[Y]) / celerity(g, bed, w.h);
  case FIELD_ENERGY_DENSITY:
    return energy_density(&solver->physics, w);
  default:
    return NAN;
  }
}

void view_field(Solver *solver, Field field, double *values) {
  const Physics physics = solver->physics;
  uint64_t mode = subnormals_off();
  FOR_STRETCHES(s, &solver->grid) {
    if (field == FIELD_VERTICAL_ACCELERATION) {
      view_vertical_acceleration(solver, s, values);
    } else if (field <= FIELD_U_Y) {
      _Static_assert((int)FIELD_ETA == Q && (int)FIELD_U == FLOW && (int)FIELD_U_Y == FLOW + Y,
                     "one order");
      double shown[TILE_CELLS];
      const Slice slice = view_slice(solver, s);
      solver->kernels->measure->show(&physics, &slice, (int)field, shown);
      for (int i = 0; i < s.cells; i++)
        values[i] = field == FIELD_ETA ? on_datum(solver, shown[i]) : shown[i];
    } else {
      const Slice slice = view_slice(solver, s);
      for (int i = 0; i < s.cells; i++)
        values[i] = value_of(solver, field, cell_in(&physics, &slice, i));
    }
    values += s.cells;
  }
  subnormals_restore(mode);
}

void view_map(const Solver *solver, Map map, double *values) {
  const Hazard *hazard = &solver->hazard;
  grid_pack(&solver->grid,
            map == MAP_ETA_MAX        ? hazard->eta_max
            : map == MAP_ARRIVAL_TIME ? hazard->arrival_time
                                      : hazard->speed_max,
            values);
  for (int64_t i = 0; map == MAP_ETA_MAX && i < grid_size(&solver->grid); i++)
    values[i] = on_datum(solver, values[i]);
}

void view_fixed_bed(const Solver *solver, double *values) {
  grid_pack(&solver->grid, solver->bed.at[CENTRES].depth, values);
  for (int64_t i = 0; i < grid_size(&solver->grid); i++) values[i] -= solver->problem->sea_level;
}
