/* The water at time 0, and what follows from it. */
#ifndef MSV_SOLVER_SETUP_INITIAL_H
#define MSV_SOLVER_SETUP_INITIAL_H

#include "solver/solver.h"

/* Collective. Sets the state with U for its FLOW, the friction, the scales, and what lies outside
 * open ends. */
bool set_initial_state(Solver *solver, Error *error);

#endif
