#include "solver/initial.h"

#include "base/collective.h"
#include "solver/scales.h"
#include "solver/steady.h"

/* eta = A d sech^2(kappa (x - x0)/2) and u = c eta/(d + eta), with d the depth under the crest. */
typedef struct {
  double depth, height, position, kappa, speed;
  double period; /* infinite unless the ends are periodic */
} Solitary;

static bool solitary_wave(const Problem *problem, Solitary *wave, Error *error) {
  double A = problem->solitary.amplitude, x0 = problem->solitary.position, d = 0;
  *wave = (Solitary){0};
  if (A == 0) return true;
  function_evaluate(problem->bed, &(Arguments){.x = &x0}, 1, (Values){.value = &d});
  if (!(d > 0))
    return problem_refuse(problem, "solitary_position", error,
                          "there is no water there: the depth is %g", d);
  double length = problem->domain[RIGHT] - problem->domain[LEFT];
  *wave = (Solitary){.depth = d,
                     .height = A * d,
                     .position = x0,
                     .kappa = sqrt(3 * A / (1 + A)) / d,
                     .speed = problem->solitary.direction * sqrt(problem->gravity * d * (1 + A)),
                     .period = problem->end[LEFT].kind == END_PERIODIC ? length : INFINITY};
  return true;
}

static double solitary_surface(Solitary wave, double x) {
  if (wave.height == 0) return 0;
  double sech = 1 / cosh(wave.kappa * remainder(x - wave.position, wave.period) / 2);
  return wave.height * sech * sech;
}

/* The state on at most a tile of centres or faces. */
static bool initial_water(Solver *solver, Solitary wave, Place place, int64_t first, int n,
                          double *q, double *U, Error *error) {
  const Problem *problem = solver->problem;
  const Bed *bed = &solver->bed;
  double x[TILE_CELLS], d[TILE_CELLS], sudden[TILE_CELLS], crest[TILE_CELLS];
  double eta[TILE_CELLS] = {0}, u[TILE_CELLS] = {0};
  BedRow row = bed_row(bed, place, bed_instant(bed, 0), first, n, &solver->workspaces->faces);
  grid_positions(&solver->grid, X, place, first, n, x);
  for (int i = 0; i < n; i++) d[i] = bed_at(&row, i, bed->moving).d;

  Arguments at = {.x = x, .d = d, .eta = NULL};
  if (problem->eta) function_evaluate(problem->eta, &at, (size_t)n, (Values){.value = eta});
  if (!require_finite(problem, "eta", "it", x, eta, n, error)) return false;
  bed_sudden_lift(bed, &row, x, n, sudden);
  for (int i = 0; i < n; i++) {
    crest[i] = solitary_surface(wave, x[i]);
    eta[i] += crest[i] + sudden[i];
    q[i] = higher(bed->moving ? eta[i] - row.amount * row.lift[i] : eta[i], -row.depth[i]);
  }

  at.eta = eta;
  if (problem->u) function_evaluate(problem->u, &at, (size_t)n, (Values){.value = u});
  for (int i = 0; i < n; i++) {
    if (crest[i] != 0) u[i] += wave.speed * crest[i] / (wave.depth + crest[i]);
    /* The bed is at rest until time 0. On land -u need have no value: sqrt(g/d) is common. */
    U[i] = depth_at(&row, q, i) > 0 ? metric(bed_at(&row, i, bed->moving).d_x) * u[i] : 0;
  }
  return require_finite(problem, "u", "it", x, U, n, error);
}

static bool given_state(Solver *solver, double face_q[2], double face_U[2], Error *error) {
  const Grid *grid = &solver->grid;
  Solitary wave;
  if (!solitary_wave(solver->problem, &wave, error)) return false;
  for (int64_t first = 0; first < grid->count[X]; first += TILE_CELLS) {
    if (!initial_water(solver, wave, CENTRES, first, tile_length(first, grid->count[X]),
                       solver->now.q + first, solver->now.U + first, error))
      return false;
  }
  for (int side = LEFT; side <= RIGHT; side++) {
    if (grid->has_end[side] && grid->end[side] == END_OPEN &&
        !initial_water(solver, wave, FACES, side == LEFT ? 0 : grid->count[X], 1, &face_q[side],
                       &face_U[side], error))
      return false;
  }
  return true;
}

static void set_outside(Solver *solver, int side, double face_q, double face_U) {
  const Bed *bed = &solver->bed;
  int64_t cell = edge_cell(&solver->grid, side), face = cell + (side == RIGHT);
  double q = solver->now.q[cell], U = solver->now.U[cell], dry = solver->physics.shore.dry_depth;
  bool cell_is_wet = q + bed->at[CENTRES].depth[cell] > dry;
  bool wet = cell_is_wet && face_q + bed->at[FACES].depth[face] > dry;
  solver->starts_dry[side] = solver->grid.has_end[side] && !cell_is_wet;
  Place place = wet ? FACES : CENTRES;
  BedRow row =
      bed_row(bed, place, bed_instant(bed, 0), wet ? face : cell, 1, &solver->workspaces->faces);
  double u = (wet ? face_U : U) * bed_at(&row, 0, bed->moving).inverse_m;
  solver->outside[side] = (Outside){
      place, {surface_at(&row, wet ? &face_q : &q, 0, bed->moving), (double)outward(side) * u}};
}

bool set_initial_state(Solver *solver, Error *error) {
  double face_q[2] = {0}, face_U[2] = {0};
  if (!is_steady(solver->problem)) {
    given_state(solver, face_q, face_U, error);
  } else {
    steady_state(solver, face_q, face_U, error);
  }
  if (!agree(solver->grid.comm, error) || !set_scales(solver, error)) return false;
  for (int side = LEFT; side <= RIGHT; side++)
    set_outside(solver, side, face_q[side], face_U[side]);
  return true;
}
