#include "solver/tiles.h"

#include "solver/ghosts.h"
#include "solver/work.h"

/* Tiles start on a whole vector of the widest kernel. */
enum { GRAIN = 8 };
/* Below this many cells on a rank, fetching ahead costs more than it saves. */
enum { CELLS_IN_CACHE = 20000 };

typedef struct {
  Solver *solver;
  State from, to;
  Stage first, last;
  double dt;
  Instant at[STAGES];
  bool wide; /* the halo lasts the whole step */
  int64_t tiles;
  Trial trial;
} Walk;

typedef struct {
  int64_t first;
  Tile tile;
  Workspace *room;
  BedRow centres[STAGES];
} Job;

static Slice slice_of(const Job *job, State state, int stage) {
  return (Slice){job->tile.cells, state.q, state.U, job->centres[stage]};
}

static void track_slice(const Solver *solver, int64_t first, const Slice *now) {
  Hazard hazard = {solver->hazard.eta_max + first, solver->hazard.arrival_time + first,
                   solver->hazard.threshold};
  solver->kernel->track(&solver->physics, now, solver->now.q_t + first, solver->clock.time,
                        solver->clock.last_dt, hazard);
}

static double quadrature_gap(double change, double dt, const double rates[]) {
  double gap = fabs(change - increment(dt, rates[0], 1, rates[1], rates[2]));
  return isnan(gap) ? INFINITY : gap;
}

static double slide_gap(const Job *job) {
  const BedRow *at = job->centres, *end = &at[LAST_STAGE];
  double gap = 0;
  for (int i = 0; i < job->tile.cells; i++) {
    double rates[] = {at[0].lift_t[i], at[1].lift_t[i], at[2].lift_t[i]};
    double change = end->amount * end->lift[i] - at->amount * at->lift[i];
    gap = higher(quadrature_gap(change, job->tile.dt, rates), gap);
  }
  return gap;
}

/* The tiles are about equal, so that none is shorter than the overlap. */
static int64_t tile_start(const Walk *walk, int64_t k) {
  int64_t count = walk->solver->grid.count[X], grains = (count + GRAIN - 1) / GRAIN;
  return k == walk->tiles ? count : grains * k / walk->tiles * GRAIN;
}

static void start_job(const Walk *walk, int64_t k, Workspace *room, Job *job) {
  const Solver *solver = walk->solver;
  int64_t first = job->first = tile_start(walk, k);
  job->room = room;
  job->tile = (Tile){.cells = (int)(tile_start(walk, k + 1) - first),
                     .dt = walk->dt,
                     .from = state_from(walk->from, first),
                     .to = state_from(walk->to, first),
                     .scratch = &room->scratch};
  for (int side = LEFT; side <= RIGHT; side++) {
    bool at_edge = k == (side == LEFT ? 0 : walk->tiles - 1);
    bool at_end = at_edge && solver->grid.has_end[side];
    job->tile.overlaps[side] = !at_edge || (walk->wide && !at_end);
    job->tile.wall[side] = at_end && solver->grid.end[side] == END_WALL;
  }
  solver->kernel->begin(&job->tile, walk->first);
  if (walk->first == RATES_ONLY) return;
  /* The last step is noted here, where its result is in cache anyway. */
  job->centres[0] =
      bed_row(&solver->bed, CENTRES, walk->at[0], first, job->tile.cells, room->centres);
  Slice now = slice_of(job, job->tile.from, 0);
  track_slice(solver, first, &now);
}

/* Shares among the three stages the arrays that the tile at `first` will need. */
static void want(const Walk *walk, int64_t first, Stage stage, const double *wanted[WANTED]) {
  const Bed *bed = &walk->solver->bed;
  const State from = walk->from, to = walk->to;
  const double *arrays[STAGES][WANTED] = {
      [SECOND_STAGE] = {from.q, from.U, from.q_t, from.U_t},
      [THIRD_STAGE] = {walk->solver->hazard.eta_max, bed->at[CENTRES].depth, bed->at[FACES].depth,
                       bed->moving ? bed->at[FACES].slope : bed->at[FACES].inverse_m},
      [LAST_STAGE] = {to.q, to.U, to.q_t, to.U_t}};
  for (int k = 0; k < WANTED; k++) wanted[k] = arrays[stage][k] + first;
}

