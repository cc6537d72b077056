/* One problem on one communicator. Every function here is collective. */
#ifndef MSV_SOLVER_SOLVER_H
#define MSV_SOLVER_SOLVER_H

#include "model/characteristics.h"
#include "scheme/h211b.h"
#include "scheme/kernel.h"
#include "solver/bed.h"
#include "solver/halo.h"

/* All that the next step depends on, besides the arrays. It is the same on every rank. */
typedef struct {
  double time;
  double next_dt, last_dt, last_error;
  double milestone;  /* the time when the pace was last checked */
  double courant_dt; /* the present state's Courant step, by which thin water is slowed */
  H211b history;
  int64_t steps, rejected_steps;
} Clock;

/* What lies beyond an open end. */
typedef struct {
  Place place; /* the end face, or the end cell if either of them starts dry */
  Water water;
} Outside;

/* The solution at a time within the last step, with REACH ghost cells. */
typedef struct {
  double time;
  Instant instant;
  double *q, *U;
} View;

typedef struct {
  Scratch scratch;
  Slide centres[STAGES], faces;
} Workspace;

typedef struct {
  const Problem *problem;
  const Kernel *kernel;
  const char *simd; /* the kernels' name */
  Scheme scheme;    /* the one in use, which a hand-over changes; never SCHEME_AUTO */
  Grid grid;
  Halo halo;
  Bed bed;
  Physics physics;
  Outside outside[2];
  bool starts_dry[2]; /* this rank has that end, and its cell had no water at time 0 */
  double wave_height; /* the largest initial surface, uplift or incoming wave */

  Clock clock;
  State now;
  State other; /* the state before the last step, until the next one is tried in its place */
  double other_time;
  double work, other_work; /* this rank's share of what the bed has done by those two times */
  Hazard hazard;           /* a step behind, until solver_track */
  double runup; /* the highest on this rank at any step, above the sea level; or -INFINITY */
  View view;

  struct Integrator *integrator; /* only under -ts_type */
  Arrays arrays;
  Workspace *workspaces; /* two */
  PetscLogEvent step_event, reduce_event;
} Solver;

/* At time 0. NULL on failure. The problem must outlive the solver. */
Solver *solver_create(MPI_Comm comm, const Problem *problem, Error *error);
void solver_destroy(Solver *solver);

/* What any one rank wants of all. It rides on the step's reduction. */
typedef struct {
  bool stop, checkpoint;
} Wishes;

/* One accepted step, never past the final time. */
bool solver_step(Solver *solver, Wishes *wishes, Error *error);

/* Brings the maxima and arrivals up to the present. */
void solver_track(Solver *solver);

/* The highest that the water has risen on any shore, on the datum. NaN for none. */
double solver_runup(const Solver *solver);

/* The depth up to which a cell is dry. Not collective. */
double solver_dry_depth(const Solver *solver);

/* A checkpoint keeps these arrays (see grid_pack), the scheme, the clock, the hazard's threshold,
 * the sum of `work` and the maximum of `runup`. In one dimension they are the six of format 1.
 * Returns their number. Not collective. */
enum { MOST_KEPT_ARRAYS = 9 };
int solver_kept_arrays(const Solver *solver, double *arrays[MOST_KEPT_ARRAYS]);

/* Call it once all that is restored to a new solver. Format 1 is SCHEME_FVCF, with a courant_dt of
 * 0; if it `had_land`, the state is handed over. False if -scheme forbids that. */
bool solver_resume(Solver *solver, Scheme stored, bool had_land, Error *error);

/* The bytes that a cell takes, the output's one buffer included. Not collective. */
int solver_bytes_per_cell(const Problem *problem);

#endif
