/* Tells a tide from a wave, by its length. Neither function is collective. */
#ifndef MSV_SOLVER_SETUP_TIDES_H
#define MSV_SOLVER_SETUP_TIDES_H

#include "solver/solver.h"

/* A wave so many times longer than the domain only raises the water in it. */
static const double TIDAL_LENGTH = 20;

/* The length of a signal that enters by this side, judged up to some time. 0 if it is constant. */
double length_in_domains(const Solver *solver, int side, const Function *signal, double until);

/* A held level reflects, so a step at the start would ring through a whole storm. */
Easing easing_of_tide(const Solver *solver, int side);

#endif
