#include "solver/solver.h"

#include "base/collective.h"
#include "base/petsc.h"
#include "solver/setup/initial.h"
#include "solver/step/control.h"
#include "solver/step/petsc_integrator.h"

#include <stdlib.h>

/* The output's buffer, and the vectors of a PETSc integrator with a few stages, for each unknown.
 */
enum { OUTPUT_ARRAYS = 1, INTEGRATOR_ARRAYS = 12 };

/* Two states; two maps, and a third or the widths; the first Q; and what only some problems need.
 */
static int array_count(const Problem *problem) {
  return 4 * (FLOW + problem->dimensions) + 3 + 1 + (problem->roughness != NULL) +
         problem->arrival_by_change + bed_array_count(problem);
}

int solver_bytes_per_cell(const Problem *problem) {
  return (int)sizeof(double) *
         (array_count(problem) + OUTPUT_ARRAYS +
          (problem->ts_options ? INTEGRATOR_ARRAYS * (FLOW + problem->dimensions) : 0));
}

static double *take_map(Solver *solver) {
  double *map = arrays_take(&solver->arrays);
  FOR_STRETCHES(s, &solver->grid) {
    for (int i = 0; i < s.cells; i++) map[s.at + i] = NAN;
  }
  return map;
}

static bool allocate(Solver *solver, Error *error) {
  const Problem *problem = solver->problem;
  const int dimensions = problem->dimensions;
  Arrays *arrays = &solver->arrays;
  solver->slides = aligned_alloc(_Alignof(Slide), 2 * sizeof(Slide));
  if (!solver->slides || !arrays_create(array_count(problem), &solver->grid, arrays) ||
      (may_use_fvcf(problem) && !FVCF_WALK.create(solver)) || !MOMENTUM_WALK.create(solver))
    return problem_refuse(problem, "cells", error, "there is not enough memory");
  memset(solver->slides, 0, 2 * sizeof(Slide));
  for (int k = 0; k < 2; k++) {
    State *state = k == 0 ? &solver->now : &solver->other;
    state->y = arrays_take_unknowns(arrays, dimensions);
    state->y_t = arrays_take_unknowns(arrays, dimensions);
  }
  solver->hazard.eta_max = take_map(solver);
  solver->hazard.arrival_time = take_map(solver);
  if (dimensions == 2) solver->hazard.speed_max = take_map(solver);
  if (dimensions == 1) solver->inverse_dx = arrays_take(arrays);
  solver->first_q = arrays_take(arrays);
  if (problem->roughness) solver->g_n2 = arrays_take(arrays);
  if (problem->arrival_by_change) solver->hazard.first_eta = arrays_take(arrays);
  return true;
}

static bool load_functions(const Solver *solver, Error *error) {
  const Problem *p = solver->problem;
  const Function *const functions[] = {p->bed, p->uplift, p->eta, p->u, p->u_y, p->roughness};
  for (size_t k = 0; p->dimensions == 2 && k < sizeof functions / sizeof(const Function *); k++)
    if (!function_load(functions[k], grid_window(&solver->grid), error)) return false;
  return true;
}

static bool set_up(Solver *solver, MPI_Comm comm, Error *error) {
  const Problem *problem = solver->problem;
  if (!grid_create(comm, problem, solver_bytes_per_cell(problem), &solver->grid, error))
    return false;
  halo_create(&solver->grid, &solver->halo);
  if (load_functions(solver, error)) allocate(solver, error);
  if (!agree(comm, error) ||
      !bed_create(problem, &solver->grid, &solver->arrays, &solver->bed, error))
    return false;

  solver->physics = (Physics){.g = problem->gravity,
                              .g_n2 = problem->gravity * problem->manning * problem->manning,
                              .dimensions = problem->dimensions,
                              .modified = !problem->classical,
                              .moving = solver->bed.moving};
  solver->step_event = log_event("MsvStep");
  solver->reduce_event = log_event("MsvReduce");
  return set_initial_state(solver, error) && (is_steady(problem) || start_clock(solver, error)) &&
         (!problem->ts_options || integrator_create(solver, error));
}

Solver *solver_create(MPI_Comm comm, const Problem *problem, Error *error) {
  Solver *solver = calloc(1, sizeof *solver);
  const Kernels *kernels = kernels_named(problem->simd);
  if (!solver) fail(error, STATUS_FAILED, "there is not enough memory");
  if (!kernels) problem_refuse(problem, "simd", error, "this processor cannot run that kernel");
  if (agree(comm, error) && solver && kernels) {
    solver->problem = problem;
    solver->kernels = kernels;
    solver->simd = kernels->name;
    solver->scheme = SCHEME_FVCF;
    solver->handover_time = NAN;
    solver->runup = -INFINITY;
    if (set_up(solver, comm, error)) return solver;
  }
  solver_destroy(solver);
  return NULL;
}

void solver_track(Solver *solver) {
  const Instant instant = bed_instant(&solver->bed, solver->clock.time);
  uint64_t mode = subnormals_off();
  FOR_STRETCHES(s, &solver->grid) {
    const BedRow bed = bed_row(&solver->bed, CENTRES, instant, s, solver->slides);
    track_stretch(solver, s, &bed);
  }
  subnormals_restore(mode);
}

double solver_runup(const Solver *solver) {
  double runup = grid_max(&solver->grid, solver->runup);
  return isinf(runup) ? NAN : runup + solver->problem->sea_level;
}

double solver_dry_depth(const Solver *solver) {
  return solver->physics.dry_depth;
}

int solver_kept_arrays(const Solver *solver, double *arrays[MOST_KEPT_ARRAYS]) {
  const int unknowns = FLOW + solver->grid.dimensions;
  int n = 0;
  for (int k = 0; k < unknowns; k++) arrays[n++] = solver->now.y.of[k];
  for (int k = 0; k < unknowns; k++) arrays[n++] = solver->now.y_t.of[k];
  arrays[n++] = solver->hazard.eta_max;
  arrays[n++] = solver->hazard.arrival_time;
  if (solver->hazard.speed_max) arrays[n++] = solver->hazard.speed_max;
  return n;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  integrator_destroy(solver->integrator);
  FVCF_WALK.destroy(solver);
  MOMENTUM_WALK.destroy(solver);
  for (int side = 0; side < SIDES; side++)
    if (solver->outside[side]) free(solver->outside[side] - GHOSTS);
  halo_destroy(&solver->halo);
  arrays_destroy(&solver->arrays);
  grid_destroy(&solver->grid);
  free(solver->slides);
  free(solver);
}
