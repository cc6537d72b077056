#include "solver/step/control.h"

#include "solver/step/petsc_integrator.h"

/* A step this small a part of the time so far is lost in rounding. */
static const double LEAST_STEP = 1e-14;
/* A flow this many times faster than the deepest water's waves has blown up. */
static const double MOST_SPEED = 1e6;
/* A cell may lose this part of the dry depth beyond what it has. */
static const double UNDERSHOOT = 0.5;
/* A run has stalled if so many steps together cross less than one cell. */
enum { STALL_STEPS = 50000 };

void share_trial(const Solver *solver, Trial *trial, Wishes *wishes) {
  Extremes *e = &trial->extremes;
  double most[] = {e->error,     e->speed,           e->ran_dry,   trial->bed_gap,
                   wishes->stop, wishes->checkpoint, e->undershoot};
  (void)PetscLogEventBegin(solver->reduce_event, 0, 0, 0, 0);
  MPI_Allreduce(MPI_IN_PLACE, most, sizeof most / sizeof *most, MPI_DOUBLE, MPI_MAX,
                solver->grid.comm);
  (void)PetscLogEventEnd(solver->reduce_event, 0, 0, 0, 0);
  *e = (Extremes){most[0], most[1], most[2], most[6]};
  trial->bed_gap = most[3];
  *wishes = (Wishes){most[4] > 0, most[5] > 0};
}

double crossing_time(const Solver *solver, double speed) {
  return solver->grid.dx / (speed > 0 ? speed : solver->physics.deep_speed);
}

double courant_step(const Solver *solver, double speed) {
  const double given = solver->problem->cfl,
               own = walk_of(solver)->cfl[solver->grid.dimensions - 1];
  return (given > 0 ? given : own) * crossing_time(solver, speed);
}

double courant_limit(const Solver *solver, double speed) {
  return solver->problem->cfl == 0 ? INFINITY : courant_step(solver, speed);
}

void accept_step(Solver *solver, double end_time, double error, const Trial *trial) {
  State before = solver->now;
  solver->now = solver->other;
  solver->other = before;
  solver->other_time = solver->clock.time;
  solver->other_work = solver->work;
  solver->other_has_ghosts = solver->now_has_ghosts;
  solver->now_has_ghosts = false;
  solver->other_survey = solver->survey;
  solver->survey = trial->survey;
  solver->work += trial->work;
  raise_to(&solver->runup, trial->survey.shores.risen_height + 0.0);
  raise_to(&solver->widest_shore, trial->survey.shores.width);
  solver->clock.courant_dt = courant_step(solver, trial->extremes.speed);
  solver->clock.last_dt = end_time - solver->clock.time;
  solver->clock.last_error = error;
  solver->clock.time = end_time;
  solver->clock.steps++;
}

bool step_failed(const Solver *solver, const char *what, const char *advice, Error *error) {
  const State a = solver->now, b = solver->other;
  Peak worst = {0};
  FOR_STRETCHES(s, &solver->grid) {
    for (int i = 0; i < s.cells; i++) {
      double change = 0;
      for (int k = 0; k < FLOW + solver->grid.dimensions; k++)
        change += fabs(b.y_t.of[k][s.at + i] - a.y_t.of[k][s.at + i]);
      peak_offer(&worst, isnan(change) ? INFINITY : change, s.row, s.first + i);
    }
  }
  worst = grid_peak(&solver->grid, worst);
  return fail(error, STATUS_FAILED, "%s at t = %g, near %s%s", what, solver->clock.time,
              worst.where.text, advice);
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

/* A negative depth counts as error, so that no flux need be clipped. */
static double error_of(const Solver *solver, const Trial *trial, double dt) {
  const double overdrawn = trial->extremes.undershoot / (UNDERSHOOT * solver->physics.dry_depth);
  return fmax(fmax(trial->extremes.error, overdrawn * solver->problem->tolerance),
              bed_error(solver, trial, dt));
}

/* A face with no water gives no number however short the step, but a step that is too long can
 * give none either. */
static bool meets_land(const Solver *solver, const Trial *trial, double dt, bool accepted) {
  return trial->extremes.ran_dry > 0 &&
         (accepted ||
          (isinf(trial->extremes.error) && dt <= crossing_time(solver, trial->extremes.speed) &&
           bed_error(solver, trial, dt) <= solver->problem->tolerance));
}

static bool own_step(Solver *solver, Wishes *wishes, Error *error) {
  Clock *clock = &solver->clock;
  const Problem *problem = solver->problem;

  const double least_dt = LEAST_STEP * fmax(clock->time, crossing_time(solver, 0));
  for (;;) {
    double end_time = fmin(clock->time + fmax(clock->next_dt, least_dt), problem->final_time);
    double dt = end_time - clock->time, factor = 0;
    Trial trial = walk_of(solver)->try_step(solver, dt, end_time);
    share_trial(solver, &trial, wishes);
    const double size = error_of(solver, &trial, dt);
    const bool accepted =
        h211b_accepts(&clock->history, walk_of(solver)->order, problem->tolerance, size, &factor);
    if (meets_land(solver, &trial, dt, accepted)) {
      if (!hand_over(solver, error)) return false;
      continue;
    }
    if (accepted) {
      if (trial.extremes.speed > MOST_SPEED * solver->physics.deep_speed)
        return step_failed(solver, "the solution blew up", "", error);
      /* The last step is cut short, which says nothing of the next if the run is extended. */
      if (end_time < problem->final_time) clock->next_dt = factor * dt;
      clock->next_dt = fmin(clock->next_dt, courant_limit(solver, trial.extremes.speed));
      accept_step(solver, end_time, size, &trial);
      return true;
    }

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
