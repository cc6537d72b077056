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
/* The same in two dimensions, where cells are dear. Below the last the coast is a wall to the wave,
 * as on the grid of any ocean, and no grid within reach would change that. */
static const double FEW_IN_PLANE = 2, AMPLE_IN_PLANE = 8, WALL_IN_PLANE = 0.25;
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

/* The depth of one of a cell's two neighbours along an axis, which `choose` picks. */
static double depth_beside(const Solver *solver, int axis, int64_t at,
                           double (*choose)(double, double)) {
  const double *depth = solver->bed.at[CENTRES].depth;
  const int64_t step = axis == X ? 1 : solver->grid.stride;
  return choose(depth[at - step], depth[at + step]);
}

static bool is_beside_land(const Solver *solver, int64_t at) {
  bool land = false;
  for (int axis = 0; axis < solver->grid.dimensions; axis++)
    land |= depth_beside(solver, axis, at, fmin) <= 0;
  return land && solver->bed.at[CENTRES].depth[at] > 0;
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
    if (solver->problem->grading && is_beside_land(solver, i)) raise_to(&at_rest, dx);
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

/* The cell of a shore in which the water stood highest. */
static Peak top_of_shore(const Solver *solver) {
  const double *depth = solver->bed.at[CENTRES].depth;
  Peak top = {.value = -INFINITY};
  FOR_STRETCHES(s, &solver->grid) {
    for (int i = 0; i < s.cells; i++) {
      const int64_t at = s.at + i;
      if (is_beside_land(solver, at) || (depth[at] <= 0 && began_dry(solver, at)))
        peak_offer(&top, solver->hazard.eta_max[at], s.row, s.first + i);
    }
  }
  return grid_peak(&solver->grid, top);
}

/* From a cell to its highest neighbour; or, at a summit or the end of the land, up to the cell. */
typedef struct {
  double rise, width;
} Climb;

static Climb climb_from(const Solver *solver, Peak place) {
  const Grid *grid = &solver->grid;
  const bool is_here = contains((Range){0, grid->count[X]}, place.cell) &&
                       contains((Range){0, grid->count[Y]}, place.row);
  const int64_t at = place.row * grid->stride + place.cell;
  const double *depth = solver->bed.at[CENTRES].depth;
  bool is_summit = true;
  for (int axis = 0; is_here && axis < grid->dimensions; axis++)
    is_summit &= depth_beside(solver, axis, at, fmin) >= depth[at];
  Climb climb = {0};
  for (int axis = 0; is_here && axis < grid->dimensions; axis++) {
    const double rise = is_summit ? depth_beside(solver, axis, at, fmax) - depth[at]
                                  : depth[at] - depth_beside(solver, axis, at, fmin);
    if (rise <= climb.rise) continue;
    climb.rise = rise;
    if (grid->dimensions == 1)
      grid_widths(grid, place.cell, 1, &climb.width);
    else
      climb.width = 1 / grid_geometry(grid, place.row).inverse_width[axis];
  }
  climb.rise = grid_max(grid, climb.rise);
  climb.width = grid_max(grid, climb.width);
  return climb;
}

static void advise_finer_shore(const Solver *solver, Climb climb, double runup, char *text,
                               size_t room) {
  const Grid *grid = &solver->grid;
  if (grid->dimensions == 2) {
    const double finer = ceil(AMPLE_IN_PLANE * climb.rise / runup);
    (void)snprintf(text, room, "-cells %.0f,%.0f, or cells that fine on a smaller -domain",
                   finer * (double)grid->cells[X], finer * (double)grid->cells[Y]);
    return;
  }
  const double fine = climb.width * runup / (AMPLE_CELLS * climb.rise);
  const double unit = pow(10, floor(log10(fine)) - 1), size = floor(fine / unit) * unit;
  (void)snprintf(text, room, "-shore_cell %g -cells %.0f", size,
                 cells_for_drawdown(solver, size, runup));
}

bool shore_is_unresolved(Solver *solver, char *text) {
  if (solver->scheme == SCHEME_FVCF) return false;
  solver_track(solver);
  const double runup = grid_max(&solver->grid, solver->runup);
  const Peak top = top_of_shore(solver);
  const Climb climb = climb_from(solver, top);
  if (isinf(top.value) || runup <= 0 || runup < solver->hazard.threshold) return false;
  const bool plane = solver->grid.dimensions == 2;
  if (runup >= (plane ? FEW_IN_PLANE : FEW_CELLS) * climb.rise) return false;
  /* No cell is fine enough for a cliff, and none need be. */
  if (climb.rise > climb.width || (plane && runup < WALL_IN_PLANE * climb.rise)) return false;
  char advice[96];
  advise_finer_shore(solver, climb, runup, advice, sizeof advice);
  (void)snprintf(text, MESSAGE_SIZE,
                 "the cells at the shoreline are too coarse for the run-up: near %s the ground "
                 "rises by %.2g in a cell, against a run-up of %.3g; try %s",
                 top.where.text, climb.rise, runup, advice);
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
