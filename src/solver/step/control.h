/* The control of the step: what msv's own stepper and PETSc's integrators share. */
#ifndef MSV_SOLVER_STEP_CONTROL_H
#define MSV_SOLVER_STEP_CONTROL_H

#include "solver/step/trial.h"

/* Chooses the scheme, takes the initial state's rates, and chooses the first step. */
bool start_clock(Solver *solver, Error *error);

/* Gives a state that begins to dry to the momentum scheme. Fails if -scheme forbids that. */
bool hand_over(Solver *solver, Error *error);

/* The step's one reduction. It makes a trial's extremes and gap the same on every rank. */
void share_trial(const Solver *solver, Trial *trial, Wishes *wishes);

/* The time in which a wave crosses the narrowest cell. A speed of 0 stands for the deep sea's. */
double crossing_time(const Solver *solver, double speed);

/* The longest step that -cfl allows at this speed. */
double courant_limit(const Solver *solver, double speed);

/* The same, but finite: with no cap it takes the scheme's own Courant number. */
double courant_step(const Solver *solver, double speed);

/* Makes `other` the present. */
void accept_step(Solver *solver, double end_time, double error, const Trial *trial);

/* Fails with status 3, and says where and when. `other` holds the step that went wrong. */
bool step_failed(const Solver *solver, const char *what, const char *advice, Error *error);

#endif
