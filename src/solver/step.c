#include "solver/step.h"

#include "solver/integrator.h"

/* The first step, as a Courant number. The filter finds the right one within a few steps. */
static const double FIRST_COURANT = 0.1;
/* A step this small a part of the time so far is lost in rounding. */
static const double LEAST_STEP = 1e-14;
/* A flow this many times faster than the deepest water's waves has blown up. */
static const double MOST_SPEED = 1e6;
/* A run has stalled if so many steps together cross less than one cell. */
enum { STALL_STEPS = 50000 };

void share_trial(const Solver *solver, Trial *trial, Wishes *wishes) {
  Extremes *e = &trial->extremes;
  double most[] = {e->error,       e->speed,     e->ran_dry,
                   trial->bed_gap, wishes->stop, wishes->checkpoint};
  (void)PetscLogEventBegin(solver->reduce_event, 0, 0, 0, 0);
  MPI_Allreduce(MPI_IN_PLACE, most, sizeof most / sizeof *most, MPI_DOUBLE, MPI_MAX,
                solver->grid.comm);
  (void)PetscLogEventEnd(solver->reduce_event, 0, 0, 0, 0);
  *e = (Extremes){most[0], most[1], most[2]};
  trial->bed_gap = most[3];
  *wishes = (Wishes){most[4] > 0, most[5] > 0};
}

static double crossing_time(const Solver *solver, double speed) {
  return solver->grid.dx / (speed > 0 ? speed : solver->physics.shore.deep_speed);
}

double courant_limit(const Solver *solver, double speed) {
  const double cfl = isnan(solver->problem->cfl) ? 0.8 : solver->problem->cfl;
  return cfl > 0 ? cfl * crossing_time(solver, speed) : INFINITY;
}

void start_clock(Solver *solver) {
  Trial trial = {.extremes = take_rates(solver, solver->now, 0)};
  share_trial(solver, &trial, &(Wishes){0});
  if (trial.extremes.ran_dry > 0) {
    solver->physics.has_land = true;
    trial.extremes = take_rates(solver, solver->now, 0);
    share_trial(solver, &trial, &(Wishes){0});
  }
  double speed = trial.extremes.speed;
  solver->clock = (Clock){
      .next_dt = fmin(FIRST_COURANT * crossing_time(solver, speed), courant_limit(solver, speed)),
      .history = H211B_START};
}

void accept_step(Solver *solver, double end_time, double error, double work) {
  State before = solver->now;
  solver->now = solver->other;
  solver->other = before;
  solver->other_time = solver->clock.time;
  solver->other_work = solver->work;
  solver->work += work;
  solver->clock.last_dt = end_time - solver->clock.time;
  solver->clock.last_error = error;
  solver->clock.time = end_time;
  solver->clock.steps++;
}

bool step_failed(const Solver *solver, const char *what, const char *advice, Error *error) {
  const State a = solver->now, b = solver->other;
  Peak worst = {0};
  for (int64_t i = 0; i < solver->grid.count[X]; i++) {
    double change = fabs(b.q_t[i] - a.q_t[i]) + fabs(b.U_t[i] - a.U_t[i]);
    peak_offer(&worst, isnan(change) ? INFINITY : change, i);
  }
  worst = grid_peak(&solver->grid, worst);
  return fail(error, STATUS_FAILED, "%s at t = %g, near x = %g%s", what, solver->clock.time,
              worst.x, advice);
}

/* A step can cross a short ramp with a small estimate, so the bed is watched too. The classical
 * model feels a mistimed bed only through the waves that it raises within the step. */
static double bed_error(const Solver *solver, const Trial *trial, double dt) {
  if (!solver->problem->classical) return trial->bed_gap;
  return trial->bed_gap * fmin(dt / crossing_time(solver, trial->extremes.speed), 1);
}

static bool collapsed(const Solver *solver, const Trial *trial, double dt, Error *error) {
  if (isinf(trial->extremes.error) || isinf(trial->bed_gap))
    return step_failed(solver, "the solution stopped being finite", "", error);
  if (bed_error(solver, trial, dt) > solver->problem->tolerance)
    return step_failed(solver, "the step collapsed",
                       ": the bed jumps in time, and the modified equations have no solution for "
                       "that; give the uplift a ramp, such as min(1, max(0, (t - t0)/duration))",
                       error);
  return step_failed(solver, "the step collapsed", "", error);
}

/* A step that first meets dry land is tried again with the shore's flux. */
static Trial shared_trial(Solver *solver, double dt, double end_time, Wishes *wishes) {
  Trial trial = try_step(solver, dt, end_time);
  share_trial(solver, &trial, wishes);
  if (trial.extremes.ran_dry > 0 && !solver->physics.has_land) {
    solver->physics.has_land = true;
    trial = try_step(solver, dt, end_time);
    share_trial(solver, &trial, wishes);
  }
  return trial;
}

static bool own_step(Solver *solver, Wishes *wishes, Error *error) {
  Clock *clock = &solver->clock;
  const Problem *problem = solver->problem;
  const bool had_land = solver->physics.has_land;
  const double least_dt = LEAST_STEP * fmax(clock->time, crossing_time(solver, 0));
  for (;;) {
    double end_time = fmin(clock->time + fmax(clock->next_dt, least_dt), problem->final_time);
    double dt = end_time - clock->time, factor = 0;
    Trial trial = shared_trial(solver, dt, end_time, wishes);
    double size = fmax(trial.extremes.error, bed_error(solver, &trial, dt));
    if (h211b_accepts(&clock->history, problem->tolerance, size, &factor)) {
      if (trial.extremes.speed > MOST_SPEED * solver->physics.shore.deep_speed)
        return step_failed(solver, "the solution blew up", "", error);
      /* The last step is cut short, which says nothing of the next if the run is extended. */
      if (end_time < problem->final_time) clock->next_dt = factor * dt;
      clock->next_dt = fmin(clock->next_dt, courant_limit(solver, trial.extremes.speed));
      accept_step(solver, end_time, size, trial.work);
      return true;
    }
    solver->physics.has_land = had_land;
    clock->rejected_steps++;
    clock->next_dt = factor * dt;
    if (clock->next_dt < least_dt) return collapsed(solver, &trial, dt, error);
  }
}

static bool keeps_pace(Solver *solver, Error *error) {
  Clock *clock = &solver->clock;
  if (clock->steps == 0 || clock->steps % STALL_STEPS != 0) return true;
  double covered = clock->time - clock->milestone;
  clock->milestone = clock->time;
  return covered > fmin(crossing_time(solver, 0), courant_limit(solver, 0)) ||
         covered > 1e-3 * solver->problem->final_time ||
         step_failed(solver, "the step collapsed", ": the run has all but stopped moving", error);
}

bool solver_step(Solver *solver, Wishes *wishes, Error *error) {
  if (!keeps_pace(solver, error)) return false;
  (void)PetscLogEventBegin(solver->step_event, 0, 0, 0, 0);
  bool stepped = (solver->integrator ? integrator_step : own_step)(solver, wishes, error);
  (void)PetscLogEventEnd(solver->step_event, 0, 0, 0, 0);
  return stepped;
}
