#include "solver/doubts.h"

#include "model/friction.h"
#include "solver/view.h"

#include <stdio.h>

static const double UNRESOLVED_M = 0.03; /* the part of m that the faces miss */
static const double NEAR_G = 0.5;
static const double STRONG_BORE = 1.5; /* the ratio of the depths */

/* How far a slope within a cell lies outside those on its faces, by its effect on m. It is 0 at a
 * corner, which does no harm, and large at a step or on ripples of a few cells. */
static double missed(double slope, double left, double right) {
  double seen = lower(higher(slope, lower(left, right)), higher(left, right));
  return fabs(slope - seen) * (fabs(slope) + fabs(seen)) / metric(seen);
}

static void survey_bed(Solver *solver, double t, Peak *worst) {
  const Bed *bed = &solver->bed;
  Instant instant = bed_instant(bed, t);
  for (int64_t first = 0; first < solver->grid.count[X]; first += TILE_CELLS) {
    int n = tile_length(first, solver->grid.count[X]);
    BedRow faces = bed_row(bed, FACES, instant, first, n, &solver->workspaces->faces);
    BedRow cells = bed_row(bed, CENTRES, instant, first, n, solver->workspaces->centres);
    for (int i = 0; i < n; i++) {
      BedPoint l = bed_at(&faces, i, bed->moving), r = bed_at(&faces, i + 1, bed->moving);
      if (higher(l.d, r.d) < -solver->wave_height) continue; /* out of the water's reach */
      double secant = (r.d - l.d) * solver->physics.inverse_dx;
      peak_offer(worst, missed(secant, l.d_x, r.d_x), first + i);
      peak_offer(worst, missed(bed_at(&cells, i, bed->moving).d_x, l.d_x, r.d_x), first + i);
    }
  }
}

bool bed_is_unresolved(Solver *solver, char *text) {
  if (solver->problem->classical) return false;
  Peak worst = {0};
  survey_bed(solver, 0, &worst);
  if (solver->bed.moving) survey_bed(solver, solver->problem->final_time, &worst);
  worst = grid_peak(&solver->grid, worst);
  if (worst.value <= UNRESOLVED_M) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the cells do not resolve the bed's slope, worst near x = %g, so the result will "
                 "depend on the grid; use more -cells, or -bed_smoothing",
                 worst.x);
  return true;
}

bool cells_miss_the_land(Solver *solver, char *text) {
  const Grid *grid = &solver->grid;
  Peak end = {0};
  for (int side = LEFT; side <= RIGHT; side++) {
    int64_t cell = edge_cell(grid, side);
    if (grid->has_end[side] && solver->bed.at[FACES].depth[cell + (side == RIGHT)] < 0 &&
        solver->bed.at[CENTRES].depth[cell] > 0 && !solver->starts_dry[side])
      peak_offer(&end, 1, cell);
  }
  end = grid_peak(grid, end);
  if (end.value <= 0) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the land near x = %g is narrower than half a cell, so it has no run-up; use more "
                 "-cells",
                 end.x);
  return true;
}

/* A slide is there from the start by its nature, and -eta may supply the missing wave. */
bool uplift_has_begun(Solver *solver, char *text) {
  const Bed *bed = &solver->bed;
  if (!bed->moving || bed->sliding || solver->problem->eta) return false;
  double amount = bed_amount_before_start(bed);
  if (!(fabs(amount) * bed->largest_lift > 0.01 * solver->wave_height)) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "-uplift_time starts at %g, and that much of the uplift raises no wave, since it "
                 "is there before the run; start it from 0",
                 amount);
  return true;
}

bool friction_is_capped(Solver *solver, char *text) {
  const Physics *physics = &solver->physics;
  if (physics->g_n2 == 0) return false;
  double h = 0;
  for (int64_t i = 0; i < solver->grid.count[X]; i++)
    h = higher(solver->now.q[i] + solver->bed.at[CENTRES].depth[i], h);
  h = grid_max(&solver->grid, h);
  if (h <= physics->shore.dry_depth || manning_factor(physics->g_n2, h) <= physics->inverse_dx)
    return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "friction is too weak on cells this long, even in the deepest water; use -cells "
                 "shorter than %.3g",
                 1 / manning_factor(physics->g_n2, h));
  return true;
}

