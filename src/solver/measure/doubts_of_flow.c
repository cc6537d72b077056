#include "solver/ends.h"
#include "solver/measure/doubts.h"
#include "solver/measure/view.h"
#include "solver/mesh/grading.h"

#include <stdio.h>

static const double NEAR_G = 0.5;
static const double STRONG_BORE = 1.5; /* the ratio of the depths */
/* The cells that a run-up should climb: fewer than the first is doubtful, and the second is
 * advised. */
static const double FEW_CELLS = 15, AMPLE_CELLS = 70;
/* A shoreline on cells so many times the finest comes back as a false bore. */
static const double COARSE_SHORE = 4;

bool scheme_has_changed(Solver *solver, char *text) {
  if (isnan(solver->handover_time)) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the water meets dry land, so the momentum scheme takes over at t = %g; -scheme "
                 "momentum would use it from the start",
                 solver->handover_time);
  return true;
}

/* In two dimensions a coast crosses the sides, and floods there as it does anywhere. So only a side
 * that was all land is its end. */
bool water_passes_the_land(Solver *solver, char *text) {
  const Grid *grid = &solver->grid;
  for (int side = 0; side < 2 * grid->dimensions; side++) {
    const int axis = axis_of(side);
    if (is_forced(&solver->problem->end[side])) continue;
    Peak end = {0};
    for (int64_t k = 0; grid->has_end[side] && k < grid->count[!axis]; k++) {
      const int64_t row = axis == X ? k : edge_cell(grid, side),
                    cell = axis == X ? edge_cell(grid, side) : k;
      const int64_t at = row * grid->stride + cell;
      peak_offer(&end, began_dry(solver, at) ? !isnan(solver->hazard.eta_max[at]) : 2, row, cell);
    }
    end = grid_peak(grid, end);
    if (end.value != 1) continue;
    (void)snprintf(text, MESSAGE_SIZE,
                   "the water has reached the end of the land, near %s, by t = %g; the run-up "
                   "would differ if the land went on",
                   end.where.text, solver->clock.time);
    return true;
  }
  return false;
}

static bool is_beside_land(const double *depth, int64_t i) {
  return depth[i] > 0 && fmin(depth[i - 1], depth[i + 1]) <= 0;
}

/* The -cells with which water may draw down to this depth, with a margin. */
static double cells_for_drawdown(const Solver *solver, double shore_cell, double depth) {
  return cells_for_shore(solver->problem, shore_cell, 2 * depth / (COARSE_SHORE * COARSE_SHORE));
}

bool drawdown_leaves_fine_cells(Solver *solver, char *text) {
  const Grid *grid = &solver->grid;
  const double size = solver->problem->shore_cell, *depth = solver->bed.at[CENTRES].depth;
  if (size == 0) return false;
  const double widest = grid_max(grid, solver->widest_shore);
  if (widest <= COARSE_SHORE * size) return false;
  double at_rest = 0, drawdown = 0; /* -grading may widen the cells at the shore on purpose */
  for (int64_t i = 0; i < grid->count[X]; i++) {
    const double dx = 1 / solver->inverse_dx[i];
    if (solver->problem->grading && is_beside_land(depth, i)) raise_to(&at_rest, dx);
    if (dx <= widest) raise_to(&drawdown, depth[i]);
  }
  if (widest <= COARSE_SHORE * grid_max(grid, at_rest)) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "by t = %g the water has drawn down onto cells %.3g wide, and may come back as a "
                 "false bore; to make the fine ones reach deeper, try -shore_cell %g -cells %.0f",
                 solver->clock.time, widest, size,
                 cells_for_drawdown(solver, size, 2 * grid_max(grid, drawdown)));
  return true;
}

/* By how much the ground rises in a cell, where the water stood highest on a shore. */
bool shore_is_unresolved(Solver *solver, char *text) {
  const Grid *grid = &solver->grid;
  if (grid->dimensions == 2 || solver->scheme == SCHEME_FVCF) return false;
  solver_track(solver);
  const double runup = grid_max(grid, solver->runup), *depth = solver->bed.at[CENTRES].depth;
  double rise = 0, dx = 0;
  Peak top = {.value = -INFINITY};
  for (int64_t i = 0; i < grid->count[X]; i++) {
    const bool on_slope = is_beside_land(depth, i) || (depth[i] <= 0 && began_dry(solver, i));
    if (on_slope) peak_offer(&top, solver->hazard.eta_max[i], 0, i);
  }
  top = grid_peak(grid, top);
  if (top.cell >= 0 && top.cell < grid->count[X]) {
    rise = fmax(depth[top.cell] - depth[top.cell - 1], depth[top.cell] - depth[top.cell + 1]);
    grid_widths(grid, top.cell, 1, &dx);
  }
  rise = grid_max(grid, rise);
  dx = grid_max(grid, dx);
  /* No cell is fine enough for a cliff, and none need be. */
  if (isinf(top.value) || runup <= 0 || runup < solver->hazard.threshold || rise > dx ||
      runup >= FEW_CELLS * rise)
    return false;
  const double fine = dx * runup / (AMPLE_CELLS * rise), unit = pow(10, floor(log10(fine)) - 1);
  const double size = floor(fine / unit) * unit;
  (void)snprintf(
      text, MESSAGE_SIZE,
      "the cells at the shoreline are too coarse for the run-up: near %s the ground "
      "rises by %.2g in a cell, against a run-up of %.3g; try -shore_cell %g -cells %.0f",
      top.where.text, rise, runup, size, cells_for_drawdown(solver, size, runup));
  return true;
}

