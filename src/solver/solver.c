#include "solver/solver.h"

#include "base/collective.h"
#include "base/petsc.h"
#include "solver/initial.h"
#include "solver/integrator.h"
#include "solver/step.h"

#include <stdlib.h>

/* Two states, the view and the hazard measures. */
enum { OWN_ARRAYS = 12 };
/* The output's buffer, and the vectors of a PETSc integrator with a few stages. */
enum { OUTPUT_ARRAYS = 1, INTEGRATOR_ARRAYS = 24 };

static State take_state(Arrays *arrays) {
  State state;
  state.q = arrays_take(arrays);
  state.U = arrays_take(arrays);
  state.q_t = arrays_take(arrays);
  state.U_t = arrays_take(arrays);
  return state;
}

static bool allocate(Solver *solver, int arrays, Error *error) {
  solver->workspaces = aligned_alloc(_Alignof(Workspace), 2 * sizeof(Workspace));
  if (!solver->workspaces || !arrays_create(arrays, solver->grid.count[X], &solver->arrays))
    return problem_refuse(solver->problem, "cells", error, "there is not enough memory");
  memset(solver->workspaces, 0, 2 * sizeof(Workspace));
  solver->now = take_state(&solver->arrays);
  solver->other = take_state(&solver->arrays);
  solver->view.q = arrays_take(&solver->arrays);
  solver->view.U = arrays_take(&solver->arrays);
  solver->hazard.eta_max = arrays_take(&solver->arrays);
  solver->hazard.arrival_time = arrays_take(&solver->arrays);
  for (int64_t i = 0; i < solver->grid.count[X]; i++)
    solver->hazard.eta_max[i] = solver->hazard.arrival_time[i] = NAN;
  return true;
}

static bool set_up(Solver *solver, MPI_Comm comm, Error *error) {
  const Problem *problem = solver->problem;
  int arrays = OWN_ARRAYS + bed_array_count(problem);
  if (!grid_create(comm, problem, solver_bytes_per_cell(problem), &solver->grid, error))
    return false;
  allocate(solver, arrays, error);
  if (!agree(comm, error) || !halo_create(&solver->grid, problem->halo, &solver->halo, error) ||
      !bed_create(problem, &solver->grid, &solver->arrays, &solver->bed, error))
    return false;

  solver->physics = (Physics){.g = problem->gravity,
                              .inverse_dx = 1 / solver->grid.dx,
                              .g_n2 = problem->gravity * problem->manning * problem->manning,
                              .moving = solver->bed.moving};
  solver->step_event = log_event("MsvStep");
  solver->reduce_event = log_event("MsvReduce");
  if (!set_initial_state(solver, error)) return false;
  if (!is_steady(problem)) start_clock(solver);
  return !problem->ts_options || integrator_create(solver, error);
}

Solver *solver_create(MPI_Comm comm, const Problem *problem, Error *error) {
  Solver *solver = calloc(1, sizeof *solver);
  const Kernel *kernel = kernel_named(problem->simd);
  if (!solver) fail(error, STATUS_FAILED, "there is not enough memory");
  if (!kernel) problem_refuse(problem, "simd", error, "this processor cannot run that kernel");
  if (agree(comm, error) && solver) {
    solver->problem = problem;
    solver->kernel = kernel;
    solver->simd = kernel ? kernel->name : NULL;
    solver->scheme = SCHEME_FVCF;
    solver->runup = -INFINITY;
    if (set_up(solver, comm, error)) return solver;
  }
  solver_destroy(solver);
  return NULL;
}

int solver_bytes_per_cell(const Problem *problem) {
  return (int)sizeof(double) * (OWN_ARRAYS + bed_array_count(problem) + OUTPUT_ARRAYS +
                                (problem->ts_options ? INTEGRATOR_ARRAYS : 0));
}

double solver_runup(const Solver *solver) {
  double runup = grid_max(&solver->grid, solver->runup);
  return isinf(runup) ? NAN : runup + solver->problem->sea_level;
}

double solver_dry_depth(const Solver *solver) {
  return solver->physics.shore.dry_depth;
}

int solver_kept_arrays(const Solver *solver, double *arrays[MOST_KEPT_ARRAYS]) {
  double *const kept[] = {solver->now.q,   solver->now.U,          solver->now.q_t,
                          solver->now.U_t, solver->hazard.eta_max, solver->hazard.arrival_time};
  memcpy(arrays, kept, sizeof kept);
  return sizeof kept / sizeof *kept;
}

bool solver_resume(Solver *solver, Scheme stored, bool had_land, Error *error) {
  (void)stored, (void)error;
  solver->physics.has_land = had_land;
  return true;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  integrator_destroy(solver->integrator);
  halo_destroy(&solver->halo);
  arrays_destroy(&solver->arrays);
  free(solver->workspaces);
  free(solver);
}
