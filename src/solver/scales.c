#include "solver/scales.h"

#include "base/collective.h"

static const double DRY_FRACTION = 1e-6, FILM_FRACTION = 0.01, THRESHOLD_FRACTION = 0.1;
enum { TIMES = 4096, SLIDE_TIMES = 64 };

/* Raises *largest to a function's greatest size over the whole run, at up to a tile of places. An
 * overflow is left for the run to meet, since it may be stopped before that. */
static bool survey(const Problem *problem, const char *option, const Function *function,
                   const double *x, int n, int times, double *largest, Error *error) {
  for (int k = 0; k <= times; k++) {
    double t = problem->final_time * k / times, values[TILE_CELLS];
    function_evaluate(function, &(Arguments){.x = x, .t = t}, (size_t)n, (Values){.value = values});
    for (int i = 0; i < n; i++) {
      if (isfinite(values[i])) {
        *largest = higher(*largest, fabs(values[i]));
      } else if (isnan(values[i]) || k == 0) {
        return x ? problem_refuse(problem, option, error, "it is not finite at x = %g, t = %g",
                                  x[i], t)
                 : problem_refuse(problem, option, error, "it is not finite at t = %g", t);
      }
    }
  }
  return true;
}

static bool survey_slide(const Solver *solver, double *largest, Error *error) {
  const Grid *grid = &solver->grid;
  const Problem *problem = solver->problem;
  for (int64_t first = 0; first < grid->count[X]; first += TILE_CELLS) {
    double x[TILE_CELLS];
    int n = tile_length(first, grid->count[X]);
    grid_positions(grid, X, CENTRES, first, n, x);
    if (!survey(problem, "uplift", problem->uplift, x, n, SLIDE_TIMES, largest, error)) break;
  }
  *largest = grid_max(grid, *largest);
  return agree(grid->comm, error);
}

/* Every rank surveys the functions of t alone, and so comes to the same end. */
static bool largest_forcing(const Solver *solver, double *uplift, double *wave, Error *error) {
  const Problem *problem = solver->problem;
  double shape = solver->bed.largest_lift, amount = problem->uplift_time ? 0 : 1;
  if (problem->uplift_time &&
      !survey(problem, "uplift_time", problem->uplift_time, NULL, 1, TIMES, &amount, error))
    return false;
  if (solver->bed.sliding && !survey_slide(solver, &shape, error)) return false;
  *uplift = shape * amount;
  for (int side = LEFT; side <= RIGHT; side++) {
    const char *option = side == LEFT ? "left_wave" : "right_wave";
    if (problem->end[side].wave &&
        !survey(problem, option, problem->end[side].wave, NULL, 1, TIMES, wave, error))
      return false;
  }
  return true;
}

/* The largest of a quantity over the wet cells at time 0. */
typedef enum { DEPTH, SURFACE, SURFACE_TO_COME } Size;

static double largest(Solver *solver, Size size) {
  const Bed *bed = &solver->bed;
  Instant start = bed_instant(bed, 0);
  double most = 0, g = solver->physics.g;
  for (int64_t first = 0; first < solver->grid.count[X]; first += TILE_CELLS) {
    int n = tile_length(first, solver->grid.count[X]);
    BedRow row = bed_row(bed, CENTRES, start, first, n, &solver->workspaces->faces);
    const double *q = solver->now.q + first, *U = solver->now.U + first;
    for (int i = 0; i < n; i++) {
      double h = depth_at(&row, q, i), eta = surface_at(&row, q, i, bed->moving);
      if (size == DEPTH) most = higher(higher(h, h - eta), most);
      if (h <= solver->physics.shore.dry_depth) continue;
      if (size == SURFACE) most = higher(fabs(eta), most);
      if (size == SURFACE_TO_COME) most = higher(fabs(U[i]) * sqrt(h / g), most);
    }
  }
  return grid_max(&solver->grid, most);
}

bool set_scales(Solver *solver, Error *error) {
  const Problem *problem = solver->problem;
  double uplift = 0, wave = 0;
  if (!largest_forcing(solver, &uplift, &wave, error)) return false;

  double H = largest(solver, DEPTH);
  if (H == 0) H = wave; /* a flood onto dry land */
  if (H == 0)
    return problem_refuse(problem, "bed", error,
                          "there is no water anywhere; the bed is a depth, positive below the sea");
  solver->physics.deepest = H;
  solver->physics.shore =
      (Shore){.dry_depth = DRY_FRACTION * H, .deep_speed = sqrt(problem->gravity * H)};

  double height = fmax(largest(solver, SURFACE), fmax(uplift, wave));
  if (height == 0) height = largest(solver, SURFACE_TO_COME);
  solver->wave_height = height;
  solver->physics.shore.film_depth = fmax(DRY_FRACTION * H, FILM_FRACTION * fmin(height, H / 10));
  double by_default = height > 0 ? THRESHOLD_FRACTION * height : INFINITY;
  solver->hazard.threshold =
      isnan(problem->front_threshold) ? by_default : problem->front_threshold;
  return true;
}
