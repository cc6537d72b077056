/* One problem on one communicator. Every function here is collective, unless it says otherwise. */
#ifndef MSV_SOLVER_SOLVER_H
#define MSV_SOLVER_SOLVER_H

#include "model/characteristics.h"
#include "scheme/h211b.h"
#include "scheme/measure/kernel.h"
#include "scheme/processor.h"
#include "solver/bed.h"
#include "solver/mesh/halo.h"

/* All that the next step depends on, besides the arrays. It is the same on every rank. */
typedef struct {
  double time;
  double next_dt, last_dt, last_error;
  double milestone;  /* the time when the pace was last checked */
  double courant_dt; /* the present state's Courant step, by which thin water is slowed */
  H211b history;
  int64_t steps, rejected_steps;
} Clock;

/* What lies beyond one cell of an open end. */
typedef struct {
  Place place;     /* the end face, or the end cell if either of them starts dry */
  double deeper;   /* the depth there, less the cell's */
  Water water;     /* at time 0, before any uplift */
  double sideways; /* its velocity along the side */
  double drag;     /* n^2 times half the cell's width, if the end may be a river's */
  bool starts_dry; /* the cell */
  bool is_bank;    /* it starts dry, on a side that has water elsewhere */
} Outside;

/* A tide that starts off the water's surface makes up the difference over this time, or none. */
typedef struct {
  double time, first_level;
} Easing;

/* A time within the last step, and room for a stretch of the solution then. */
typedef struct {
  double time;
  Instant instant;
  double y[UNKNOWNS][TILE_SPAN];
} View;

/* What a step of the momentum scheme measures of this rank's new state, while it is in cache. */
typedef struct {
  Sums sums; /* in two dimensions */
  Shores shores;
} Survey;

typedef struct {
  const Problem *problem;
  const Kernels *kernels;
  const char *simd;     /* the kernels' name */
  Scheme scheme;        /* the one in use, which a hand-over changes; never SCHEME_AUTO */
  double handover_time; /* NaN unless this job has made one */
  Grid grid;
  Halo halo;
  Bed bed;
  Physics physics;
  double *g_n2;            /* NULL unless friction varies */
  double *inverse_dx;      /* in one dimension, under the momentum scheme */
  double *first_q;         /* Q at time 0 */
  Outside *outside[SIDES]; /* by the cell along that side; NULL where no step here meets it */
  Easing easing[SIDES];
  double wave_height; /* the largest initial surface, uplift or incoming wave */

  Clock clock;
  State now;
  State other; /* the state before the last step, until the next one is tried in its place */
  bool now_has_ghosts, other_has_ghosts;
  double other_time;
  double work, other_work; /* this rank's share of what the bed has done by those two times */
  Survey survey, other_survey;
  Hazard hazard;       /* a step behind, until solver_track */
  double runup;        /* the highest on this rank at any step, above the sea level; or -INFINITY */
  double widest_shore; /* of the cells that have been on this rank's shoreline in this job */
  View view;

  struct Integrator *integrator; /* only under -ts_type */
  struct FvcfRoom *fvcf;
  struct MomentumRoom *momentum;
  Slide *slides; /* two, for walks outside a step */
  Arrays arrays;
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

/* A height above the sea level as one above the datum. Unlike a sum, it leaves -0 as it is. */
static inline double on_datum(const Solver *solver, double height) {
  return height - (0 - solver->problem->sea_level);
}

static inline bool began_dry(const Solver *solver, int64_t at) {
  return solver->first_q[at] + solver->bed.at[CENTRES].depth[at] <= solver->physics.dry_depth;
}

/* What a kernel needs to weigh the cells from this one on: NULL unless they are graded. */
static inline const double *widths_from(const Solver *solver, int64_t at) {
  return solver->grid.faces ? solver->inverse_dx + at : NULL;
}

#endif
