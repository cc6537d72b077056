/* The momentum scheme's walk: which strips go through the pipeline, in how many passes. */
#include "solver/step/momentum_pipeline.h"

#include <stdlib.h>

enum { NEVER = -2 };

typedef struct MomentumRoom {
  bool whole_steps; /* one exchange lasts a step, so that one pass takes all its stages */
  int64_t strips, blocks_in_strip;
  Block *blocks;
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
  room->strips = (grid->count[X] + TILE_CELLS - 1) / TILE_CELLS;
  room->blocks_in_strip = (grid->count[Y] + BLOCK_ROWS - 1) / BLOCK_ROWS;
  room->blocks = calloc((size_t)(room->strips * room->blocks_in_strip), sizeof(Block));
  room->pipeline = pipeline_create(grid);
  if (!room->blocks || !room->pipeline) return false;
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
  free(room->blocks);
  free(room);
}

static int halo_width(const Solver *solver) {
  return solver->momentum->whole_steps ? STEP_REACH : REACH;
}

static bool changes_in(const Solver *solver, int64_t row, int64_t first, int64_t end) {
  for (int k = 0; k < FLOW + solver->grid.dimensions; k++) {
    const double *rates = solver->now.y_t.of[k] + row * solver->grid.stride;
    uint64_t found = 0;
    for (int64_t i = first; i < end; i++) found |= bits_of(rates[i]);
    if (found << 1) return true;
  }
  return false;
}

/* Where every rate within a step's reach is exactly 0, as on dry land and in a sea at rest, a step
 * changes no bit. `was_resting` vouches for the block's own cells. */
static bool is_resting(const Solver *solver, const Range own[AXES], bool was_resting) {
  const Grid *grid = &solver->grid;
  const Range near[AXES] = {grid_around(grid, X, own[X], STEP_REACH),
                            grid_around(grid, Y, own[Y], STEP_REACH)};
  for (int side = 0; side < 2 * grid->dimensions; side++) {
    const int64_t end = end_cell(grid, side);
    if (is_forced(&solver->problem->end[side]) && end >= near[axis_of(side)].first &&
        end < near[axis_of(side)].end)
      return false;
  }
  for (int64_t j = near[Y].first; j < near[Y].end; j++) {
    const bool known = was_resting && j >= own[Y].first && j < own[Y].end;
    if (changes_in(solver, j, near[X].first, own[X].first) ||
        changes_in(solver, j, own[X].end, near[X].end) ||
        (!known && changes_in(solver, j, own[X].first, own[X].end)))
      return false;
  }
  return true;
}

static bool bed_rests(const Solver *solver, const Pass *pass) {
  for (Moment moment = START; solver->bed.moving && moment < MOMENTS; moment++)
    if (solver->bed.sliding || pass->at[moment].rate != 0 ||
        pass->at[moment].amount != pass->at[START].amount)
      return false;
  return true;
}

/* The first step of a rest is still taken. It makes both states alike, and leaves the findings. */
static bool is_skipped(const Solver *solver, Block *block, const Range own[AXES], bool may_rest) {
  const bool was_resting = block->rested_at >= solver->clock.steps - 1;
  const bool rests = may_rest && is_resting(solver, own, was_resting);
  block->rested_at = rests ? solver->clock.steps : NEVER;
  return rests && was_resting;
}

static void add_findings(Trial *whole, const Trial *part) {
  raise_to(&whole->extremes.error, part->extremes.error);
  raise_to(&whole->extremes.speed, part->extremes.speed);
  raise_to(&whole->extremes.undershoot, part->extremes.undershoot);
  raise_to(&whole->bed_gap, part->bed_gap);
  whole->work += part->work;
  add_sums(&whole->survey.sums, part->survey.sums, 1);
  raise_to(&whole->survey.shores.height, part->survey.shores.height);
  raise_to(&whole->survey.shores.risen_height, part->survey.shores.risen_height);
  raise_to(&whole->survey.shores.width, part->survey.shores.width);
}

static Trial run_pass(Solver *solver, const Pass *pass) {
  const Grid *grid = &solver->grid;
  const Room *room = solver->momentum;
  const bool may_rest = pass->first == K2 && pass->last == K5 && bed_rests(solver, pass);
  Trial trial = {.survey = EMPTY_SURVEY};
  uint64_t mode = subnormals_off();
  for (int64_t k = 0; k < room->strips; k++) {
    const Range columns = {even_cut(grid->count[X], k, room->strips),
                           even_cut(grid->count[X], k + 1, room->strips)};
    Block *blocks = room->blocks + k * room->blocks_in_strip;
    Range awake = {0, 0};
    for (int64_t b = 0; b < room->blocks_in_strip; b++) {
      const bool is_last = b + 1 == room->blocks_in_strip;
      const Range own[AXES] = {columns,
                               {b * BLOCK_ROWS, is_last ? grid->count[Y] : (b + 1) * BLOCK_ROWS}};
      const bool skipped = is_skipped(solver, &blocks[b], own, may_rest);
      if (!skipped) awake.end = own[Y].end;
      if ((skipped || is_last) && awake.end > awake.first)
        pipeline_run(solver, room->pipeline, pass, columns, awake, blocks);
      if (skipped) awake.first = own[Y].end;
    }
    for (int64_t b = 0; b < room->blocks_in_strip; b++) add_findings(&trial, &blocks[b].found);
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
