/* The walk of the paper's scheme. Each tile takes all of its stages while it is in cache, so that a
 * step reads and writes main memory once. */
#include "scheme/fvcf/kernel.h"
#include "solver/ends.h"
#include "solver/measure/work.h"
#include "solver/step/trial.h"

#include <stdlib.h>

/* Below this many cells on a rank, fetching ahead costs more than it saves. */
enum { CELLS_IN_CACHE = 20000 };

typedef struct FvcfRoom {
  Scratch scratch;
  Slide centres[STAGES], faces;
} Workspace;

typedef struct {
  Solver *solver;
  State from, to;
  Stage first, last;
  double dt;
  Instant at[STAGES];
  bool wide; /* the halo lasts the whole step */
  int64_t tiles;
  Trial trial;
} Tour;

typedef struct {
  Stretch cells;
  Tile tile;
  Workspace *room;
  BedView bed; /* under the stage in hand */
  BedRow centres[STAGES];
} Job;

static Slice slice_of(const Job *job, State state, int stage) {
  return (Slice){job->tile.cells, state.y, job->centres[stage]};
}

static double quadrature_gap(double change, double dt, const double rates[]) {
  return gap_between(change, increment(dt, rates[0], 1, rates[1], rates[2]));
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

static void start_job(const Tour *tour, int64_t k, Workspace *room, Job *job) {
  const Solver *solver = tour->solver;
  /* The tiles are about equal, so that none is shorter than the overlap. */
  const int64_t count = solver->grid.count[X], first = even_cut(count, k, tour->tiles);
  job->cells = stretch_of(&solver->grid, 0, first, even_cut(count, k + 1, tour->tiles));
  job->room = room;
  job->tile = (Tile){.cells = job->cells.cells,
                     .inverse_dx = 1 / solver->grid.dx,
                     .g_n2 = shifted(solver->g_n2, first),
                     .dt = tour->dt,
                     .from = state_from(tour->from, first),
                     .to = state_from(tour->to, first),
                     .scratch = &room->scratch};
  for (int side = LEFT; side <= RIGHT; side++) {
    bool at_edge = k == (side == LEFT ? 0 : tour->tiles - 1);
    bool at_end = at_edge && solver->grid.has_end[side];
    job->tile.overlaps[side] = !at_edge || (tour->wide && !at_end);
    job->tile.wall[side] = at_end && solver->grid.end[side] == END_WALL;
  }
  solver->kernels->fvcf->begin(&job->tile, tour->first);
  if (tour->first == RATES_ONLY) return;
  /* The last step is noted here, where its result is in cache anyway. */
  job->centres[0] = bed_row(&solver->bed, CENTRES, tour->at[0], job->cells, room->centres);
  track_stretch(solver, job->cells, job->centres);
}

/* Shares among the three stages the arrays that the tile at `first` will need. */
static void want(const Tour *tour, int64_t first, Stage stage, const double *wanted[WANTED]) {
  const Bed *bed = &tour->solver->bed;
  const State from = tour->from, to = tour->to;
  const double *arrays[STAGES][WANTED] = {
      [SECOND_STAGE] = {from.y.of[Q], from.y.of[FLOW], from.y_t.of[Q], from.y_t.of[FLOW]},
      [THIRD_STAGE] = {tour->solver->hazard.eta_max, bed->at[CENTRES].depth, bed->at[FACES].depth,
                       bed->moving ? bed->at[FACES].slope[X] : bed->at[FACES].inverse_m},
      [LAST_STAGE] = {to.y.of[Q], to.y.of[FLOW], to.y_t.of[Q], to.y_t.of[FLOW]}};
  for (int k = 0; k < WANTED; k++) wanted[k] = arrays[stage][k] + first;
}

static void run_stage(Tour *tour, Job *job, Stage stage) {
  const Solver *solver = tour->solver;
  Instant instant = tour->at[stage];

  BedView *bed = &job->bed;
  if (solver->bed.moving || stage == tour->first) {
    bed->faces = bed_row(&solver->bed, FACES, instant, job->cells, &job->room->faces);
    bed->cells = bed_row(&solver->bed, CENTRES, instant, job->cells, &job->room->centres[stage]);
    job->centres[stage] = bed->cells;
  }
  if (solver->grid.count[X] >= CELLS_IN_CACHE && stage != RATES_ONLY)
    want(tour, job->cells.first + job->cells.cells, stage, job->tile.wanted);
  solver->kernels->fvcf->stage(&solver->physics, &job->tile, bed, stage, &tour->trial.extremes);
  if (stage != LAST_STAGE || !solver->bed.moving) return;

  Slice before = slice_of(job, job->tile.from, 0), after = slice_of(job, job->tile.to, LAST_STAGE);
  tour->trial.work += work_on_stretch(solver, job->cells, &before, &after, tour->dt);
  if (solver->bed.sliding) tour->trial.bed_gap = higher(slide_gap(job), tour->trial.bed_gap);
}

/* Two ghosts give a rank the slopes of its own cells. The flux on its edge needs the neighbour's
 * slope too, so a second exchange brings the one cell which that lacks. On a rank of two cells that
 * cell is itself a ghost, hence the order. */
static void fill_ghosts(const Tour *tour, const Edges *edges, Instant instant) {
  Solver *solver = tour->solver;
  const int width = solver->problem->halo < REACH ? solver->problem->halo : REACH;
  if (!tour->wide) halo_exchange(&solver->halo, edges, 0, width);
  for (int side = LEFT; side <= RIGHT; side++) {
    if (solver->grid.has_end[side])
      fill_fvcf_ghosts(solver, side, (Unknowns){{edges->at[side][Q], edges->at[side][FLOW]}},
                       instant);
  }
  if (width < REACH) halo_exchange(&solver->halo, edges, width, REACH);
}

/* The two outer tiles go first and in step, since their ghosts change at every stage. All waiting
 * for neighbours is then over before the bulk of the work starts. */
static void run_outer_tiles(Tour *tour) {
  Solver *solver = tour->solver;
  Job jobs[2];
  int count = tour->tiles > 1 ? 2 : 1;
  for (int j = 0; j < count; j++)
    start_job(tour, j * (tour->tiles - 1), &solver->fvcf[j], &jobs[j]);

  Scratch *left = jobs[0].tile.scratch, *right = jobs[count - 1].tile.scratch;
  int last = MARGIN + jobs[count - 1].tile.cells - 1;
  Edges edges = {2, {{left->q + MARGIN, left->U + MARGIN}, {right->q + last, right->U + last}}};
  for (Stage stage = tour->first; stage <= tour->last; stage++) {
    fill_ghosts(tour, &edges, tour->at[stage]);
    for (int j = 0; j < count; j++) run_stage(tour, &jobs[j], stage);
  }
}

static void run_tiles(Tour *tour) {
  tour->tiles = (tour->solver->grid.count[X] + TILE_CELLS - 1) / TILE_CELLS;
  uint64_t mode = subnormals_off();
  run_outer_tiles(tour);
  for (int64_t k = 1; k < tour->tiles - 1; k++) {
    Job job;
    start_job(tour, k, tour->solver->fvcf, &job);
    for (Stage stage = tour->first; stage <= tour->last; stage++) run_stage(tour, &job, stage);
  }
  subnormals_restore(mode);
}

static Trial try_step(Solver *solver, double dt, double end_time) {
  const Bed *bed = &solver->bed;
  Tour tour = {.solver = solver,
               .from = solver->now,
               .to = solver->other,
               .first = SECOND_STAGE,
               .last = LAST_STAGE,
               .dt = dt,
               .wide = solver->problem->halo >= OVERLAP,
               .trial = {.survey = EMPTY_SURVEY}};
  for (int s = 0; s < STAGES; s++)
    tour.at[s] = bed_instant(bed, s == LAST_STAGE ? end_time : solver->clock.time + BS_C[s] * dt);
  if (tour.wide) want_ghosts(solver, &solver->now);
  run_tiles(&tour);
  if (bed->moving && !bed->sliding) {
    double rates[] = {tour.at[0].rate, tour.at[1].rate, tour.at[2].rate};
    double change = tour.at[LAST_STAGE].amount - tour.at[0].amount;
    tour.trial.bed_gap =
        bed->largest_lift > 0 ? bed->largest_lift * quadrature_gap(change, dt, rates) : 0;
  }
  return tour.trial;
}

static Trial take_rates(Solver *solver, State state, double t) {
  Tour tour = {.solver = solver,
               .from = state,
               .to = state,
               .trial = {.survey = EMPTY_SURVEY},
               .first = RATES_ONLY,
               .last = RATES_ONLY,
               .at = {[RATES_ONLY] = bed_instant(&solver->bed, t)}};
  run_tiles(&tour);
  return tour.trial;
}

/* One workspace for each of the two outer tiles. */
static bool create(Solver *solver) {
  solver->fvcf = aligned_alloc(_Alignof(Workspace), 2 * sizeof(Workspace));
  if (solver->fvcf) memset(solver->fvcf, 0, 2 * sizeof(Workspace));
  return solver->fvcf != NULL;
}

static void destroy(Solver *solver) {
  free(solver->fvcf);
}

static int halo_width(const Solver *solver) {
  return solver->problem->halo < OVERLAP ? REACH : OVERLAP;
}

const Walk FVCF_WALK = {3, {0.8}, create, destroy, halo_width, try_step, take_rates};
