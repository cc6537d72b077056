#include "solver/view.h"

#include "solver/ghosts.h"

/* The time over which v is differenced, as a part of a wave's time to cross a cell. */
static const double NUDGE = 1e-4;

static double part_of_step(const Solver *solver, double t) {
  return (t - solver->other_time) / solver->clock.last_dt;
}

void view_at(Solver *solver, double t) {
  View *view = &solver->view;
  int64_t count = solver->grid.count[X];
  view->time = t;
  view->instant = bed_instant(&solver->bed, t);
  if (t == solver->clock.time) {
    memcpy(view->q, solver->now.q, (size_t)count * sizeof(double));
    memcpy(view->U, solver->now.U, (size_t)count * sizeof(double));
  } else {
    uint64_t mode = subnormals_off();
    solver->kernel->interpolate(hermite_value(part_of_step(solver, t), solver->clock.last_dt),
                                count, solver->other, solver->now, view->q, view->U);
    subnormals_restore(mode);
  }
  Edges edges = {2, {{view->q, view->U}, {view->q + count - 1, view->U + count - 1}}};
  fill_ghosts(solver, &edges, view->instant);
}

Slice view_slice(Solver *solver, int64_t first, int count) {
  const View *view = &solver->view;
  return (Slice){
      count, view->q + first, view->U + first,
      bed_row(&solver->bed, CENTRES, view->instant, first, count, solver->workspaces->centres)};
}

static double U_rate(const Solver *solver, int64_t i) {
  if (solver->view.time == solver->clock.time) return solver->now.U_t[i];
  Hermite weights = hermite_rate(part_of_step(solver, solver->view.time), solver->clock.last_dt);
  return hermite(weights, solver->other.U[i], solver->now.U[i], solver->other.U_t[i],
                 solver->now.U_t[i]);
}

/* gamma = v_t + u v_x. Differencing v asks no second derivative of the bed. */
static void vertical_acceleration(Solver *solver, int64_t first, const Slice *slice,
                                  double *gamma) {
  const Physics *physics = &solver->physics;
  const Grid *grid = &solver->grid;
  double t = solver->view.time, later = t + NUDGE * grid->dx / physics->shore.deep_speed;
  BedRow bed_later = bed_row(&solver->bed, CENTRES, bed_instant(&solver->bed, later), first,
                             slice->cells, &solver->workspaces->faces);

  /* NaN marks a cell that a difference must not use. */
  double padded[TILE_CELLS + 2], *v = padded + 1;
  for (int i = -1; i <= slice->cells; i++) {
    Cell cell = cell_in(physics, slice, i);
    bool beyond = (first + i < 0 && grid->has_end[LEFT]) ||
                  (first + i >= grid->count[X] && grid->has_end[RIGHT]);
    v[i] = cell.wet && !beyond ? vertical_velocity(cell.bed, cell.water.U) : NAN;
  }
  for (int i = 0; i < slice->cells; i++) {
    int left = isnan(v[i - 1]) ? i : i - 1, right = isnan(v[i + 1]) ? i : i + 1;
    double v_x = right > left ? (v[right] - v[left]) / ((right - left) * grid->dx) : 0;
    double U_later = slice->U[i] + (later - t) * U_rate(solver, first + i);
    double v_later = vertical_velocity(bed_at(&bed_later, i, physics->moving), U_later);
    Cell cell = cell_in(physics, slice, i);
    gamma[i] = cell.wet ? (v_later - v[i]) / (later - t) + cell.water.u * v_x : 0;
  }
}

static double value_of(Field field, double g, Cell cell) {
  const Column w = cell.water;
  if (field == FIELD_ETA) return w.eta;
  if (field == FIELD_D) return cell.bed.d;
  if (!cell.wet) return 0;
  switch (field) {
  case FIELD_U:
    return w.u;
  case FIELD_H:
    return w.h;
  case FIELD_POTENTIAL_VELOCITY:
    return w.U;
  case FIELD_VERTICAL_VELOCITY:
    return vertical_velocity(cell.bed, w.U);
  case FIELD_CELERITY:
    return celerity(g, cell.bed, w.h);
  case FIELD_GROUP_VELOCITY:
    return group_velocity(g, cell.bed, w);
  case FIELD_FROUDE:
    return fabs(w.u) / celerity(g, cell.bed, w.h);
  case FIELD_ENERGY_DENSITY:
    return energy_density(g, cell.bed, w);
  default:
    return NAN;
  }
}

void view_tile_field(Solver *solver, Field field, int64_t first, int count, double *values) {
  const Physics physics = solver->physics;
  const Slice slice = view_slice(solver, first, count);
  uint64_t mode = subnormals_off();
  if (field == FIELD_VERTICAL_ACCELERATION) {
    vertical_acceleration(solver, first, &slice, values);
  } else {
    for (int i = 0; i < count; i++)
      values[i] = value_of(field, physics.g, cell_in(&physics, &slice, i));
  }
  subnormals_restore(mode);
}

void view_field(Solver *solver, Field field, double *values) {
  for (int64_t i = 0; i < solver->grid.count[X]; i += TILE_CELLS)
    view_tile_field(solver, field, i, tile_length(i, solver->grid.count[X]), values + i);
}

void view_map(const Solver *solver, Map map, double *values) {
  grid_pack(&solver->grid,
            map == MAP_ETA_MAX ? solver->hazard.eta_max : solver->hazard.arrival_time, values);
}

void view_fixed_bed(const Solver *solver, double *values) {
  grid_pack(&solver->grid, solver->bed.at[CENTRES].depth, values);
}
