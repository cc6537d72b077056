/* The energy that a moving bed puts into the water, between two nearby states. */
#ifndef MSV_SOLVER_MEASURE_WORK_H
#define MSV_SOLVER_MEASURE_WORK_H

#include "solver/solver.h"

double work_on_stretch(const Solver *solver, Stretch s, const Slice *a, const Slice *b, double dt);

/* On all of this rank's cells, from `now` to `other`. */
double bed_work(Solver *solver, double end_time);

#endif