static void run_stage(Walk *walk, Job *job, Stage stage) {
  const Solver *solver = walk->solver;
  Instant instant = walk->at[stage];
  int n = job->tile.cells;
  BedView bed = {
      bed_row(&solver->bed, FACES, instant, job->first, n, &job->room->faces),
      bed_row(&solver->bed, CENTRES, instant, job->first, n, &job->room->centres[stage])};
  job->centres[stage] = bed.cells;
  if (solver->grid.count[X] >= CELLS_IN_CACHE && stage != RATES_ONLY)
    want(walk, job->first + n, stage, job->tile.wanted);
  solver->kernel->stage(&solver->physics, &job->tile, &bed, stage, &walk->trial.extremes);
  if (stage != LAST_STAGE || !solver->bed.moving) return;

  Slice before = slice_of(job, job->tile.from, 0), after = slice_of(job, job->tile.to, LAST_STAGE);
  walk->trial.work += work_on_slice(solver, job->first, &before, &after, walk->dt);
  if (solver->bed.sliding) walk->trial.bed_gap = higher(slide_gap(job), walk->trial.bed_gap);
}

/* The two outer tiles go first and in step, since their ghosts change at every stage. All waiting
 * for neighbours is then over before the bulk of the work starts. */
static void run_outer_tiles(Walk *walk) {
  Solver *solver = walk->solver;
  Job jobs[2];
  int count = walk->tiles > 1 ? 2 : 1;
  for (int j = 0; j < count; j++)
    start_job(walk, j * (walk->tiles - 1), &solver->workspaces[j], &jobs[j]);

  Scratch *left = jobs[0].tile.scratch, *right = jobs[count - 1].tile.scratch;
  int last = MARGIN + jobs[count - 1].tile.cells - 1;
  Edges edges = {2, {{left->q + MARGIN, left->U + MARGIN}, {right->q + last, right->U + last}}};
  for (Stage stage = walk->first; stage <= walk->last; stage++) {
    if (walk->wide) {
      fill_end_ghosts(solver, &edges, walk->at[stage]);
    } else {
      fill_ghosts(solver, &edges, walk->at[stage]);
    }
    for (int j = 0; j < count; j++) run_stage(walk, &jobs[j], stage);
  }
}

static void run_tiles(Walk *walk) {
  walk->tiles = (walk->solver->grid.count[X] + TILE_CELLS - 1) / TILE_CELLS;
  uint64_t mode = subnormals_off();
  run_outer_tiles(walk);
  for (int64_t k = 1; k < walk->tiles - 1; k++) {
    Job job;
    start_job(walk, k, walk->solver->workspaces, &job);
    for (Stage stage = walk->first; stage <= walk->last; stage++) run_stage(walk, &job, stage);
  }
  subnormals_restore(mode);
}

Trial try_step(Solver *solver, double dt, double end_time) {
  const Bed *bed = &solver->bed;
  Walk walk = {.solver = solver,
               .from = solver->now,
               .to = solver->other,
               .first = SECOND_STAGE,
               .last = LAST_STAGE,
               .dt = dt,
               .wide = solver->halo.width >= OVERLAP};
  for (int s = 0; s < STAGES; s++)
    walk.at[s] = bed_instant(bed, s == LAST_STAGE ? end_time : solver->clock.time + BS_C[s] * dt);
  if (walk.wide) {
    State l = solver->now, r = state_from(l, solver->grid.count[X] - 1);
    Edges edges = {4, {{l.q, l.U, l.q_t, l.U_t}, {r.q, r.U, r.q_t, r.U_t}}};
    halo_exchange(&solver->halo, &solver->grid, &edges, 0, OVERLAP);
  }
  run_tiles(&walk);
  if (bed->moving && !bed->sliding) {
    double rates[] = {walk.at[0].rate, walk.at[1].rate, walk.at[2].rate};
    double change = walk.at[LAST_STAGE].amount - walk.at[0].amount;
    walk.trial.bed_gap =
        bed->largest_lift > 0 ? bed->largest_lift * quadrature_gap(change, dt, rates) : 0;
  }
  return walk.trial;
}

Extremes take_rates(Solver *solver, State state, double t) {
  Walk walk = {.solver = solver,
               .from = state,
               .to = state,
               .first = RATES_ONLY,
               .last = RATES_ONLY,
               .at = {[RATES_ONLY] = bed_instant(&solver->bed, t)}};
  run_tiles(&walk);
  return walk.trial.extremes;
}

void solver_track(Solver *solver) {
  Instant instant = bed_instant(&solver->bed, solver->clock.time);
  uint64_t mode = subnormals_off();
  for (int64_t i = 0; i < solver->grid.count[X]; i += TILE_CELLS) {
    int n = tile_length(i, solver->grid.count[X]);
    Slice now = {n, solver->now.q + i, solver->now.U + i,
                 bed_row(&solver->bed, CENTRES, instant, i, n, solver->workspaces->centres)};
    track_slice(solver, i, &now);
  }
  subnormals_restore(mode);
}
