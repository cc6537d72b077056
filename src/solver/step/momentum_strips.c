/* The momentum scheme's walk: which strips go through the pipeline, in how many passes. */
#include "solver/step/momentum_pipeline.h"

#include <stdlib.h>

typedef struct MomentumRoom {
  bool whole_steps; /* one exchange lasts a step, so that one pass takes all its stages */
  int64_t strips;
  Bands *bands; /* of each strip */
  Pipeline *pipeline;
  Arrays arrays;
  Unknowns stage; /* between passes */
} Room;

static bool can_take_whole_steps(const Solver *solver) {
  const Grid *grid = &solver->grid;
  const bool narrowest = solver->problem->halo_given && solver->problem->halo < REACH;
  for (int axis = X; axis < grid->dimensions; axis++)
    if (has_neighbours(grid, axis) && (narrowest || grid->least_count[axis] < STEP_REACH))
      return false;
  return true;
}

static bool create(Solver *solver) {
  const Grid *grid = &solver->grid;
  Room *room = solver->momentum = calloc(1, sizeof *room);
  if (!room) return false;

  room->whole_steps = can_take_whole_steps(solver);
  const int64_t n = grid->count[X], strips = (n + TILE_CELLS - 1) / TILE_CELLS;
  room->bands = calloc((size_t)strips, sizeof(Bands));
  room->pipeline = pipeline_create(grid);
  if (!room->bands || !room->pipeline) return false;
  room->strips = strips;
  for (int64_t k = 0; k < strips; k++) {
    const Range columns = {even_cut(n, k, strips), even_cut(n, k + 1, strips)};
    if (!bands_create(grid, columns, &room->bands[k])) return false;
  }
  if (room->whole_steps) return true;
  if (!arrays_create(FLOW + grid->dimensions, grid, &room->arrays)) return false;
  room->stage = arrays_take_unknowns(&room->arrays, grid->dimensions);
  return true;
}

static void destroy(Solver *solver) {
  Room *room = solver->momentum;
  if (!room) return;
  arrays_destroy(&room->arrays);
  pipeline_destroy(room->pipeline);
  for (int64_t k = 0; k < room->strips; k++) bands_destroy(&room->bands[k]);
  free(room->bands);
  free(room);
}

static int halo_width(const Solver *solver) {
  return solver->momentum->whole_steps ? STEP_REACH : REACH;
}

static bool bed_rests(const Solver *solver, const Pass *pass) {
  for (Moment moment = START; solver->bed.moving && moment < MOMENTS; moment++)
    if (solver->bed.sliding || pass->at[moment].rate != 0 ||
        pass->at[moment].amount != pass->at[START].amount)
      return false;
  return true;
}

static Trial run_pass(Solver *solver, const Pass *pass) {
  const Grid *grid = &solver->grid;
  const Room *room = solver->momentum;
  const bool may_rest = pass->first == K2 && pass->last == K5 && bed_rests(solver, pass);
  Trial trial = {.survey = EMPTY_SURVEY};
  uint64_t mode = subnormals_off();
  for (Bands *bands = room->bands; bands < room->bands + room->strips; bands++) {
    bands_choose(solver, may_rest, bands);
    pipeline_run(solver, room->pipeline, pass, bands);
    bands_add_findings(bands, &trial);
  }
  subnormals_restore(mode);
  trial.extremes.speed *= grid->dx;
  return trial;
}

static void set_moment(const Solver *solver, Pass *pass, Moment moment, double t) {
  pass->at[moment] = bed_instant(&solver->bed, t);
  for (int side = 0; side < 2 * solver->grid.dimensions; side++)
    pass->forcing[moment][side] = end_forcing(solver, side, pass->at[moment].t);
}

/* With a narrow halo each stage is a pass, and the arrays of the new state hold what lies between.
 */
static Trial run_stages(Solver *solver, Pass pass) {
  const Unknowns stage = solver->momentum->stage, y = solver->other.y, y_t = solver->other.y_t;
  const struct {
    Unknowns y, sum, next_y, next_sum;
  } arrays[RATES] = {[K2] = {pass.y, pass.sum, stage, y},
                     [K3] = {stage, y, y_t, y},
                     [K4] = {y_t, y, y, stage},
                     [K5] = {y, stage, y, y_t}};
  Trial trial = {0};
  for (Rate rate = K2; rate < RATES; rate++) {
    pass.first = pass.last = rate;
    pass.y = arrays[rate].y;
    pass.sum = arrays[rate].sum;
    pass.next_y = arrays[rate].next_y;
    pass.next_sum = arrays[rate].next_sum;
    if (rate != K2) halo_fill(&solver->halo, pass.y, NULL, REACH);
    trial = run_pass(solver, &pass);
  }
  return trial;
}

static Trial try_step(Solver *solver, double dt, double end_time) {
  const Bed *bed = &solver->bed;
  Pass pass = {.first = K2,
               .last = K5,
               .steps = true,
               .dt = dt,
               .start = solver->now,
               .y = solver->now.y,
               .sum = solver->now.y_t,
               .next_y = solver->other.y,
               .next_sum = solver->other.y_t};
  set_moment(solver, &pass, START, solver->clock.time);
  set_moment(solver, &pass, MIDDLE, solver->clock.time + dt / 2);
  set_moment(solver, &pass, FINISH, end_time);
  want_ghosts(solver, &solver->now);
  Trial trial = solver->momentum->whole_steps ? run_pass(solver, &pass) : run_stages(solver, pass);
  const Instant *at = pass.at;
  if (bed->moving && !bed->sliding && bed->largest_lift > 0)
    trial.bed_gap = bed->largest_lift *
                    gap_between(at[FINISH].amount - at[START].amount,
                                quadrature(dt, at[START].rate, at[MIDDLE].rate, at[FINISH].rate));
  return trial;
}

static Trial take_rates(Solver *solver, State state, double t) {
  Pass pass = {.first = K5,
               .last = K5,
               .start = state,
               .y = state.y,
               .sum = state.y,
               .next_y = state.y,
               .next_sum = state.y_t};
  set_moment(solver, &pass, FINISH, t);
  halo_fill(&solver->halo, state.y, NULL, REACH);
  return run_pass(solver, &pass);
}

const Walk MOMENTUM_WALK = {4, {1.2, 1.35}, create, destroy, halo_width, try_step, take_rates};
