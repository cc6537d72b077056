/* The sizes of a problem, from which its thresholds follow: a wave tank and an ocean both work. */
#ifndef MSV_SOLVER_SCALES_H
#define MSV_SOLVER_SCALES_H

#include "solver/solver.h"

/* Collective, once the initial state is set. Refuses a function of time that has no value. */
bool set_scales(Solver *solver, Error *error);

#endif
