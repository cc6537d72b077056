/* Which scheme holds the state: at the start, when a cell begins to dry, and after a resume. */
#include "solver/step/control.h"

/* The first step, as a Courant number. The filter finds the right one within a few steps. */
static const double FIRST_COURANT = 0.1;

static void use_scheme(Solver *solver, Scheme scheme) {
  solver->scheme = scheme;
  solver->bed.quickly = solver->physics.carries_momentum = scheme == SCHEME_MOMENTUM;
  solver->now_has_ghosts = solver->other_has_ghosts = false;
  if (scheme == SCHEME_FVCF || !solver->inverse_dx) return;
  double *inverse_dx = solver->inverse_dx - GHOSTS;
  const int64_t n = solver->grid.count[X] + 2L * GHOSTS;
  grid_widths(&solver->grid, -GHOSTS, n, inverse_dx);
  for (int64_t i = 0; i < n; i++) inverse_dx[i] = 1 / inverse_dx[i];
}

static Trial shared_rates(Solver *solver, State state) {
  Trial trial = walk_of(solver)->take_rates(solver, state, solver->clock.time);
  share_trial(solver, &trial, &(Wishes){0});
  return trial;
}

/* Turns U into M = h U, and takes the rates. Returns the fastest wave's speed. */
static double carry_momentum(Solver *solver) {
  const Unknowns y = solver->now.y;
  const double *depth = solver->bed.at[CENTRES].depth;
  FOR_STRETCHES(s, &solver->grid) {
    for (int k = FLOW; k < FLOW + solver->grid.dimensions; k++)
      for (int64_t i = s.at; i < s.at + s.cells; i++)
        y.of[k][i] *= higher(y.of[Q][i] + depth[i], 0);
  }
  use_scheme(solver, SCHEME_MOMENTUM);
  /* The rates need the Courant step, which needs the speed that taking them finds. */
  solver->clock.courant_dt = courant_step(solver, 0);
  const double speed = shared_rates(solver, solver->now).extremes.speed;
  solver->clock.courant_dt = courant_step(solver, speed);
  solver->survey = shared_rates(solver, solver->now).survey;
  solver->clock.history = H211B_START;
  return speed;
}

static Peak shoalest_cell(const Solver *solver, const double *q) {
  Peak shoalest = {.value = -INFINITY};
  for (int64_t i = 0; i < solver->grid.count[X]; i++)
    peak_offer(&shoalest, -(q[i] + solver->bed.at[CENTRES].depth[i]), 0, i);
  return grid_peak(&solver->grid, shoalest);
}

bool start_clock(Solver *solver, Error *error) {
  const Problem *problem = solver->problem;
  Extremes found = {.ran_dry = 1};
  if (may_use_fvcf(problem)) found = shared_rates(solver, solver->now).extremes;
  if (found.ran_dry > 0 && problem->scheme == SCHEME_FVCF)
    return problem_refuse(problem, "scheme", error,
                          "the paper's scheme knows no land, and there is some near %s; use "
                          "-scheme momentum or auto",
                          shoalest_cell(solver, solver->now.y.of[Q]).where.text);
  const double speed = found.ran_dry > 0 ? carry_momentum(solver) : found.speed;
  solver->clock = (Clock){
      .next_dt = fmin(FIRST_COURANT * crossing_time(solver, speed), courant_limit(solver, speed)),
      .courant_dt = courant_step(solver, speed),
      .history = H211B_START};
  return true;
}

bool hand_over(Solver *solver, Error *error) {
  if (solver->problem->scheme == SCHEME_FVCF)
    return fail(error, STATUS_FAILED,
                "the water runs dry at t = %g, near %s, and the paper's scheme knows no land; use "
                "-scheme momentum or auto",
                solver->clock.time, shoalest_cell(solver, solver->now.y.of[Q]).where.text);
  solver->handover_time = solver->clock.time;
  solver->clock.next_dt =
      fmin(solver->clock.next_dt, courant_limit(solver, carry_momentum(solver)));
  return true;
}

bool solver_resume(Solver *solver, Scheme stored, bool had_land, Error *error) {
  if (stored == SCHEME_FVCF && !may_use_fvcf(solver->problem))
    return problem_refuse(solver->problem, "scheme", error,
                          "the checkpoint is of the paper's scheme");
  use_scheme(solver, stored);
  if (had_land) return hand_over(solver, error);
  if (stored == SCHEME_FVCF) return true;
  /* The survey is taken again on a copy, since the rates must stay those of the last step. */
  FOR_STRETCHES(s, &solver->grid) {
    for (int k = 0; k < FLOW + solver->grid.dimensions; k++)
      memcpy(solver->other.y.of[k] + s.at, solver->now.y.of[k] + s.at,
             (size_t)s.cells * sizeof(double));
  }
  solver->survey = shared_rates(solver, solver->other).survey;
  return true;
}