bool flow_accelerates_like_gravity(Solver *solver, char *text) {
  if (solver->problem->classical) return false;
  const double height = lower(solver->wave_height, solver->physics.deepest);
  const double brisk = sqrt(solver->physics.g * height);
  Peak worst = {0};
  FOR_STRETCHES(s, &solver->grid) {
    bool matters[TILE_CELLS], any_matters = false;
    const Slice slice = view_slice(solver, s);
    for (int i = 0; i < s.cells; i++) {
      /* The last film on a beach carries nothing, however it moves. Nor does a slight jump matter,
       * though a fine grid finds any acceleration in it. */
      const Flow w = cell_in(&solver->physics, &slice, i).flow;
      matters[i] = w.h > 0.1 * height && fabs(w.v) > 0.1 * brisk;
      any_matters |= matters[i];
    }
    if (!any_matters) continue; /* gamma is dear, and most stretches have no need of it */
    double gamma[TILE_CELLS];
    view_vertical_acceleration(solver, s, gamma);
    for (int i = 0; i < s.cells; i++)
      if (matters[i]) peak_offer(&worst, fabs(gamma[i]), s.row, s.first + i);
  }
  worst = grid_peak(&solver->grid, worst);
  if (worst.value < NEAR_G * solver->physics.g) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the vertical acceleration reaches %.2g g at t = %g, near %s; the model is in "
                 "doubt where it nears g",
                 worst.value / solver->physics.g, solver->view.time, worst.where.text);
  return true;
}

bool bed_accelerates_like_gravity(Solver *solver, char *text) {
  const Bed *bed = &solver->bed;
  if (solver->problem->classical || !bed->moving || bed->sliding) return false;
  double gain =
      bed_instant(bed, solver->clock.time).rate - bed_instant(bed, solver->other_time).rate;
  double in_g = bed->largest_lift * fabs(gain) / solver->clock.last_dt / solver->physics.g;
  if (!(in_g >= NEAR_G)) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the bed's vertical acceleration reaches %.2g g at t = %g; the model is in doubt "
                 "where it nears g",
                 in_g, solver->clock.time);
  return true;
}

/* The ratio of the depths across the five cells about i, if the flow runs into a jump there. */
static double bore_ratio(const Solver *solver, const Slice *slice, int i) {
  const Physics *physics = &solver->physics;
  const double *q = slice->y.of[Q];
  double jump = fabs(surface_at(&slice->bed, q, i + 2, physics->moving) -
                     surface_at(&slice->bed, q, i - 2, physics->moving));
  if (jump <= 0.01 * solver->wave_height) return 0;
  const Flow l = cell_in(physics, slice, i - 2).flow, r = cell_in(physics, slice, i + 2).flow;
  double shallow = lower(l.h, r.h);
  /* A tongue of thin water is steep for its depth too, but is no bore. */
  if (shallow <= higher(fabs(r.d - l.d), 100 * physics->dry_depth)) return 0;
  /* Nor is a front ahead of which the depth falls away. */
  if (depth_at(&slice->bed, q, l.h < r.h ? i - 3 : i + 3) < 0.7 * shallow) return 0;
  double closing = l.u.of[X] - r.u.of[X];
  return closing > 0.3 * sqrt(physics->g * shallow) ? 1 + jump / shallow : 0;
}

bool flow_has_strong_bore(Solver *solver, char *text) {
  if (solver->scheme != SCHEME_FVCF) return false;
  Peak worst = {0};
  FOR_STRETCHES(s, &solver->grid) {
    const Slice slice = view_slice(solver, s);
    for (int i = 0; i < s.cells; i++)
      peak_offer(&worst, bore_ratio(solver, &slice, i), 0, s.first + i);
  }
  worst = grid_peak(&solver->grid, worst);
  if (worst.value < STRONG_BORE) return false;
  (void)snprintf(
      text, MESSAGE_SIZE,
      "a strong bore (depth ratio %.2g) has formed by t = %g, near %s; the paper's scheme "
      "conserves U, so its speed differs from a real bore's; use -scheme momentum",
      worst.value, solver->view.time, worst.where.text);
  return true;
}