bool water_passes_the_land(Solver *solver, char *text) {
  Peak end = {0};
  for (int side = LEFT; side <= RIGHT; side++) {
    int64_t cell = edge_cell(&solver->grid, side);
    if (solver->starts_dry[side] && !solver->problem->end[side].wave &&
        !isnan(solver->hazard.eta_max[cell]))
      peak_offer(&end, 1, cell);
  }
  end = grid_peak(&solver->grid, end);
  if (end.value <= 0) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the water has reached the end of the land, near x = %g, by t = %g; the run-up "
                 "would differ if the land went on",
                 end.x, solver->clock.time);
  return true;
}

bool flow_accelerates_like_gravity(Solver *solver, char *text) {
  if (solver->problem->classical) return false;
  const double height = lower(solver->wave_height, solver->physics.deepest);
  const double brisk = sqrt(solver->physics.g * height);
  Peak worst = {0};
  for (int64_t first = 0; first < solver->grid.count[X]; first += TILE_CELLS) {
    double gamma[TILE_CELLS];
    int n = tile_length(first, solver->grid.count[X]);
    bool has_gamma = false; /* it is dear, and most tiles have no need of it */
    Slice slice = view_slice(solver, first, n);
    for (int i = 0; i < n; i++) {
      /* The last film on a beach carries nothing, however it moves. Nor does a slight jump matter,
       * though a fine grid finds any acceleration in it. */
      Cell cell = cell_in(&solver->physics, &slice, i);
      bool matters = cell.water.h > 0.1 * height &&
                     fabs(vertical_velocity(cell.bed, cell.water.U)) > 0.1 * brisk;
      if (!matters) continue;
      if (!has_gamma) view_tile_field(solver, FIELD_VERTICAL_ACCELERATION, first, n, gamma);
      has_gamma = true;
      peak_offer(&worst, fabs(gamma[i]), first + i);
    }
  }
  worst = grid_peak(&solver->grid, worst);
  if (worst.value < NEAR_G * solver->physics.g) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the vertical acceleration reaches %.2g g at t = %g, near x = %g; the model is in "
                 "doubt where it nears g",
                 worst.value / solver->physics.g, solver->view.time, worst.x);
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
  double jump = fabs(surface_at(&slice->bed, slice->q, i + 2, physics->moving) -
                     surface_at(&slice->bed, slice->q, i - 2, physics->moving));
  if (jump <= 0.01 * solver->wave_height) return 0;
  Cell l = cell_in(physics, slice, i - 2), r = cell_in(physics, slice, i + 2);
  double shallow = lower(l.water.h, r.water.h);
  /* The tongue of water on a beach is steep for its depth too, but is no bore. */
  if (shallow <= higher(fabs(r.bed.d - l.bed.d), 100 * physics->shore.dry_depth)) return 0;
  /* Nor is a front on flat land, ahead of which the depth falls away. */
  int ahead = l.water.h < r.water.h ? i - 3 : i + 3;
  if (depth_at(&slice->bed, slice->q, ahead) < 0.7 * shallow) return 0;
  double closing = l.water.u - r.water.u;
  return closing > 0.3 * sqrt(physics->g * shallow) ? 1 + jump / shallow : 0;
}

bool flow_has_strong_bore(Solver *solver, char *text) {
  Peak worst = {0};
  for (int64_t first = 0; first < solver->grid.count[X]; first += TILE_CELLS) {
    Slice slice = view_slice(solver, first, tile_length(first, solver->grid.count[X]));
    for (int i = 0; i < slice.cells; i++)
      peak_offer(&worst, bore_ratio(solver, &slice, i), first + i);
  }
  worst = grid_peak(&solver->grid, worst);
  if (worst.value < STRONG_BORE) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "a strong bore (depth ratio %.2g) has formed by t = %g, near x = %g; these "
                 "equations conserve U, not momentum, so its speed differs from a real bore's",
                 worst.value, solver->view.time, worst.x);
  return true;
}
