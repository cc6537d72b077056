/* Steady flow on the grid. */
#ifndef MSV_SOLVER_STEADY_H
#define MSV_SOLVER_STEADY_H

#include "solver/solver.h"

/* Collective. Sets the state, and gives it on the rank's two outer faces. Refuses a choked flow. */
bool steady_state(Solver *solver, Water ends[2], Error *error);

#endif
