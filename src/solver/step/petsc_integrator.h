/* -ts_type: the same right-hand side, stepped by one of PETSc's explicit integrators. */
#ifndef MSV_SOLVER_INTEGRATOR_H
#define MSV_SOLVER_INTEGRATOR_H

#include "solver/solver.h"

/* Refuses what is not an explicit integrator, and -ts_ options that it does not take. */
bool integrator_create(Solver *solver, Error *error);
bool integrator_step(Solver *solver, Wishes *wishes, Error *error);
void integrator_destroy(struct Integrator *integrator);

#endif
